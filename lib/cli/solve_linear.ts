// `deno task solve` on a linear problem in files.
import type { Work } from "../linear/exact/search.ts";
import { counted } from "../report/format.ts";
import { linearRows, precise, statusText } from "../report/result_text.ts";
import type { Progress } from "../result.ts";
import { decimalOf } from "./arguments.ts";
import { onInterrupt, print } from "./command.ts";
import { budgetOf, type OptionFlags, seedOf, TIMED_OUT } from "./solve_options.ts";
import { answerJson, labelled } from "./solve_output.ts";
import { reportLinear, type ReportRequest } from "./solve_report.ts";
import { StatusLine } from "./status_line.ts";

const REDRAW_MS = 100;

export function isLinearFile(path: string): boolean {
  return /\.(aux|mps|txt)(\.gz)?$/i.test(path);
}

export async function solveLinear(
  [path, partner]: readonly string[],
  { seed, budget, effort, ...others }: OptionFlags,
  isJson: boolean,
  { timeoutMs, report }: { timeoutMs?: number; report?: ReportRequest },
): Promise<void> {
  const [other] = Object.keys(others);
  if (other) throw new TypeError(`--${other} is for a module, not for a linear problem in files`);
  const options = {
    ...seed !== undefined && { seed: seedOf(seed) },
    ...budget !== undefined && { maxEvaluations: budgetOf(budget) },
    ...effort !== undefined && { effort: decimalOf("--effort", effort) as number },
  };
  // `deno run` would fetch HiGHS for all if it could read this path.
  const { solveWatched }: typeof import("../linear/solve_linear.ts") = await import(
    new URL("../linear/solve_linear.ts", import.meta.url).href
  );
  const interrupt = onInterrupt("interrupted");
  const signal = AbortSignal.any([interrupt, ...timeoutMs ? [AbortSignal.timeout(timeoutMs)] : []]);
  const status = new StatusLine();
  const began = performance.now();
  let best: Progress | undefined;
  let work: Work | undefined;
  const redraw = setInterval(() => {
    const used = {
      leader: best?.leader.evaluations ?? work?.leader ?? 0,
      follower: best?.follower.evaluations ?? work?.follower ?? 0,
    };
    status.update(
      statusText((performance.now() - began) / 1000, used, best) + (best ? "" : `; ${doing(work)}`),
    );
  }, REDRAW_MS);
  const onProgress = (progress: Progress) => void (best = progress);
  const pair = await solveWatched(
    path,
    { ...options, partner, signal, onProgress },
    (latest) => work = latest,
  )
    .catch((cause) => {
      throw cause === signal.reason && !interrupt.aborted
        ? new Error(`${TIMED_OUT}; ${doing(work)}`, { cause })
        : cause;
    })
    .finally(() => {
      clearInterval(redraw);
      status.finish();
    });
  print(isJson ? answerJson({ pair }) : labelled(linearRows(pair, budget !== undefined)));
  if (report) await reportLinear(report, [path, partner], pair, signal);
  interrupt.throwIfAborted();
}

/** What a search is at while it has no pair. */
function doing(work?: Work): string {
  if (!work) return "reading the files and solving the relaxation";
  const bound = Number.isFinite(work.bound) ? `, bound ${precise(work.bound)}` : "";
  return `seeking an x with a response (${counted(work.nodes, "node")}${bound})`;
}
