// The thread that computes runs.
import { duringRun } from "../evaluation/activity.ts";
import { type Job, runJob } from "./job.ts";
import { isThreadOf } from "./thread.ts";
import { answerPool } from "./worker_pool.ts";

/** Imported, not spelt as a path, so that `deno pack` finds this file and compiles it. */
export const RUN_WORKER: string = import.meta.url;

// A simulator stays up from the solve to its check.
if (isThreadOf(import.meta)) answerPool((job: Job) => duringRun(() => runJob(job)));
