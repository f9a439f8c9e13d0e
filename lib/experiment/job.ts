import { solve, verify } from "../../mod.ts";
import { broken } from "../input/check.ts";
import { checkSolveOptions } from "../input/check_options.ts";
import { checkProblem } from "../input/check_problem.ts";
import { VERIFY_VERSION } from "../method_versions.ts";
import type { Problem } from "../problem.ts";
import type { HistoryEntry } from "../result.ts";
import { loadModule, type ProblemModule } from "./problem_module.ts";
import { type RunRecord, UNCHECKED } from "./record.ts";
import { methodVersion, runKey, type RunSpec, testProblemOf } from "./spec.ts";

/** The work of one run, as plain data that survives JSON. */
export interface Job {
  spec: RunSpec;
  /** The module to load. `spec.problem` is then only a label. */
  module?: ProblemModule;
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
  const { seed, options } = job.spec;
  const { equalityTolerance } = checkSolveOptions(options);
  const problem = job.module ? await loadModule(job.module) : testProblemOf(job.spec);
  const { front, game, follower } = checkProblem(problem);
  if (front || game) {
    throw new TypeError(
      `bench and runExperiment take one objective and one follower; solve a problem with several ${
        front ? "objectives" : "followers"
      } by itself`,
    );
  }
  const solved = job.solved ?? await solveSpec(problem, job);
  if (follower.isOpen) return { ...solved, check: { ...UNCHECKED } };
  const { gap } = await verify(problem, { x: solved.x, y: solved.y }, {
    seed: `check ${seed}`,
    effort: CHECK_EFFORT,
    equalityTolerance,
  });
  return { ...solved, check: { gap, version: VERIFY_VERSION } };
}

async function solveSpec(problem: Problem, job: Job): Promise<Omit<RunRecord, "check">> {
  const { options, seed } = job.spec;
  const module = job.module && { digest: job.module.digest, ...statedOptimum(problem) };
  const key = await runKey({ ...job.spec, module });
  const start = performance.now();
  const result = await solve(problem, { ...options, seed });
  const seconds = Math.round(performance.now() - start) / 1000;
  const { x, y, feasible, stop, leader, follower } = result;
  return {
    ...{ key, problem: job.spec.problem, options, seed, version: methodVersion(options) },
    ...module && { module },
    ...{ x, y, feasible, stop, leader, follower, seconds },
    ...job.history && { history: thinHistory(result.history) },
  };
}

/** A module may state its optimum as a test problem does, or as the leader's value alone. */
function statedOptimum(problem: Problem & { optimum?: number | { leader?: number } }) {
  const optimum = typeof problem.optimum === "object" ? problem.optimum?.leader : problem.optimum;
  if (optimum === undefined) return {};
  if (Number.isFinite(optimum)) return { optimum };
  throw new TypeError(broken("optimum.leader", "be a finite number", optimum));
}

/** At most 40 entries, evenly spaced by rank, with the first and the last. */
export function thinHistory(history: HistoryEntry[]): HistoryEntry[] {
  if (history.length <= MAX_HISTORY) return history;
  const step = (history.length - 1) / (MAX_HISTORY - 1);
  return Array.from({ length: MAX_HISTORY }, (_, i) => history[Math.round(i * step)]);
}
