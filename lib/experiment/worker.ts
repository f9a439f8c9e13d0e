// The body of a pool's Web Worker: one job in, one reply out.
import { type Job, runJob } from "./job.ts";
import type { RunRecord } from "./record.ts";

export type Reply = { record: RunRecord } | { error: string };

// The worker's own type library would replace the main thread's in every importer.
const scope = globalThis as unknown as {
  onmessage: (event: MessageEvent<Job>) => void;
  postMessage(reply: Reply): void;
};

scope.onmessage = async ({ data: job }) => {
  try {
    scope.postMessage({ record: await runJob(job) });
  } catch (error) {
    scope.postMessage({ error: error instanceof Error ? error.message : String(error) });
  }
};
