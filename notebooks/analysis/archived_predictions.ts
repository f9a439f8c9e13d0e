// A further fit: predicted pairs enter the archive too, and prediction starts at the printed γ = 1.
import { planPaper, type RunRecord, type RunSpec } from "../../lib/experiment/mod.ts";
import type { Column } from "../../lib/report/agreement.ts";
import type { Table } from "../../lib/report/table.ts";
import { SUITES } from "../../problems/mod.ts";
import { outcomesOf, tally } from "./agreement_table.ts";
import { type Change, varied, variedCells } from "./variations.ts";

const CHANGES: Change[] = [{ options: {} }, { options: { archive: "all", gamma: 1 } }];
/** No choice of either reading was made on these seeds. */
const FIRST_SEED = 101;

const isValue = (column: Column) => !column.includes("fe");
const GROUPS: Record<string, (problem: string, column: Column) => boolean> = {
  "Tables I and II: values on P1 to P19": (problem, column) =>
    problem.startsWith("P") && isValue(column),
  "Tables III and IV: their evaluations": (problem, column) =>
    problem.startsWith("P") && !isValue(column),
  "Of those four, P1 and P9 alone": (problem) => problem === "P1" || problem === "P9",
  "Table V: values on SMD": (problem, column) => problem.startsWith("SMD") && isValue(column),
  "Table VI: their evaluations": (problem, column) => problem.startsWith("SMD") && !isValue(column),
};

function planRows(runs: number): RunSpec[] {
  const plan = { reading: "as-run", runs, seed: FIRST_SEED } as const;
  return [
    ...planPaper({ ...plan, problems: SUITES.standard, betas: [0.3, 0.5, 0.8] }),
    ...planPaper({ ...plan, problems: ["smd"], betas: [0.8] }),
  ];
}

/** The runs that `archivedPredictionsTable` needs. */
export function planArchivedPredictions(runs: number): RunSpec[] {
  return CHANGES.flatMap((change) => varied(planRows(runs), change));
}

/** The cells that agree with the paper, without and with predictions in the archive. */
export function archivedPredictionsTable(records: readonly RunRecord[]): Table {
  const columns = CHANGES.map((change) =>
    variedCells(records, planRows(1), change).flatMap(({ cell, row }) =>
      outcomesOf(cell, row).map((outcome) => ({ ...outcome, problem: row.problem }))
    )
  );
  return {
    title: "Cells that agree when predicted pairs are archived too",
    columns: ["Cells", "As run", "With predictions archived, and γ = 1"],
    rows: Object.entries(GROUPS).map((
      [label, has],
    ) => [
      label,
      ...columns.map((outcomes) =>
        tally(outcomes.filter(({ problem, column }) => has(problem, column)))
      ),
    ]),
    note:
      `Seeds from ${FIRST_SEED}. P1 to P19 at β = 0.3, 0.5 and 0.8; SMD at β = 0.8, with both variants. Savings are left out.`,
  };
}
