// What coordinators and workers say to each other through Redis.
import type { Job } from "../experiment/job.ts";
import type { ProblemModule } from "../experiment/problem_module.ts";
import type { LevelName } from "../input/shape.ts";
import { METHOD_VERSIONS, VERIFY_VERSION } from "../method_versions.ts";
import type { Point, TieLimit } from "../problem.ts";

/** The package's version, which a test holds against deno.json. */
export const RELEASE = "0.1.0";
/** Raise this whenever an order or a reply changes its form. */
const PROTOCOL = 3;

/** Two ends work together only if this is the same for both. */
export const VERSION = `${RELEASE}+${
  [PROTOCOL, ...Object.values(METHOD_VERSIONS), VERIFY_VERSION].join(".")
}`;

/** Every key in Redis starts with this. */
export const PREFIX = "bilevel-de";

/** The subject of an order on a test problem. That of any other is its module's digest. */
export const TEST_PROBLEMS = "test-problems";

/** One evaluation or, without `y`, one call of `respond` or, with `weights`, of `breakTie`. */
export interface Call {
  level: LevelName;
  /** Which of several followers. */
  player?: number;
  x: Point;
  y?: Point;
  weights?: Point;
  limits?: readonly TieLimit[];
}

/** The work in a job. It names no module: the queue that it is in decides that. */
export type Order = { run: Omit<Job, "module"> } | { call: Call };

/** A job's data in Redis. */
export interface Envelope {
  version: string;
  /** An encoded {@linkcode Order}. */
  order: string;
  /** The encoded reply, once there is one that is too long for an event. */
  reply?: string;
}

/** BullMQ copies what a job returns into its stream of events, which keeps thousands of them. */
export const MAX_EVENT_LENGTH = 1024;

/** How long a result that nobody collects is kept. */
export const RESULT_SECONDS = 24 * 3600;

/** A job that kills or hangs its worker must not be passed on until it has killed them all. */
export const MAX_ATTEMPTS = 4;

/** How the failure of a job starts whose thread died or ran out of time. */
export const THREAD_LOST = "no reply: ";

/** Where BullMQ keeps the token of the worker that has a job. */
export function lockKey(queue: string, jobId: string): string {
  return `${PREFIX}:${queue}:${jobId}:lock`;
}

/** Each subject has its own queue, so that a worker meets only the jobs that it can do. */
export function queueName(subject: string): string {
  return `${VERSION}-${subject}`;
}

/** JSON that keeps NaN, the infinities and -0. */
export function encode(value: unknown): string {
  return JSON.stringify(value, (_, item) => {
    if (Object.is(item, -0)) return { $number: "-0" };
    return typeof item === "number" && !Number.isFinite(item) ? { $number: `${item}` } : item;
  });
}

export function decode<T>(text: string): T {
  return JSON.parse(text, (_, item) => item?.$number === undefined ? item : Number(item.$number));
}

/** A module's file name, for messages. */
export function labelOf({ url }: ProblemModule): string {
  return decodeURIComponent(url.slice(url.lastIndexOf("/") + 1));
}

/** Copies of one module may read different data, and a queue could not tell them apart. */
export function checkDistinct(modules: readonly ProblemModule[]): void {
  for (const { url, digest } of modules) {
    const twin = modules.find((other) => other.digest === digest && other.url !== url);
    if (twin) throw new Error(`${url} and ${twin.url} have the same text; add a comment to one`);
  }
}
