/**
 * Bilevel test problems with known optima, and the figures that others have published for them.
 * Importing this module needs no permission.
 *
 * ```ts
 * import { getProblem } from "./mod.ts";
 *
 * const { leader, optimum } = getProblem("P1");
 * leader.objective(optimum.x, optimum.y); // 100
 * ```
 *
 * @module
 */

export type {
  Evaluation,
  Follower,
  Level,
  PairFunction,
  Point,
  Problem,
  ProblemInput,
  RespondingFollower,
} from "../lib/problem.ts";
export type {
  Application,
  BestKnown,
  GeneratorOptions,
  SuiteApplication,
} from "./applications/application.ts";
export { strategicBidding } from "./applications/bidding.ts";
export { pathInterdiction, roadWidening } from "./applications/grid_roads.ts";
export { featureSelection, ridgeTuning } from "./applications/ridge.ts";
export { productLine, stationSizing } from "./applications/services.ts";
export {
  type ApplicationOptions,
  APPLICATIONS,
  DISCRETE_APPLICATIONS,
  loadApplication,
} from "./applications/suite.ts";
export { type NoiseOptions, withNoise } from "./applications/with_noise.ts";
export { worstCaseDesign } from "./applications/worst_case.ts";
export { getProblem, selectProblems, SUITES } from "./catalogue.ts";
export {
  type Disguise,
  disguise,
  DISGUISE_KINDS,
  type DisguiseKind,
  type DisguiseOptions,
  type Restored,
} from "./transformations/disguise.ts";
export { PAPER_BEST_KNOWN, PAPER_ROWS, PAPER_SOURCE, type PaperRow } from "./published/paper.ts";
export { type Peer, type PeerRow, PEERS } from "./published/peers.ts";
export { rescaled, type RescaledOptions } from "./transformations/rescaled.ts";
export { rounded } from "./transformations/rounded.ts";
export { smd } from "./suites/smd.ts";
export type { SmdSplit } from "./suites/smd_size.ts";
export type { Optimum, TestLevel, TestProblem } from "./test_problem.ts";
export { twist, type TwistKind, type TwistOptions } from "./transformations/twist.ts";
export { unreliable, type UnreliableOptions } from "./transformations/unreliable.ts";
export { FRONTS, type FrontTestProblem, randomFront } from "./suites/fronts.ts";
export { cournot, GAMES, randomGame, type TestGame } from "./suites/games.ts";
