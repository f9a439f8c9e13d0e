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

export type { Evaluation, Follower, Level, PairFunction, Point, Problem } from "../lib/problem.ts";
export { getProblem, selectProblems, SUITES } from "./catalogue.ts";
export { PAPER_BEST_KNOWN, PAPER_ROWS, PAPER_SOURCE, type PaperRow } from "./published/paper.ts";
export { type Peer, type PeerRow, PEERS } from "./published/peers.ts";
export { rescaled, type RescaledOptions } from "./rescaled.ts";
export { rounded } from "./rounded.ts";
export { smd } from "./smd.ts";
export type { SmdSplit } from "./smd_size.ts";
export type { Optimum, TestLevel, TestProblem } from "./test_problem.ts";
export { twist, type TwistKind, type TwistOptions } from "./twist.ts";
export { unreliable, type UnreliableOptions } from "./unreliable.ts";
