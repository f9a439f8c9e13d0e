import { type Cell, cellsOf } from "../../lib/experiment/cell.ts";
import type { RunRecord } from "../../lib/experiment/mod.ts";
import { summariseCell } from "../../lib/experiment/summary.ts";
import { relativeTo } from "../../lib/experiment/verdict.ts";
import { agrees, type Column, HEADINGS, paperRowOf } from "../../lib/report/agreement.ts";
import { formatNumber, readingLabel } from "../../lib/report/format.ts";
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

export function outcomesOf(cell: Cell, published: Published = {}): Outcome[] {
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
  return problem.startsWith("P") ? "P1 to P19" : `SMD, ${options.variant ?? "target-to-rand"}`;
}

export function tally(outcomes: Outcome[]): string {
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
  const readings = [...new Set(cells.map(readingLabel))].join(" and ");
  const slight = differing.filter((outcome) => outcome.isSlight);
  return {
    title: `${readings}: ${tally(all)} cells agree with the paper`,
    columns: ["Rows", ...Object.keys(KINDS)],
    rows: rows.map(({ label, outcomes }) => [
      label,
      ...Object.values(KINDS).map((kind) => tally(outcomes.filter((o) => kind.includes(o.column)))),
    ]),
    note: "Control: the same test between two halves of our own runs. " +
      `Of the ${differing.length} cells that differ, ${slight.length} ` +
      `are within ${100 * SLIGHT}% of the paper's (or ${SLIGHT} near 0).`,
  };
}

/** For each row of the paper, how many of its cells differ from ours. */
export function rowsTable(records: readonly RunRecord[]): Table {
  const rows = cellsOf(records).filter(paperRowOf).map((cell) => {
    const { problem, variant, beta } = paperRowOf(cell)!;
    const outcomes = outcomesOf(cell, paperRowOf(cell));
    const differing = outcomes.filter((outcome) => !outcome.agrees).length;
    const name = variant === "best" ? `${problem} best` : problem;
    return { name, beta, differing, mostly: 2 * differing > outcomes.length };
  });
  const betas = [...new Set(rows.map(({ beta }) => beta))].sort((a, b) => a - b);
  const worst = Map.groupBy(rows.filter((row) => row.mostly), (row) => row.beta);
  const listed = betas.filter((beta) => worst.has(beta)).map((beta) =>
    `at β = ${beta}, ${worst.get(beta)!.map((row) => row.name).join(", ")}`
  );
  return {
    title: "Cells that differ in each row: of 8 at β = 0, and of 9 elsewhere",
    columns: ["Problem", ...betas.map((beta) => `β = ${beta}`)],
    rows: [...Map.groupBy(rows, (row) => row.name)].map(([name, ofCase]) => [
      name,
      ...betas.map((beta) => ofCase.find((row) => row.beta === beta)?.differing ?? null),
    ]),
    note: `More than half differ: ${listed.join("; ") || "in no row"}.`,
  };
}
