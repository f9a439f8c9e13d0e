import { fileURLToPath } from "node:url";
import { attended } from "../evaluation/notebook.ts";
import { broken, checkKeys, checkNumber, checkObject } from "../input/check.ts";
import { checkSolveOptions } from "../input/check_options.ts";
import type { Settings, Work } from "./exact/search.ts";
import { type Job, type Reply, SEARCH_WORKER } from "./exact/worker.ts";
import { readProgram } from "./files/read.ts";
import type { BilevelProgram } from "./program.ts";
import type { LinearOptions, LinearResult } from "./result.ts";

/**
 * Solves the optimistic bilevel problem in a pair of MPS and auxiliary files. `path` is either of
 * them, and the option `partner` may name the other.
 * It needs Deno, and permission to read their folder.
 *
 * It rejects with a `TypeError` or `RangeError` for a bad option, and with an `Error` for a fault in
 * a file (`path:line: cause`) or a problem that is `infeasible` or `unbounded`.
 *
 * @example
 * ```ts
 * import { solveLinearFile } from "./mod.ts";
 *
 * const result = await solveLinearFile("problems/examples/permits.aux");
 *
 * console.log(result.names.x, result.x); // ["carbon", "water"] [60, 60]
 * console.log(result.leader.value, result.optimal); // 270 true
 * ```
 */
export function solveLinearFile(
  path: string | URL,
  options: LinearOptions = {},
): Promise<LinearResult> {
  return attended(options, (options) => solveWatched(path, options, () => {}), true);
}

/** `watch` is told what the search does while it has no pair. */
export async function solveWatched(
  path: string | URL,
  options: LinearOptions,
  watch: (work: Work) => void,
): Promise<LinearResult> {
  const first = pathOf("path", path);
  const settings = checkOptions(options);
  const partner = options.partner === undefined ? undefined : pathOf("partner", options.partner);
  if (typeof Deno === "undefined") {
    throw new Error("solveLinearFile needs Deno; linearFollower also runs on Node");
  }
  return await searchOnWorker(await readProgram(first, partner), settings, options, watch);
}

function pathOf(field: string, path: string | URL): string {
  if (path instanceof URL ? path.protocol !== "file:" : typeof path !== "string" || path === "") {
    throw new TypeError(
      broken(field, "be the path of a file", path instanceof URL ? path.href : path),
    );
  }
  return path instanceof URL ? fileURLToPath(path) : path;
}

function checkOptions(options: LinearOptions): Settings {
  checkObject("options", options);
  checkKeys("options", options, [
    "seed",
    "maxEvaluations",
    "signal",
    "effort",
    "onProgress",
    "partner",
  ]);
  const { effort = 1, partner: _, ...shared } = options;
  checkSolveOptions(shared);
  checkNumber("effort", effort, 0.01, Infinity);
  options.signal?.throwIfAborted();
  const { seed = crypto.getRandomValues(new Uint32Array(1))[0], maxEvaluations } = options;
  return { seed, effort, maxEvaluations };
}

async function searchOnWorker(
  program: BilevelProgram,
  settings: Settings,
  { signal, onProgress }: LinearOptions,
  watch: (work: Work) => void,
): Promise<LinearResult> {
  signal?.throwIfAborted();
  const { promise, resolve, reject } = Promise.withResolvers<LinearResult>();
  let latest: LinearResult | undefined;
  const abort = () => latest ? resolve(latest) : reject(signal!.reason);
  const worker = new Worker(SEARCH_WORKER, { type: "module" });
  worker.onerror = (event) => {
    event.preventDefault();
    reject(new Error(`the search failed: ${event.message}`));
  };
  worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
    if ("ready" in reply) worker.postMessage({ program, settings } satisfies Job);
    else if ("work" in reply) watch(reply.work);
    else if ("result" in reply) resolve(reply.result);
    else if ("error" in reply) reject(reply.error);
    else {
      const { x, y, feasible, leader, follower } = latest = reply.progress;
      try {
        onProgress?.(structuredClone({ x, y, feasible, leader, follower }));
      } catch (error) {
        reject(error);
      }
    }
  };
  signal?.addEventListener("abort", abort);
  try {
    return await promise;
  } finally {
    signal?.removeEventListener("abort", abort);
    worker.terminate();
  }
}
