import { getProblem } from "../../problems/mod.ts";
import type { RunRecord } from "./record.ts";

/** A run held against its problem's known optimum, if it has one. */
export interface Verdict {
  /** The distance of the leader's value from the optimum F*, over max(1, |F*|); null without F*. */
  error: number | null;
  /** Error at most 1e-4, neither violation over 1e-5, and any gap under 1e-4; null without F*. */
  solved: boolean | null;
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

/** The leader's optimal value in a run's problem. A user's module may have none. */
export function optimumOf({ problem, module }: RunRecord): number | null {
  return module ? module.optimum ?? null : getProblem(problem).optimum.leader;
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
export function judge(record: RunRecord): Verdict {
  const { leader, follower, feasible, check } = record;
  const optimum = optimumOf(record);
  const isFalse = feasible && check.gap > FALSE_GAP;
  if (optimum === null) return { error: null, solved: null, false: isFalse };
  const error = relativeTo(optimum, Math.abs(leader.value - optimum));
  const violation = Math.max(leader.violation, follower.violation);
  return {
    error,
    solved: error <= SOLVED_ERROR && violation <= SOLVED_VIOLATION && !(check.gap >= SOLVED_GAP),
    false: isFalse,
  };
}
