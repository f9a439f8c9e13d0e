/**
 * Linear and mixed-integer bilevel problems, on the HiGHS solver. Loading it needs `--allow-read`.
 *
 * {@linkcode solveLinearFile} solves a problem in MPS and auxiliary files, with a bound on the
 * leader's value.
 *
 * @module
 */
export { solveLinearFile } from "./solve_linear.ts";
export type { LinearOptions, LinearResult } from "./result.ts";
