/**
 * Linear and mixed-integer bilevel problems, on the HiGHS solver. Loading it needs `--allow-read`.
 *
 * {@linkcode linearFollower} states a follower as a program, for `solve` and any leader.
 * {@linkcode solveLinearFile} solves a fully linear problem in MPS and auxiliary files, with a bound
 * on the leader's value.
 *
 * @module
 */
export {
  type FollowerSolution,
  type LinearFollower,
  linearFollower,
} from "./follower/linear_follower.ts";
export type {
  Coefficient,
  FollowerProgram,
  LinearColumn,
  LinearRow,
} from "./follower/statement.ts";
export type {
  ColumnFamily,
  IndexedCoefficient,
  IndexedProgram,
  RowFamily,
  Term,
} from "./follower/families.ts";
export { solveLinearFile } from "./solve_linear.ts";
export type { LinearOptions, LinearResult } from "./result.ts";
