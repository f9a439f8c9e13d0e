import { solve, verify } from "../../mod.ts";
import { getProblem } from "../../problems/mod.ts";
import { VERIFY_VERSION } from "../method_versions.ts";
import type { HistoryEntry } from "../result.ts";
import type { RunRecord } from "./record.ts";
import { methodVersion, runKey, type RunSpec } from "./spec.ts";

/** The work of one run, as plain data that survives JSON. */
export interface Job {
  spec: RunSpec;
  /** Whether the record is to keep a history. */
  history: boolean;
  /** An earlier solve of this spec, when only its check is out of date. */
  solved?: Omit<RunRecord, "check">;
}

/** Something that runs jobs, here or elsewhere. */
export interface Executor {
  /** May be called for any number of jobs at once; the executor queues them. */
  run(job: Job): Promise<RunRecord>;
  /** Abandons unfinished jobs and frees what the executor holds. */
  close(): void | Promise<void>;
}

const CHECK_EFFORT = 2;
const MAX_HISTORY = 40;

/** Solves, and then measures the follower's gap on a random stream of its own. */
export async function runJob(job: Job): Promise<RunRecord> {
  const { problem, seed, options: { equalityTolerance } } = job.spec;
  const solved = job.solved ?? await solveSpec(job);
  const { gap } = await verify(getProblem(problem), { x: solved.x, y: solved.y }, {
    seed: `check ${seed}`,
    effort: CHECK_EFFORT,
    equalityTolerance,
  });
  return { ...solved, check: { gap, version: VERIFY_VERSION } };
}

async function solveSpec(job: Job): Promise<Omit<RunRecord, "check">> {
  const { problem, options, seed } = job.spec;
  const key = await runKey(job.spec);
  const start = performance.now();
  const result = await solve(getProblem(problem), { ...options, seed });
  const seconds = Math.round(performance.now() - start) / 1000;
  const { x, y, feasible, stop, leader, follower } = result;
  return {
    ...{ key, problem, options, seed, version: methodVersion(options) },
    ...{ x, y, feasible, stop, leader, follower, seconds },
    ...job.history && { history: thinHistory(result.history) },
  };
}

/** At most 40 entries, evenly spaced by rank, with the first and the last. */
export function thinHistory(history: HistoryEntry[]): HistoryEntry[] {
  if (history.length <= MAX_HISTORY) return history;
  const step = (history.length - 1) / (MAX_HISTORY - 1);
  return Array.from({ length: MAX_HISTORY }, (_, i) => history[Math.round(i * step)]);
}
