/**
 * Raise a method's version whenever a seed would give another run than before. Recorded runs and
 * journals carry it, so that those of another version are never taken for this one's.
 */
export const METHOD_VERSIONS = { "adaptive": 5, "nested-de": 1 } as const;

/** Raise this whenever `verify` would measure another gap than before. */
export const VERIFY_VERSION = 7;
