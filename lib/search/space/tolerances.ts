// The tolerances that the searches share. Lengths are shares of a variable's scale (space.ts).

/** The most by which a feasible pair misses an inequality, in the user's units. */
export const FEASIBILITY = 1e-6;
/** Differences under this share of a function's local variation are ties... */
export const TIE = 1e-9;
/** ...unless they are over this in the user's units, which no variation can widen. */
export const LARGEST_TIE = 1e-7;

/** A gain that is not worth a step. It is well within a tie, so that a descent's end ties with its minimum. */
export function negligibleGain(variation: number): number {
  return Math.min(1e-3 * TIE * variation, LARGEST_TIE / 10);
}

/** A descent to this step length is good enough to compare basins. */
export const COARSE = 1e-3;
/** The leader's value is linear in the error of `y`, so a response needs this. */
export const FINE = 1e-7;
/** Two responses closer than this differ by the errors of their solves. */
export const SAME_RESPONSE = 100 * FINE;
/** Two minima closer than this are one. */
export const SAME_POINT = 3e-3;

/** The step of central differences that suits double precision, and the longest under noise. */
export const DIFFERENCE_STEP = 1e-5;
export const LONGEST_DIFFERENCE_STEP = 0.05;
/** Curvature is at least this share of the slope, so that a linear problem has a finite step. */
export const LEAST_CURVATURE = 1e-5;
/** Curvature under this share of the largest is within the error of second differences. */
export const FLAT = 1e-4;
