import { PAPER_BEST_KNOWN, SUITES } from "../../problems/mod.ts";
import { paperName } from "../../problems/suites/as_run.ts";
import { type Cell, cellsOf } from "../experiment/cell.ts";
import type { RunRecord, RunSpec } from "../experiment/mod.ts";
import { summariseCell } from "../experiment/summary.ts";
import { checkChoice } from "../input/check.ts";
import { NESTED_DE_DEFAULTS } from "../input/nested_de_settings.ts";
import { agrees, type Column, HEADINGS, MIN_RUNS_TO_COMPARE, paperRowOf } from "./agreement.ts";
import { shown } from "./display.ts";
import { counted, readingLabel } from "./format.ts";
import { grouped } from "./outcome_table.ts";
import type { Table, TableCell } from "./table.ts";

/** The number of one of the paper's tables. */
export type TableNumber = "I" | "II" | "III" | "IV" | "V" | "VI";

const QUALITY: Column[] = ["ulMedian", "ulMean", "llMedian", "llMean"];
const COST: Column[] = ["ulfeMedian", "ulfeMean", "llfeMedian", "llfeMean", "llSavingsPercent"];

const LAYOUTS: Record<TableNumber, { problems: readonly string[]; columns: Column[] }> = {
  I: { problems: SUITES.standard.slice(0, 12), columns: QUALITY },
  II: { problems: SUITES.standard.slice(12), columns: QUALITY },
  III: { problems: SUITES.standard.slice(0, 11), columns: COST },
  IV: { problems: SUITES.standard.slice(11), columns: COST },
  V: { problems: SUITES.smd, columns: QUALITY },
  VI: { problems: SUITES.smd, columns: COST },
};

export const TABLE_NUMBERS = Object.keys(LAYOUTS) as TableNumber[];

/** Whether a run has a place in the paper's tables. */
export function fitsPaperTables({ problem, options }: RunSpec): boolean {
  return options.method === "nested-de" && paperName(problem) !== undefined;
}

/** Our figures in some columns, each with the paper's where there is one. */
function figuresOf(
  cell: Cell,
  columns: readonly Column[],
  published = paperRowOf(cell),
): TableCell[] {
  const row = summariseCell(cell);
  return columns.map((column) => {
    const [ours, theirs = null] = [row[column], published?.[column]];
    if (ours === null || theirs === null) return ours;
    const differs = row.runs >= MIN_RUNS_TO_COMPARE && !agrees(cell, column, theirs);
    return { ours, theirs, differs };
  });
}

/**
 * One of the paper's Tables I to VI, from our runs, with the published figures in brackets. From
 * 10 runs a row, an asterisk marks each figure that differs by more than chance and rounding.
 *
 * @example
 * ```ts
 * import { planPaper, runExperiment } from "../experiment/mod.ts";
 * import { paperTable, show } from "./mod.ts";
 *
 * await show(paperTable("IV", await runExperiment(planPaper({ problems: ["P13"], runs: 1 }))));
 * ```
 */
export function paperTable(number: TableNumber, records: readonly RunRecord[]): Table {
  const { problems, columns } = LAYOUTS[checkChoice("number", number, TABLE_NUMBERS)];
  const cells = cellsOf(
    records.filter((run) => fitsPaperTables(run) && problems.includes(paperName(run.problem)!)),
  );
  const variants = cells.map((cell) => cell.options.variant ?? NESTED_DE_DEFAULTS.variant);
  const oneVariant = new Set(variants).size === 1;
  const readings = cells.map(readingLabel);
  const oneReading = new Set(readings).size === 1;
  const hasBestKnown = number === "I" || number === "II";
  const rows = cells.map((cell, i) => {
    const { leader, follower } = PAPER_BEST_KNOWN[paperName(cell.problem)!];
    const opensGroup = cell.problem !== cells[i - 1]?.problem;
    return [
      cell.problem,
      ...oneReading ? [] : [readings[i]],
      ...oneVariant ? [] : [variants[i]],
      cell.options.beta ?? NESTED_DE_DEFAULTS.beta,
      ...figuresOf(cell, columns),
      ...!hasBestKnown ? [] : opensGroup ? [leader, follower] : [null, null],
    ];
  });
  const subject = columns === QUALITY ? "Objective values" : "Function evaluations (FE)";
  const runs = [...new Set(cells.map((cell) => cell.runs.length))];
  const marked = runs.some((count) => count >= MIN_RUNS_TO_COMPARE);
  return shown({
    title: [
      `Table ${number}. ${subject}`,
      `${problems[0]} to ${problems.at(-1)}`,
      ...oneReading ? [readings[0]] : [],
      ...oneVariant ? [variants[0]] : [],
      ...runs.length === 1 ? [counted(runs[0], "run")] : [],
    ].join(", "),
    columns: [
      "Problem",
      ...oneReading ? [] : ["Reading"],
      ...oneVariant ? [] : ["Variant"],
      "β",
      ...columns.map((column) => HEADINGS[column]),
      ...hasBestKnown ? ["UL BKS", "LL BKS"] : [],
    ],
    rows: grouped(rows),
    note: `Ours (the paper's)${marked ? "; * they differ" : ""}. UL: leader. LL: follower.` +
      (hasBestKnown ? " BKS: the paper's best known solution." : "") +
      (columns === COST ? " %LLSav: median LLFE saved against β = 0." : ""),
  });
}
