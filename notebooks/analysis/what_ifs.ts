// Guesses at what the paper's authors ran that no option of `solve` expresses, each tried on all
// the rows at β = 0 that it can affect.
import { type Problem, solve } from "../../mod.ts";
import { getProblem, PAPER_ROWS, type PaperRow, type TestLevel } from "../../problems/mod.ts";
import type { ExperimentOptions } from "../../lib/experiment/mod.ts";
import { median } from "../../lib/experiment/statistics.ts";
import { METHOD_VERSIONS } from "../../lib/method_versions.ts";
import { Random } from "../../lib/numerics/random.ts";
import { OtherFollower } from "./other_follower.ts";

const WHAT_IFS = ["wider boxes", "other follower"] as const;

/** A guess on one of the paper's rows. */
export interface WhatIf extends Pick<PaperRow, "problem" | "variant"> {
  whatIf: typeof WHAT_IFS[number];
  runs: number;
}

export type Medians = Pick<PaperRow, "ulMedian" | "llMedian" | "ulfeMedian" | "llfeMedian">;
export type WhatIfRow = WhatIf & Medians;

const FORMAT = 1;
const WIDENING = 5;

/** The variables whose upper bound we chose, because the problem's source gives none. */
const OUR_BOUNDS: Record<string, RegExp> = {
  ...Object.fromEntries([3, 4, 6, 7, 8, 9, 11, 12, 13, 14, 18, 19].map((n) => [`P${n}`, /[xy]/])),
  P2: /x1/,
  P10: /x/,
  P16: /y/,
  P17: /y/,
};

function widened(name: string): Problem {
  const { leader, follower } = getProblem(name);
  const widen = (level: TestLevel, letter: string) => {
    const bounds = level.bounds.map(([low, high], j) => {
      return [low, OUR_BOUNDS[name].test(letter + (j + 1)) ? low + WIDENING * (high - low) : high];
    });
    return { ...level, bounds };
  };
  return { leader: widen(leader, "x"), follower: widen(follower, "y") };
}

async function runOnce({ whatIf, problem, variant }: WhatIf, seed: number): Promise<number[]> {
  const { leader, follower } = getProblem(problem);
  const other = whatIf === "other follower"
    ? new OtherFollower(follower, variant, new Random(`follower ${seed}`))
    : undefined;
  const result = await solve(
    other
      ? { leader, follower: { ...follower, respond: (x) => other.respond(x) } }
      : widened(problem),
    { method: "nested-de", variant, beta: 0, seed },
  );
  const { evaluations } = other ?? result.follower;
  return [result.leader.value, result.follower.value, result.leader.evaluations, evaluations];
}

/** The medians over seeds 1 to `runs`. */
export async function runWhatIf({ whatIf, problem, variant, runs }: WhatIf): Promise<WhatIfRow> {
  const spec = { whatIf, problem, variant, runs };
  const results: number[][] = [];
  for (let seed = 1; seed <= runs; seed++) results.push(await runOnce(spec, seed));
  const [ulMedian, llMedian, ulfeMedian, llfeMedian] = results[0]
    .map((_, j) => median(results.map((figures) => figures[j])));
  return { ...spec, ulMedian, llMedian, ulfeMedian, llfeMedian };
}

/** The rows that a file holds. It is only a cache: one of another version holds none. */
export async function readWhatIfs(file: string): Promise<WhatIfRow[]> {
  try {
    const { format, version, rows } = JSON.parse(await Deno.readTextFile(file));
    return format === FORMAT && version === METHOD_VERSIONS["nested-de"] ? rows : [];
  } catch (cause) {
    if (cause instanceof Deno.errors.NotFound) return [];
    throw new Error(`${file}: ${(cause as Error).message}`, { cause });
  }
}

/** Every guess on every row that it affects, taken from `file` or computed and added to it. */
export async function runWhatIfs(
  runs: number,
  { file, recompute, onProgress }: ExperimentOptions & { file: string },
): Promise<WhatIfRow[]> {
  const wanted = WHAT_IFS.flatMap((whatIf) =>
    PAPER_ROWS
      .filter(({ beta, problem }) =>
        beta === 0 && (whatIf !== "wider boxes" || OUR_BOUNDS[problem])
      )
      .map(({ problem, variant }) => ({ whatIf, problem, variant, runs }))
  );
  const keyOf = (row: WhatIf) => [row.whatIf, row.problem, row.variant, row.runs].join();
  const known = new Map((await readWhatIfs(file)).map((row) => [keyOf(row), row]));
  const missing = wanted.filter((spec) => recompute || !known.has(keyOf(spec)));
  const [total, reused] = [runs * missing.length, runs * (wanted.length - missing.length)];
  const start = performance.now();
  onProgress?.({ done: 0, total, reused, seconds: 0 });
  for (const [i, spec] of missing.entries()) {
    known.set(keyOf(spec), await runWhatIf(spec));
    const saved = {
      format: FORMAT,
      version: METHOD_VERSIONS["nested-de"],
      rows: [...known.values()],
    };
    await Deno.writeTextFile(`${file}.new`, JSON.stringify(saved, null, 1) + "\n");
    await Deno.rename(`${file}.new`, file);
    const seconds = (performance.now() - start) / 1000;
    onProgress?.({ done: runs * (i + 1), total, reused, seconds });
  }
  return wanted.map((spec) => known.get(keyOf(spec))!);
}
