// The flags and the output that the benchmarks of solution quality share.
import { broken, checkChoice, checkNumber } from "../../lib/input/check.ts";
import { type Arguments, listOf, numberOf, workersOf } from "../../lib/cli/arguments.ts";
import { print } from "../../lib/cli/command.ts";
import { formatNumber } from "../../lib/report/format.ts";
import { type Table, toMarkdown, toText } from "../../lib/report/table.ts";
import { SavedRuns } from "./saved_runs.ts";

const MAX_SEEDS = 1000;
const DEFAULT_CAP = 120;

export const SHARED_VALUES = ["seeds", "problems", "saved", "cap", "workers"] as const;

export function sharedHelp(seeds: string): string {
  return `  --seeds LIST      Such as 1-5 or 1,4,9 (${seeds})
  --saved FILE      Keep each run there, and reuse it. Ours are reused until the source changes
  --cap SECONDS     Abort a run of ours after this long (${DEFAULT_CAP})
  --workers N       Runs at a time (one for each core)
  --markdown        Print the tables as Markdown`;
}

export function seedsOf(text: string): number[] {
  const seeds = listOf("--seeds", text).flatMap((item) => {
    const [, first, last = first] = /^(\d{1,9})(?:-(\d{1,9}))?$/.exec(item) ?? [];
    const length = Number(last) - Number(first) + 1;
    if (!(length >= 1 && length <= MAX_SEEDS)) {
      const rule = `list whole numbers, or ranges of at most ${MAX_SEEDS} such as 1-5`;
      throw new RangeError(broken("--seeds", rule, item));
    }
    return Array.from({ length }, (_, i) => Number(first) + i);
  });
  return [...new Set(seeds)];
}

/** The listed choices in their own order, or all of them if the flag is absent. */
export function chosen<T extends string>(
  flag: string,
  text: string | undefined,
  choices: readonly T[],
): T[] {
  const items = text && listOf(flag, text).map((item) => checkChoice(flag, item, choices));
  return choices.filter((choice) => !items || items.includes(choice));
}

export function sharedSettings(
  { values, switches }: Arguments<typeof SHARED_VALUES[number], "markdown">,
  seeds: string,
) {
  return {
    seeds: seedsOf(values.seeds ?? seeds),
    cap: checkNumber("--cap", numberOf(values.cap ?? `${DEFAULT_CAP}`), 0.001, 1e6),
    workers: workersOf(values.workers),
    saved: new SavedRuns(values.saved),
    show(table: Table): void {
      if (table.rows.length > 0) print(`${(switches.markdown ? toMarkdown : toText)(table)}\n`);
    },
  };
}

export type Settings = ReturnType<typeof sharedSettings>;

export function count<T>(items: readonly T[], holds: (item: T) => boolean): number {
  return items.filter(holds).length;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** Such as "19 of 22 (86.4%)". */
export function outOf(part: number, whole: number): string {
  return `${part} of ${whole} (${(100 * part / whole).toFixed(1)}%)`;
}

export type TargetRow = [figure: string, measured: string, target: string, verdict: string];

export function shareAtLeast(
  figure: string,
  part: number,
  whole: number,
  percent: number,
): TargetRow {
  const isMet = 100 * part >= percent * whole;
  return [figure, outOf(part, whole), `at least ${percent}%`, isMet ? "met" : "MISSED"];
}

export function atMost(figure: string, value: number, limit: number): TargetRow {
  const verdict = value <= limit ? "met" : "MISSED";
  return [figure, formatNumber(value), `at most ${formatNumber(limit)}`, verdict];
}

export function targetsTable(rows: readonly TargetRow[]): Table {
  return { title: "Targets", columns: ["Figure", "Measured", "Target", "Verdict"], rows };
}
