/**
 * Black-box bilevel optimisation: a leader picks `x`, a follower answers with the `y` best for
 * itself, and the leader is judged on both.
 *
 * {@linkcode solve} finds the leader's best choice. {@linkcode verify} measures how much better
 * the follower could do at any pair. Neither needs a permission.
 *
 * @example
 * ```ts
 * import { solve } from "./mod.ts";
 *
 * const result = await solve({
 *   leader: {
 *     bounds: [[0, 15]],
 *     objective: ([x], [y]) => x ** 2 + (y - 10) ** 2,
 *     constraints: ([x], [y]) => [y - x],
 *   },
 *   follower: {
 *     bounds: [[0, 20]],
 *     objective: ([x], [y]) => (x + 2 * y - 30) ** 2,
 *     constraints: ([x], [y]) => [x + y - 20],
 *   },
 * }, { seed: 1 });
 *
 * console.log(result.x, result.y, result.follower.response); // [10] [10] verified
 * ```
 *
 * @module
 */
export { solve } from "./lib/solve.ts";
export { defineProblem } from "./lib/define_problem.ts";
export { explain } from "./lib/explain/explain.ts";
export { solveFront } from "./lib/solve_front.ts";
export { type Verification, verify } from "./lib/verify.ts";
export { EvaluationError } from "./lib/evaluation/evaluation_error.ts";
export type {
  Evaluation,
  Follower,
  Followers,
  FrontEvaluation,
  FrontLeader,
  FrontProblem,
  Game,
  Level,
  Named,
  NamedValues,
  PairFunction,
  Point,
  Problem,
  ProblemInput,
  RespondingFollower,
  TieLimit,
} from "./lib/problem.ts";
export type {
  EvaluationBudget,
  FrontOptions,
  NamedOptions,
  NestedDeOptions,
  RunOptions,
  SolveOptions,
  Start,
  Variant,
} from "./lib/options.ts";
export type {
  FollowerOutcome,
  FollowerResult,
  FrontPoint,
  FrontProgress,
  FrontResult,
  HistoryEntry,
  LeaderResult,
  LevelResult,
  NamedFront,
  NamedPair,
  NamedResult,
  Progress,
  Rejections,
  ResponseStatus,
  Result,
  StopReason,
} from "./lib/result.ts";
export type {
  ExplainOptions,
  Explanation,
  Limit,
  OtherTie,
  Sweep,
  SweepPoint,
  Switch,
} from "./lib/explain/explanation.ts";
export type {
  AllValues,
  Definition,
  NamedFrontLeader,
  NamedFunctions,
  NamedLeader,
  Values,
  Variable,
  Variables,
} from "./lib/variables.ts";
