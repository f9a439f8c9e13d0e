import {
  broken,
  checkChoice,
  checkKeys,
  checkNumber,
  checkObject,
  checkOptionalFunction,
  checkWholeNumber,
} from "./check.ts";
import {
  NESTED_DE_DEFAULTS,
  type NestedDeSettings,
  nestedDeSettings,
} from "./nested_de_settings.ts";
import type { EvaluationBudget, RunOptions, SolveOptions, Start } from "../options.ts";

export const MAX_CONCURRENCY = 1024;
const MAX_STARTS = 10_000;
const EQUALITY_TOLERANCE = 1e-6;
const RUN_FIELDS = [
  "seed",
  "maxEvaluations",
  "signal",
  "concurrency",
  "equalityTolerance",
  "effort",
  "journal",
  "journalCheck",
];
const PAPER_FIELDS = Object.keys(NESTED_DE_DEFAULTS) as (keyof NestedDeSettings)[];
const SOLVE_FIELDS = [
  "method",
  "onProgress",
  "start",
  "batch",
  "noisy",
  "responseTolerance",
  ...RUN_FIELDS,
  ...PAPER_FIELDS,
];

/** The options that decide a run's course, with the defaults filled in. */
export type MethodSettings =
  & {
    equalityTolerance: number;
    responseTolerance?: number;
    start?: Start | Start[];
    batch?: number;
    noisy?: boolean;
  }
  & ({ method: "adaptive"; effort: number } | { method: "nested-de" } & NestedDeSettings);

/** Checks the options of `solve`. */
export function checkSolveOptions(options: SolveOptions): MethodSettings {
  checkRunOptions(options, SOLVE_FIELDS);
  const { method = "adaptive", equalityTolerance = EQUALITY_TOLERANCE } = options;
  checkChoice("method", method, ["adaptive", "nested-de"]);
  checkOptionalFunction("onProgress", options.onProgress);
  const [other, foreign] = method === "adaptive"
    ? ["nested-de", PAPER_FIELDS]
    : ["adaptive", ["effort", "start", "batch", "noisy"] as const];
  for (const field of foreign) {
    if (options[field] === undefined) continue;
    const hint = field === "batch"
      ? "; nested DE asks for a population at once, so set concurrency"
      : "";
    throw new TypeError(broken(field, `come with method "${other}"`, options[field]) + hint);
  }
  // Absent unless given, since a recorded run's key is made of these settings.
  const { start, responseTolerance, batch, noisy } = options;
  if (noisy !== undefined && typeof noisy !== "boolean") {
    throw new TypeError(broken("noisy", "be true or false", noisy));
  }
  const given = {
    ...start !== undefined && { start: checkStarts(start) },
    ...batch !== undefined && { batch: checkWholeNumber("batch", batch, 1, MAX_CONCURRENCY) },
    ...noisy !== undefined && { noisy },
    ...responseTolerance !== undefined &&
      { responseTolerance: checkNumber("responseTolerance", responseTolerance, 0, 1e100) },
  };
  return method === "adaptive"
    ? { ...adaptiveSettings(options), ...given }
    : { method, equalityTolerance, ...nestedDeSettings(options), ...given };
}

function checkStarts(starts: Start | readonly Start[]): Start | Start[] {
  // A bare x is a likelier slip than a list of bad points.
  if (!Array.isArray(starts) || typeof starts[0] === "number") {
    return checkStart("start", starts as Start);
  }
  if (starts.length > MAX_STARTS) {
    throw new RangeError(broken("start", `list at most ${MAX_STARTS} points`, starts.length));
  }
  return Array.from(starts, (start, k) => checkStart(`start[${k}]`, start));
}

/** An earlier result may serve as it is, so other fields are let be. */
function checkStart(field: string, start: Start): Start {
  checkObject(field, start);
  return { x: start.x, ...start.y !== undefined && { y: start.y } };
}

/** Checks the options of `verify`. */
export function checkVerifyOptions(options: RunOptions): ReturnType<typeof adaptiveSettings> {
  checkObject("options", options);
  if ("batch" in options && options.batch !== undefined) {
    const rule =
      "be absent for verify, which searches at one x; concurrency sets its calls in flight";
    throw new TypeError(broken("batch", rule, options.batch));
  }
  checkRunOptions(options, RUN_FIELDS);
  return adaptiveSettings(options);
}

/** Checks the options of `explain`, but for `solves`. */
export function checkExplainOptions(
  options: RunOptions & Pick<SolveOptions, "responseTolerance">,
): ReturnType<typeof adaptiveSettings> & { responseTolerance?: number } {
  checkRunOptions(options, [...RUN_FIELDS, "responseTolerance", "solves"]);
  const { responseTolerance } = checkSolveOptions({ responseTolerance: options.responseTolerance });
  return { ...adaptiveSettings(options), responseTolerance };
}

function adaptiveSettings({ effort = 1, equalityTolerance = EQUALITY_TOLERANCE }: RunOptions) {
  checkNumber("effort", effort, 0.25, 100);
  return { method: "adaptive" as const, equalityTolerance, effort };
}

function checkRunOptions(options: RunOptions, fields: readonly string[]): void {
  checkObject("options", options);
  checkKeys("options", options, fields);
  const { seed, maxEvaluations, signal, concurrency, equalityTolerance } = options;
  if (seed !== undefined && typeof seed !== "string" && !Number.isFinite(seed)) {
    throw new TypeError(broken("seed", "be a finite number or a string", seed));
  }
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    throw new TypeError(broken("signal", "be an AbortSignal", signal));
  }
  if (concurrency !== undefined) checkWholeNumber("concurrency", concurrency, 1, MAX_CONCURRENCY);
  if (equalityTolerance !== undefined) {
    checkNumber("equalityTolerance", equalityTolerance, 0, 1e100);
  }
  if (maxEvaluations !== undefined) checkBudget(maxEvaluations);
  checkJournal(options);
}

function checkJournal({ journal, journalCheck }: RunOptions): void {
  if (journal !== undefined && (typeof journal !== "string" || journal === "")) {
    throw new TypeError(broken("journal", "be the path of a file", journal));
  }
  if (journalCheck === undefined) return;
  checkChoice("journalCheck", journalCheck, ["auto", "always", "never"]);
  if (!journal) throw new TypeError(broken("journalCheck", "come with journal", journalCheck));
}

function checkBudget(budget: EvaluationBudget): void {
  if (typeof budget !== "object" || budget === null) {
    throw new TypeError(broken("maxEvaluations", "be an object { leader?, follower? }", budget));
  }
  checkKeys("maxEvaluations", budget, ["leader", "follower"]);
  for (const [level, limit] of Object.entries(budget)) {
    if (limit === undefined || limit === Infinity) continue;
    checkWholeNumber(`maxEvaluations.${level}`, limit, 1, Number.MAX_SAFE_INTEGER);
  }
}
