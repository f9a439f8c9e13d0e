// One run of the ablation, checked as `deno task bench` checks its runs.
import type { Part } from "../../lib/search/parts.ts";
import type { RunRecord } from "../../lib/experiment/record.ts";
import { answerPool } from "../../lib/experiment/worker_pool.ts";
import { solveWithHooks } from "../../lib/solve.ts";
import { getProblem } from "../../problems/mod.ts";
import { checkedRun } from "./checked_run.ts";

export interface AblationJob {
  problem: string;
  seed: number;
  without?: Part;
  /** The most follower evaluations. */
  budget: number;
}

answerPool(async ({ problem, seed, without, budget }: AblationJob): Promise<RunRecord> => {
  const options = { maxEvaluations: { follower: budget } };
  const result = await solveWithHooks(getProblem(problem), { ...options, seed }, { without });
  return await checkedRun({ problem, options, seed }, result);
});
