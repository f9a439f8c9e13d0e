// The Web Worker that computes runs.
import { runJob } from "./job.ts";
import { answerPool } from "./worker_pool.ts";

/** Imported, not spelt as a path, so that `deno pack` finds this file and compiles it. */
export const RUN_WORKER: string = import.meta.url;

if (import.meta.main) answerPool(runJob);
