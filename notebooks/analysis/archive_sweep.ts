// How many archived responses start a follower solve: the fit that chose five.
import { planPaper, type RunRecord, type RunSpec } from "../../lib/experiment/mod.ts";
import { mean } from "../../lib/experiment/statistics.ts";
import { summariseCell } from "../../lib/experiment/summary.ts";
import type { Table } from "../../lib/report/table.ts";
import { varied, variedCells } from "./variations.ts";

const COUNTS = [0, 1, 2, 3, 4, 5, 6, 8];

function planRows(runs: number): RunSpec[] {
  return planPaper({ problems: ["smd"], reading: "as-run", betas: [0], runs });
}

/** The runs that `archiveSweepTable` needs. */
export function planArchiveSweep(runs: number): RunSpec[] {
  return COUNTS.flatMap((archivedResponses) =>
    varied(planRows(runs), { options: { archivedResponses } })
  );
}

/** The cost of one follower solve against the paper's, for each number of archived responses. */
export function archiveSweepTable(records: readonly RunRecord[]): Table {
  const cost = (row: { llfeMedian: number; ulfeMedian: number }) => row.llfeMedian / row.ulfeMedian;
  const errors = COUNTS.map((archivedResponses) =>
    variedCells(records, planRows(1), { options: { archivedResponses } })
      .map(({ cell, row }) => 100 * (cost(summariseCell(cell)) / cost(row) - 1))
  );
  const line = (label: string, figure: (errors: number[]) => number) => {
    return [label, ...errors.map((ofCount) => Math.round(figure(ofCount)) + 0)];
  };
  return {
    title: "Error in the cost of a follower solve (%), by the number of archived responses",
    columns: ["Over the 12 SMD rows at β = 0", ...COUNTS.map(String)],
    rows: [
      line("Mean size", (errors) => mean(errors.map(Math.abs))),
      line("Lowest", (errors) => Math.min(...errors)),
      line("Highest", (errors) => Math.max(...errors)),
    ],
    note: "The cost is the median LLFE over the median ULFE. Above 0, ours costs more.",
  };
}
