import { getProblem } from "../../problems/mod.ts";
import type { RunRecord } from "./record.ts";

/** A run held against its problem's known optimum. */
export interface Verdict {
  /** The distance of the leader's value from the optimum F*, over max(1, |F*|). */
  error: number;
  /** The error is at most 1e-4, neither violation is over 1e-5, and the gap is under 1e-4. */
  solved: boolean;
  /** The run was reported feasible, but the follower's gap is over 1e-3. */
  false: boolean;
}

const SOLVED_ERROR = 1e-4;
const SOLVED_VIOLATION = 1e-5;
const SOLVED_GAP = 1e-4;
export const FALSE_GAP = 1e-3;

/** `difference` as a share of the optimum's size, or as it is for an optimum below 1 in size. */
export function relativeTo(optimum: number, difference: number): number {
  return difference / Math.max(1, Math.abs(optimum));
}

/**
 * Says whether a run solved its problem, and whether its answer is false.
 *
 * @example
 * ```ts
 * import { judge, runExperiment } from "./mod.ts";
 *
 * const options = { method: "nested-de", beta: 0 } as const;
 * const [record] = await runExperiment([{ problem: "P14", options, seed: 1 }]);
 * console.log(judge(record).solved);
 * ```
 */
export function judge({ problem, leader, follower, feasible, check }: RunRecord): Verdict {
  const optimum = getProblem(problem).optimum.leader;
  const error = relativeTo(optimum, Math.abs(leader.value - optimum));
  const violation = Math.max(leader.violation, follower.violation);
  return {
    error,
    solved: error <= SOLVED_ERROR && violation <= SOLVED_VIOLATION && check.gap < SOLVED_GAP,
    false: feasible && check.gap > FALSE_GAP,
  };
}
