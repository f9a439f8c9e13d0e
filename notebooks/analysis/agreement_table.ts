import { SUITES } from "../../problems/mod.ts";
import { type Cell, cellsOf } from "../../lib/experiment/cell.ts";
import type { RunRecord } from "../../lib/experiment/mod.ts";
import { summariseCell } from "../../lib/experiment/summary.ts";
import { relativeTo } from "../../lib/experiment/verdict.ts";
import { agrees, type Column, HEADINGS, paperRowOf } from "../../lib/report/agreement.ts";
import { formatNumber } from "../../lib/report/format.ts";
import type { Table } from "../../lib/report/table.ts";

const COLUMNS = Object.keys(HEADINGS) as Column[];
const SLIGHT = 0.01;

const KINDS: Record<string, Column[]> = {
  "Leader's value": ["ulMedian", "ulMean"],
  "Follower's value": ["llMedian", "llMean"],
  "Leader FE": ["ulfeMedian", "ulfeMean"],
  "Follower FE": ["llfeMedian", "llfeMean"],
  "Savings": ["llSavingsPercent"],
  "All": COLUMNS,
};

type Published = Partial<Record<Column, number | null>>;
interface Outcome {
  column: Column;
  agrees: boolean;
  isSlight: boolean;
}

function outcomesOf(cell: Cell, published: Published = {}): Outcome[] {
  const ours = summariseCell(cell);
  return COLUMNS.flatMap((column) => {
    const printed = published[column] ?? null;
    if (printed === null || (column === "llSavingsPercent" && !cell.baseline)) return [];
    const isSlight = relativeTo(printed, Math.abs(ours[column]! - printed)) <= SLIGHT;
    return [{ column, agrees: agrees(cell, column, printed), isSlight }];
  });
}

/** One half of a cell's runs, tested against the other half as if that were the paper. */
function controlOf(cell: Cell): Outcome[] {
  if (cell.runs.length < 2) return [];
  const [first, second] = [0, 1].map((parity) => {
    const half = (runs: RunRecord[]) => runs.filter((_, i) => i % 2 === parity);
    return { ...cell, runs: half(cell.runs), baseline: cell.baseline && half(cell.baseline) };
  });
  return outcomesOf(first, summariseCell(second));
}

function groupOf({ problem, options }: Cell): string {
  if (SUITES.standard.includes(problem)) return "P1 to P19";
  if (problem === "SMD6") return "SMD6, both variants";
  return `SMD1 to SMD5, ${options.variant ?? "target-to-rand"}`;
}

function tally(outcomes: Outcome[]): string {
  const count = outcomes.filter((outcome) => outcome.agrees).length;
  return `${formatNumber(count)} of ${formatNumber(outcomes.length)}`;
}

/** How many of the paper's cells our runs agree with, and how many a perfect copy would. */
export function agreementTable(records: readonly RunRecord[]): Table {
  const cells = cellsOf(records).filter(paperRowOf);
  const groups = [...Map.groupBy(cells, groupOf)].map(([label, cells]) => {
    return { label, outcomes: cells.flatMap((cell) => outcomesOf(cell, paperRowOf(cell))) };
  });
  const all = groups.flatMap(({ outcomes }) => outcomes);
  const differing = all.filter((outcome) => !outcome.agrees);
  const rows = [
    ...groups,
    { label: "All", outcomes: all },
    { label: "Control", outcomes: cells.flatMap(controlOf) },
  ];
  return {
    title: `${tally(all)} cells agree with the paper`,
    columns: ["Rows", ...Object.keys(KINDS)],
    rows: rows.map(({ label, outcomes }) => [
      label,
      ...Object.values(KINDS).map((kind) => tally(outcomes.filter((o) => kind.includes(o.column)))),
    ]),
    note: "Control: the same test between two halves of our own runs. " +
      `Of the ${differing.length} cells that differ, ${
        differing.filter((o) => o.isSlight).length
      } ` +
      `are within ${100 * SLIGHT}% of the paper's (or ${SLIGHT} near 0).`,
  };
}
