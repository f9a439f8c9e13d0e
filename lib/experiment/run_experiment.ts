import { inNotebook, stopButton } from "../evaluation/notebook.ts";
import { STOP_LAG_MS } from "../evaluation/pacer.ts";
import { broken, checkKeys, checkObject, checkOptionalFunction } from "../input/check.ts";
import { VERIFY_VERSION } from "../method_versions.ts";
import { delay } from "../std.ts";
import type { Executor, Job } from "./job.ts";
import { checkRunCount } from "./plan.ts";
import { findModule, isModulePath, type ProblemModule } from "./problem_module.ts";
import { type RunRecord, UNCHECKED } from "./record.ts";
import { checkSpec, runKey, type RunSpec } from "./spec.ts";
import { appendRecord, prepareToAppend, readRecords } from "./store.ts";
import { ThreadLost } from "./thread.ts";
import { RUN_WORKER } from "./worker.ts";
import { WorkerPool } from "./worker_pool.ts";

/** How far an experiment has come. */
export interface ExperimentProgress {
  /** The runs finished in this call. */
  done: number;
  /** The runs that this call has to compute. */
  total: number;
  /** The runs taken from the file as they were. */
  reused: number;
  /** The seconds since the first run started. */
  seconds: number;
}

/** Options of {@linkcode runExperiment}. */
export interface ExperimentOptions {
  /** A JSON Lines file. Runs that it holds are reused, and each new one is appended as it ends. */
  file?: string;
  /**
   * Computes every run again, even those in the file.
   * @default {false}
   */
  recompute?: boolean;
  /**
   * Keeps up to 40 entries of each run's history.
   * @default {false}
   */
  history?: boolean;
  /** The number of threads; by default, one for each core. The records do not depend on it. */
  workers?: number;
  /** Called before the first run and after each. */
  onProgress?: (progress: ExperimentProgress) => void;
  /**
   * Told of each run whose thread ran out of memory, crashed or closed itself. That run then has no
   * record. Without this, the other runs are finished and kept, and the call rejects after them.
   */
  onLostRun?: (error: Error) => void;
  /** Stops the workers, and rejects with its reason. Finished runs stay in the file. */
  signal?: AbortSignal;
}

const FIELDS = ["file", "recompute", "history", "onProgress", "onLostRun", "signal"];

/**
 * Runs the specs on threads, checks each answer with `verify`, and gives one record for each
 * spec, in the same order.
 *
 * @example
 * ```ts
 * import { planRuns, runExperiment } from "./mod.ts";
 *
 * const specs = planRuns({ problems: ["P1"], settings: [{ method: "nested-de" }], runs: 2 });
 * for (const { seed, leader, check } of await runExperiment(specs)) {
 *   console.log(seed, leader.value, check.gap);
 * }
 * ```
 */
export async function runExperiment(
  specs: readonly RunSpec[],
  options: ExperimentOptions = {},
): Promise<RunRecord[]> {
  checkObject("options", options);
  checkKeys("options", options, [...FIELDS, "workers"]);
  const { workers, ...rest } = options;
  return await runOn(new WorkerPool<Job, RunRecord>(RUN_WORKER, workers), specs, rest);
}

/** {@linkcode runExperiment} on any executor, which it closes. */
export async function runOn(
  executor: Executor,
  specs: readonly RunSpec[],
  options: Omit<ExperimentOptions, "workers">,
): Promise<RunRecord[]> {
  try {
    checkInput(specs, options);
    const { file, recompute = false, history = false } = options;
    const checked = specs.map(checkSpec);
    const modules = await modulesOf(checked);
    const keys = await Promise.all(
      checked.map((spec) => runKey({ ...spec, module: modules.get(spec.problem) })),
    );
    const records = file === undefined ? new Map<string, RunRecord>() : await readRecords(file);
    if (recompute) records.clear();
    const jobs = new Map<string, Job>();
    checked.forEach((spec, i) => {
      const job = jobFor(spec, history, records.get(keys[i]));
      if (job) jobs.set(keys[i], { ...job, module: modules.get(spec.problem) });
    });
    for (const key of jobs.keys()) records.delete(key);
    if (file !== undefined && jobs.size > 0) await prepareToAppend(file);
    const reused = new Set(keys).size - jobs.size;
    const start = performance.now();
    let done = 0;
    const tell = () => {
      const seconds = (performance.now() - start) / 1000;
      options.onProgress?.({ done, total: jobs.size, reused, seconds });
    };
    tell();
    // The order of the keys is as good as random, so the pace so far predicts the time left.
    const shuffled = [...jobs.keys()].sort().map((key) => jobs.get(key)!);
    const lost: Error[] = [];
    const { onLostRun = (error) => lost.push(error) } = options;
    // A notebook's stop button ends it with the records so far.
    const pressed = inNotebook() ? stopButton() : undefined;
    const signal = pressed
      ? AbortSignal.any([pressed, ...options.signal ? [options.signal] : []])
      : options.signal;
    await runAll(executor, shuffled, signal, (record) => {
      if (record instanceof Error) onLostRun(record);
      else {
        if (file !== undefined) appendRecord(file, record);
        records.set(record.key, record);
      }
      done++;
      tell();
    }).catch((error) => {
      if (!pressed?.aborted) throw error;
      console.warn(`Stopped after ${done} of ${jobs.size} runs; the records are those so far.`);
    });
    if (lost.length > 0) {
      throw new AggregateError(lost, `${lost.length} of ${done} runs lost; ${lost[0].message}`);
    }
    return keys.flatMap((key) => records.get(key) ?? []);
  } finally {
    await executor.close();
  }
}

function checkInput(specs: readonly RunSpec[], options: ExperimentOptions): void {
  checkObject("options", options);
  checkKeys("options", options, FIELDS);
  const { file, onProgress } = options;
  if (!Array.isArray(specs)) throw new TypeError(broken("specs", "be an array", specs));
  checkRunCount(specs.length);
  checkOptionalFunction("onProgress", onProgress);
  checkOptionalFunction("onLostRun", options.onLostRun);
  if (file !== undefined && (typeof file !== "string" || file === "")) {
    throw new TypeError(broken("file", "be the path of a file", file));
  }
}

async function modulesOf(specs: RunSpec[]): Promise<Map<string, ProblemModule>> {
  const paths = [...new Set(specs.map(({ problem }) => problem))].filter(isModulePath);
  const modules = await Promise.all(paths.map(findModule));
  return new Map(paths.map((path, i) => [path, modules[i]]));
}

/** What is left to do for a spec, given its record, if any. */
function jobFor(spec: RunSpec, history: boolean, record?: RunRecord): Job | undefined {
  if (!record || (history && !record.history)) return { spec, history };
  const { check, ...solved } = record;
  const isCurrent = check.version === VERIFY_VERSION || Object.is(check.gap, UNCHECKED.gap);
  return isCurrent ? undefined : { spec, history, solved };
}

async function runAll(
  executor: Executor,
  jobs: Job[],
  signal: AbortSignal | undefined,
  keep: (outcome: RunRecord | Error) => void,
): Promise<void> {
  signal?.throwIfAborted();
  const aborted = Promise.withResolvers<never>();
  const abort = () => aborted.reject(signal!.reason);
  signal?.addEventListener("abort", abort);
  let isOver = false;
  const finished = jobs.map(async (job) => {
    const outcome = await executor.run(job).catch((cause: Error) =>
      new Error(`${job.spec.problem}, seed ${job.spec.seed}: ${cause.message}`, { cause })
    );
    // Ctrl-C may have killed the module's simulator, and so spoiled the run.
    if (job.module && signal && !isOver) await delay(STOP_LAG_MS, { signal });
    if (isOver || signal?.aborted) return;
    if (outcome instanceof Error && !(outcome.cause instanceof ThreadLost)) throw outcome;
    keep(outcome);
  });
  try {
    await Promise.race([Promise.all(finished), aborted.promise]);
  } finally {
    isOver = true;
    signal?.removeEventListener("abort", abort);
  }
}
