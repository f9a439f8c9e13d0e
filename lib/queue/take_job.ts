// A worker's handling of one job.
import { show } from "../input/check.ts";
import { STOP_LAG_MS } from "../evaluation/pacer.ts";
import type { ProblemModule } from "../experiment/problem_module.ts";
import { ThreadLost } from "../experiment/thread.ts";
import type { WorkerPool } from "../experiment/worker_pool.ts";
import { delay } from "../std.ts";
import { type QueueJob, type Redis, UnrecoverableError, WaitingError } from "./deps.ts";
import {
  decode,
  type Envelope,
  lockKey,
  MAX_EVENT_LENGTH,
  THREAD_LOST,
  VERSION,
} from "./protocol.ts";
import type { Assignment, Outcome } from "./thread.ts";

const LOCK_WATCH_MS = 1000;

export interface Workshop {
  pool: WorkerPool<Assignment, Outcome>;
  redis: Redis;
  /** The worker's stop. */
  signal: AbortSignal;
  timeout?: number;
  notice(text: string): void;
}

/** Gives the job's reply, or null if that is too long for an event and lies in the job's data. */
export async function takeJob(
  job: QueueJob<Envelope>,
  module: ProblemModule | undefined,
  { pool, redis, signal: stop, timeout, notice }: Workshop,
): Promise<string | null> {
  const { version, order } = job.data;
  if (version !== VERSION) {
    const message = `a worker of version ${VERSION} refuses a job of version ${show(version)}`;
    throw new UnrecoverableError(message);
  }
  const taken = new AbortController();
  const watch = setInterval(async () => {
    if (redis.status !== "ready") return;
    const holder = await redis.get(lockKey(job.queueName, job.id!)).catch(() => job.token);
    if (holder !== job.token) taken.abort();
  }, LOCK_WATCH_MS);
  const signal = AbortSignal.any([stop, taken.signal]);
  try {
    const { reply, doubtMs } = await pool.run({ order: decode(order), module }, {
      signal,
      timeout,
    });
    if (doubtMs >= 1) await delay(doubtMs, { signal });
    signal.throwIfAborted();
    if (reply.length <= MAX_EVENT_LENGTH) return reply;
    await job.updateData({ version, order, reply });
    return null;
  } catch (error) {
    // A stop may be what made it fail.
    await delay(STOP_LAG_MS, { signal }).catch(() => {});
    if (!signal.aborted) throw failureOf(error as Error);
    if (taken.signal.aborted) notice("dropped a job that was withdrawn, or has gone to another");
    else await job.moveToWait(job.token);
    // This tells BullMQ to leave the job as it is.
    throw new WaitingError();
  } finally {
    clearInterval(watch);
  }
}

/** A job whose thread was lost gets another attempt. A function's own exception does not. */
function failureOf(error: Error): Error {
  const message = error.message.slice(-2 * MAX_EVENT_LENGTH);
  return error instanceof ThreadLost
    ? new Error(THREAD_LOST + message)
    : new UnrecoverableError(message);
}
