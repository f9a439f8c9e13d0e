// `--report`. What it needs is loaded by computed paths, as `deno run` would otherwise fetch Plot and HiGHS for all.
import { explain, MAX_SOLVES } from "../explain/explain.ts";
import { broken } from "../input/check.ts";
import type { LinearResult } from "../linear/result.ts";
import { oneLine } from "../report/escape.ts";
import type { PageOptions } from "../report/page.ts";
import type { Outcome } from "../report/parts.ts";
import { dirname, normalize } from "../std.ts";
import { wholeNumberOf } from "./arguments.ts";

export interface ReportRequest {
  path: string;
  solves?: number;
}

const load = <Module>(path: string): Promise<Module> => import(new URL(path, import.meta.url).href);

/** Checked before the run, so that a slip costs no solve. */
export async function reportRequest(
  path?: string,
  solves?: string,
  journal?: string,
): Promise<ReportRequest | undefined> {
  if (path === undefined) {
    if (solves !== undefined) {
      throw new TypeError(broken("--report-solves", "come with --report", solves));
    }
    return undefined;
  }
  if (!/\.html?$/i.test(path) || normalize(path) === normalize(journal ?? "")) {
    throw new TypeError(broken("--report", "be a file of its own whose name ends in .html", path));
  }
  const [folder, file] = await Promise.all(
    [dirname(path), path].map((place) => Deno.stat(place).catch(() => undefined)),
  );
  if (!folder?.isDirectory || file?.isDirectory) {
    throw new Error(broken("--report", "be a file in a folder that exists", path));
  }
  return {
    path,
    solves: solves === undefined
      ? undefined
      : wholeNumberOf("--report-solves", solves, 0, MAX_SOLVES),
  };
}

export async function writeReport(
  { path }: ReportRequest,
  result: Outcome,
  options: PageOptions,
): Promise<void> {
  const { reportPage } = await load<{ reportPage(result: Outcome, options: PageOptions): string }>(
    "../report/page.ts",
  );
  await Deno.writeTextFile(path, reportPage(result, options));
  console.error("%s", `solve: wrote ${oneLine(path)}`);
}

export async function reportLinear(
  report: ReportRequest,
  [path, partner]: readonly string[],
  result: LinearResult,
  signal: AbortSignal,
): Promise<void> {
  const { readProgram } = await load<typeof import("../linear/files/read.ts")>(
    "../linear/files/read.ts",
  );
  const { statedProblem } = await load<typeof import("../linear/stated_problem.ts")>(
    "../linear/stated_problem.ts",
  );
  const explained = async () =>
    await explain(statedProblem(await readProgram(path, partner)), result, {
      solves: report.solves,
      signal,
    });
  const explanation = signal.aborted
    ? undefined
    : await explained().catch((error) =>
      void console.error("%s", `solve: the report has no sweeps: ${oneLine(error.message)}`)
    );
  await writeReport(report, result, { title: path, explanation });
}
