// `deno task solve` on a linear problem in files.
import type { Work } from "../linear/exact/search.ts";
import type { LinearResult } from "../linear/result.ts";
import { counted, formatNumber } from "../report/format.ts";
import type { Progress } from "../result.ts";
import { decimalOf } from "./arguments.ts";
import { onInterrupt, print } from "./command.ts";
import { budgetOf, type OptionFlags, seedOf, TIMED_OUT } from "./solve_options.ts";
import { answerJson, columnsText, figure, labelled, statusText, STOPS } from "./solve_output.ts";
import { StatusLine } from "./status_line.ts";

const REDRAW_MS = 100;
const VERBS = { min: "minimises", max: "maximises" };

export function isLinearFile(path: string): boolean {
  return /\.(aux|mps|txt)(\.gz)?$/i.test(path);
}

export async function solveLinear(
  [path, partner]: readonly string[],
  { seed, budget, effort, ...others }: OptionFlags,
  isJson: boolean,
  timeoutMs?: number,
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
  print(isJson ? answerJson({ pair }) : linearText(pair, budget !== undefined));
  interrupt.throwIfAborted();
}

/** What a search is at while it has no pair. */
function doing(work?: Work): string {
  if (!work) return "reading the files and solving the relaxation";
  const bound = Number.isFinite(work.bound) ? `, bound ${figure(work.bound)}` : "";
  return `seeking an x with a response (${counted(work.nodes, "node")}${bound})`;
}

function linearText(result: LinearResult, hasBudget: boolean): string {
  const { names, bound, gap, stop, senses, warnings = [] } = result;
  const ending = stop === "budget" && !hasBudget
    ? "stopped at its limit of work; --effort buys more"
    : STOPS[stop];
  return labelled([
    ["x", columnsText(names.x, result.x)],
    ["y", columnsText(names.y, result.y)],
    ["sense", `the leader ${VERBS[senses.leader]}, the follower ${VERBS[senses.follower]}`],
    ["feasible", result.feasible ? "yes" : "NO"],
    [
      "leader",
      `${figure(result.leader.value)} (${result.optimal ? "optimal" : "not proved optimal"})`,
    ],
    ["bound", bound === null ? "none is known" : figure(bound)],
    ["gap", gap !== null && `${formatNumber(100 * gap)}%`],
    ["follower", `${figure(result.follower.value)} (its best at this x)`],
    ["run", `${ending} (${result.method}, ${counted(result.nodes, "node")})`],
    ...warnings.map((warning): [string, string] => ["warning", warning]),
  ]);
}
