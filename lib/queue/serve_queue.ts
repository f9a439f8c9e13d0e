import { broken, checkKeys, checkObject } from "../input/check.ts";
import { findModule, type ProblemModule } from "../experiment/problem_module.ts";
import { WorkerPool } from "../experiment/worker_pool.ts";
import { abortable, delay } from "../std.ts";
import { type QueueJob, Worker } from "./deps.ts";
import { checkSeconds, noticeOf, type QueueOptions } from "./options.ts";
import { LocalCopy } from "./outline.ts";
import {
  checkDistinct,
  type Envelope,
  labelOf,
  MAX_ATTEMPTS,
  PREFIX,
  queueName,
  TEST_PROBLEMS,
  VERSION,
} from "./protocol.ts";
import { openLink } from "./redis.ts";
import { signIn, signOut } from "./roster.ts";
import { takeJob } from "./take_job.ts";
import { type Assignment, type Outcome, QUEUE_THREAD } from "./thread.ts";

/** Options of {@linkcode serveQueue}. */
export interface ServeOptions extends QueueOptions {
  /** Paths or file URLs of the only modules that it runs. It always runs the test problems. */
  modules?: readonly (string | URL)[];
  /** The number of threads, each with one job at a time; by default, one for each core. */
  workers?: number;
  /**
   * The seconds of silence after which this worker counts as dead, and its jobs go to others.
   * @default {15}
   */
  lease?: number;
  /** The seconds after which a job's thread is ended and the job is tried again. By default, never. */
  jobTimeout?: number;
  /** Stops the worker, and puts its unfinished jobs back on the queue. */
  signal?: AbortSignal;
}

const DEFAULT_LEASE = 15;
const MAX_MODULES = 100;
const SIGN_IN_MS = 4000;
/** BullMQ's default pause after an outage is 15 s. */
const RESUME_MS = 1000;

/**
 * Does the jobs of a queue until `signal` stops it. It rejects if it cannot start or lacks a right, but waits out
 * any later outage of Redis.
 *
 * @example
 * ```ts
 * import { serveQueue } from "./mod.ts";
 *
 * const helpForAnHour = (queue: string) =>
 *   serveQueue({ queue, modules: ["my_problem.ts"], signal: AbortSignal.timeout(3600_000) });
 * ```
 */
export async function serveQueue(options: ServeOptions): Promise<void> {
  checkObject("options", options);
  checkKeys("options", options, [
    "queue",
    "modules",
    "workers",
    "lease",
    "jobTimeout",
    "signal",
    "onNotice",
  ]);
  const refused = new AbortController();
  const signal = AbortSignal.any([refused.signal, ...options.signal ? [options.signal] : []]);
  const notice = noticeOf(options);
  const leaseMs = Math.round(1000 * checkSeconds("lease", options.lease ?? DEFAULT_LEASE));
  const { jobTimeout: timeout } = options;
  if (timeout !== undefined) checkSeconds("jobTimeout", timeout);
  const pool = new WorkerPool<Assignment, Outcome>(QUEUE_THREAD, options.workers);
  const modules = await openModules(options.modules ?? []);
  const link = await openLink(options.queue, notice);
  const workshop = { pool, redis: link.redis, signal, timeout, notice };
  const refuse = (reason: string) => refused.abort(new Error(`cannot use ${link.name}: ${reason}`));
  let lastFault = "";
  const workers = [undefined, ...modules].map((module) => {
    const work = (job: QueueJob<Envelope>) => takeJob(job, module, workshop);
    return new Worker(queueName(module?.digest ?? TEST_PROBLEMS), work, {
      connection: link.redis,
      prefix: PREFIX,
      concurrency: pool.size,
      lockDuration: leaseMs,
      stalledInterval: Math.ceil(leaseMs / 3),
      maxStalledCount: MAX_ATTEMPTS - 1,
      runRetryDelay: RESUME_MS,
    })
      .on("failed", (_, { message }) => notice(`a job failed: ${message}`))
      .on("stalled", () => notice("a silent worker's job is back on the queue"))
      // The link tells of an outage once; here it would come at every attempt.
      .on("error", (error) => {
        if (link.redis.status !== "ready" || "syscall" in error) return;
        if (error.message.includes("NOPERM")) refuse(error.message);
        else if (error.message !== lastFault) notice(lastFault = error.message);
      });
  });
  const labels = Object.fromEntries(modules.map((module) => [module.digest, labelOf(module)]));
  const entry = { id: crypto.randomUUID(), version: VERSION, modules: labels };
  const offer = ["the test problems", ...Object.values(labels)].join(", ");
  notice(`ready on ${link.name} for ${offer}; jobs at a time: ${pool.size}`);
  while (!signal.aborted) {
    const signedIn = signIn(link.redis, entry, 3 * SIGN_IN_MS)
      .catch(({ message }) =>
        message.includes("NOPERM") ? refuse(message) : signal.aborted || notice(message)
      );
    await abortable(signedIn.then(() => delay(SIGN_IN_MS, { signal })), signal).catch(() => {});
  }
  pool.close();
  await link.close(
    Promise.allSettled([signOut(link.redis, entry), ...workers.map((worker) => worker.close())]),
  );
  refused.signal.throwIfAborted();
}

/** Checks each module, so that a broken one fails now and not at its first job. */
async function openModules(paths: readonly (string | URL)[]): Promise<ProblemModule[]> {
  if (!Array.isArray(paths) || paths.length > MAX_MODULES) {
    throw new TypeError(broken("modules", `be a list of at most ${MAX_MODULES} paths`, paths));
  }
  const modules = await Promise.all(paths.map((path) => findModule(String(path))));
  checkDistinct(modules);
  for (const module of modules) {
    const local = new LocalCopy(module);
    await local.outline().finally(() => local.close());
  }
  return [...new Map(modules.map((module) => [module.url, module])).values()];
}
