import { broken, checkKeys, checkObject, show } from "../check.ts";
import { findModule, type ProblemModule } from "../experiment/problem_module.ts";
import { WorkerPool } from "../experiment/worker_pool.ts";
import { abortable, delay } from "../std.ts";
import { type QueueJob, WaitingError, Worker } from "./deps.ts";
import { checkSeconds, noticeOf, type QueueOptions } from "./options.ts";
import { outlineOf } from "./outline.ts";
import {
  checkDistinct,
  decode,
  encode,
  type Envelope,
  labelOf,
  PREFIX,
  queueName,
  TEST_PROBLEMS,
  VERSION,
} from "./protocol.ts";
import { openLink } from "./redis.ts";
import { signIn, signOut } from "./roster.ts";
import { type Assignment, QUEUE_THREAD } from "./thread.ts";

/** Options of {@linkcode serveQueue}. */
export interface ServeOptions extends QueueOptions {
  /** Paths or file URLs of the only modules that it runs. It always runs the test problems. */
  modules?: readonly (string | URL)[];
  /** The number of Web Workers, each with one job at a time; by default, one for each core. */
  workers?: number;
  /**
   * The seconds of silence after which this worker counts as dead, and its jobs go to others.
   * A job may take any time.
   * @default {15}
   */
  lease?: number;
  /** Stops the worker, and puts its unfinished jobs back on the queue. */
  signal?: AbortSignal;
}

const DEFAULT_LEASE = 15;
const MAX_MODULES = 100;
/** A job that kills its worker must not be passed on until it has killed them all. */
const MAX_HANDOVERS = 3;
const SIGN_IN_MS = 4000;
/** BullMQ's default pause after an outage is 15 s. */
const RESUME_MS = 1000;

/**
 * Does the jobs of a queue until `signal` stops it. It rejects if it cannot start, but waits out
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
  checkKeys("options", options, ["queue", "modules", "workers", "lease", "signal", "onNotice"]);
  const { signal = new AbortController().signal } = options;
  const notice = noticeOf(options);
  const leaseMs = Math.round(1000 * checkSeconds("lease", options.lease ?? DEFAULT_LEASE));
  const pool = new WorkerPool<Assignment, unknown>(QUEUE_THREAD, options.workers);
  const modules = await openModules(options.modules ?? []);
  const link = await openLink(options.queue, notice);
  let lastFault = "";
  const workers = [undefined, ...modules].map((module) => {
    const work = (job: QueueJob<Envelope>) => doJob(job, pool, module, signal);
    return new Worker(queueName(module?.digest ?? TEST_PROBLEMS), work, {
      connection: link.redis,
      prefix: PREFIX,
      concurrency: pool.size,
      lockDuration: leaseMs,
      stalledInterval: Math.ceil(leaseMs / 3),
      maxStalledCount: MAX_HANDOVERS,
      runRetryDelay: RESUME_MS,
    })
      .on("failed", (_, { message }) => notice(`a job failed: ${message}`))
      .on("stalled", () => notice("a silent worker's job is back on the queue"))
      // The link tells of an outage once; here it would come at every attempt.
      .on("error", (error) => {
        if (link.redis.status !== "ready" || "syscall" in error) return;
        if (error.message !== lastFault) notice(lastFault = error.message);
      });
  });
  const labels = Object.fromEntries(modules.map((module) => [module.digest, labelOf(module)]));
  const entry = { id: crypto.randomUUID(), version: VERSION, modules: labels };
  const offer = ["the test problems", ...Object.values(labels)].join(", ");
  notice(`ready on ${link.name} for ${offer}; jobs at a time: ${pool.size}`);
  while (!signal.aborted) {
    const signedIn = signIn(link.redis, entry, 3 * SIGN_IN_MS)
      .catch(({ message }) => signal.aborted || notice(message));
    await abortable(signedIn.then(() => delay(SIGN_IN_MS, { signal })), signal).catch(() => {});
  }
  pool.close();
  await link.close(
    Promise.allSettled([signOut(link.redis, entry), ...workers.map((worker) => worker.close())]),
  );
}

/** Checks each module, so that a broken one fails now and not at its first job. */
async function openModules(paths: readonly (string | URL)[]): Promise<ProblemModule[]> {
  if (!Array.isArray(paths) || paths.length > MAX_MODULES) {
    throw new TypeError(broken("modules", `be a list of at most ${MAX_MODULES} paths`, paths));
  }
  const modules = await Promise.all(paths.map((path) => findModule(String(path))));
  checkDistinct(modules);
  for (const module of modules) await outlineOf(module);
  return [...new Map(modules.map((module) => [module.url, module])).values()];
}

async function doJob(
  job: QueueJob<Envelope>,
  pool: WorkerPool<Assignment, unknown>,
  module: ProblemModule | undefined,
  signal: AbortSignal,
): Promise<string> {
  const { version, order } = job.data;
  if (version !== VERSION) {
    throw new Error(`a worker of version ${VERSION} refuses a job of version ${show(version)}`);
  }
  try {
    signal.throwIfAborted();
    return encode(await abortable(pool.run({ order: decode(order), module }), signal));
  } catch (error) {
    if (!signal.aborted) throw error;
    // It is not finished first: Ctrl-C also reaches a simulator's process, and spoils its answer.
    await job.moveToWait(job.token);
    throw new WaitingError();
  }
}
