// The Web Worker that searches. HiGHS cannot be interrupted on its own thread, but this can be ended.
import type { BilevelProgram } from "../program.ts";
import type { LinearResult } from "../result.ts";
import { search, type Settings, type Work } from "./search.ts";

export interface Job {
  program: BilevelProgram;
  settings: Settings;
}

export type Reply = { ready: true } | { work: Work } | { progress: LinearResult } | {
  result: LinearResult;
} | {
  error: unknown;
};

/** Imported, not spelt as a path, so that `deno pack` finds this file and compiles it. */
export const SEARCH_WORKER: string = import.meta.url;

if (import.meta.main) {
  const port = self as unknown as {
    onmessage(event: MessageEvent<Job>): void;
    postMessage(reply: Reply): void;
  };
  port.onmessage = ({ data: { program, settings } }) => {
    try {
      port.postMessage({
        result: search(
          program,
          settings,
          (progress) => port.postMessage({ progress }),
          (work) => port.postMessage({ work }),
        ),
      });
    } catch (error) {
      port.postMessage({ error });
    }
  };
  // A job sent while HiGHS was loading would have found no listener.
  port.postMessage({ ready: true });
}
