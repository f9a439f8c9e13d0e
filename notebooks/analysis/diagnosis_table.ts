import { getProblem, PAPER_ROWS } from "../../problems/mod.ts";
import { cellsOf } from "../../lib/experiment/cell.ts";
import type { RunRecord } from "../../lib/experiment/mod.ts";
import { summariseCell } from "../../lib/experiment/summary.ts";
import { NESTED_DE_DEFAULTS } from "../../lib/nested_de/options.ts";
import { grouped } from "../../lib/report/outcome_table.ts";
import type { Table, TableCell } from "../../lib/report/table.ts";

/** Other forms of a problem, which are held against that problem's rows. */
const PAPER_NAMES: Record<string, string> = { "P19-slack": "P19", "SMD6-p3q3r2": "SMD6" };

function endsOnBound({ problem, y }: RunRecord): boolean {
  const { follower: { bounds }, optimum } = getProblem(problem);
  return y.some((value, j) => bounds[j].includes(value) && value !== optimum.y[j]);
}

/** Signs of what went wrong in runs of the paper's method, with the paper's nearest row beside. */
export function diagnosisTable(title: string, records: readonly RunRecord[]): Table {
  const showsStuck = records.some(endsOnBound);
  const byProblem = [...Map.groupBy(records, (run) => run.problem).values()].flat();
  const rows = cellsOf(byProblem).map((cell): TableCell[] => {
    const { problem, runs, options: { method: _, beta: __, variant: ___, ...changes } } = cell;
    const ours = summariseCell(cell);
    const theirs = PAPER_ROWS.find((row) =>
      row.problem === (PAPER_NAMES[problem] ?? problem) && row.beta === ours.beta &&
      (row.variant === NESTED_DE_DEFAULTS.variant) === (ours.variant === NESTED_DE_DEFAULTS.variant)
    );
    const beside = (read: (row: typeof ours | NonNullable<typeof theirs>) => number) =>
      theirs ? { ours: read(ours), theirs: read(theirs), differs: false } : read(ours);
    return [
      problem,
      [ours.variant, ...Object.entries(changes).map((change) => change.join(" "))].join(", "),
      ours.beta,
      beside((row) => row.ulMedian),
      beside((row) => row.ulfeMedian),
      beside((row) => Math.round(row.llfeMedian / row.ulfeMedian)),
      ours.gapMedian,
      runs.length,
      ...showsStuck ? [runs.filter(endsOnBound).length] : [],
    ];
  });
  return {
    title,
    columns: [
      "Problem",
      "Settings",
      "β",
      "UL",
      "ULFE",
      "LLFE / ULFE",
      "Gap",
      "Runs",
      ...showsStuck ? ["Stuck"] : [],
    ],
    rows: grouped(rows),
    note: "Medians: ours (the paper's). Gap: how much better the follower could do." +
      (showsStuck ? " Stuck: runs whose y ends on a bound where the optimum's is not." : ""),
  };
}
