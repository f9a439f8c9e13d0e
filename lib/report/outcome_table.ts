import { type RunRecord, summarise, type SummaryRow } from "../experiment/mod.ts";
import { shown } from "./display.ts";
import { counted } from "./format.ts";
import type { Table, TableCell } from "./table.ts";

/** Such as "nested-de, variant best, beta 0.3". */
export function settingsLabel({ method, options }: Pick<SummaryRow, "method" | "options">): string {
  const given = Object.entries(options).filter(([name, value]) =>
    name !== "method" && value !== undefined
  );
  const words = given.map(([name, value]) => `${name} ${JSON.stringify(value).replace(/"/g, "")}`);
  return [method, ...words].join(", ");
}

/** Empties each first cell that repeats the one above, which makes the rows a group. */
export function grouped(rows: readonly (readonly TableCell[])[]): TableCell[][] {
  return rows.map(([first, ...rest], i) => [first === rows[i - 1]?.[0] ? null : first, ...rest]);
}

/**
 * How often each problem was solved, how often the answer was false, and at what cost.
 *
 * @example
 * ```ts
 * import { planPaper, runExperiment } from "../experiment/mod.ts";
 * import { outcomeTable, show } from "./mod.ts";
 *
 * await show(outcomeTable(await runExperiment(planPaper({ problems: ["P14"], runs: 1 }))));
 * ```
 */
export function outcomeTable(records: readonly RunRecord[]): Table {
  const rows = summarise(records);
  const labels = rows.map(settingsLabel);
  const alike = new Set(labels).size === 1;
  const judged = rows.filter((row) => row.optimum !== null);
  const total = (field: "runs" | "solved" | "false", over = rows) =>
    over.reduce((sum, row) => sum + (row[field] ?? 0), 0);
  const tally = judged.length > 0
    ? `${total("solved")} of ${total("runs", judged)} runs solved`
    : counted(total("runs"), "run");
  // Without an optimum there is no error, and the value itself is the result.
  const showsValues = judged.length < rows.length;
  return shown({
    title: `${alike ? `${labels[0]}: ` : ""}${tally}, ${total("false")} false`,
    columns: [
      ...alike ? ["Problem"] : ["Problem", "Settings"],
      ...["Runs", "Solved", "False", "Error", "Gap", "Worst gap", "Leader FE", "Follower FE"],
      ...showsValues ? ["Feasible", "Leader value"] : [],
    ],
    rows: grouped(rows.map((row, i) => [
      ...alike ? [row.problem] : [row.problem, labels[i]],
      ...[row.runs, row.solved, row.false, row.errorMedian],
      // A follower that is only a solver cannot be checked.
      ...[row.gapMedian, row.gapMax].map((gap) => Number.isNaN(gap) ? null : gap),
      ...[row.ulfeMedian, row.llfeMedian],
      ...showsValues ? [row.feasible, row.ulMedian] : [],
    ])),
    note: "Error, gap and function evaluations (FE) are medians. " +
      "The gap is how much better the follower could do." +
      (showsValues ? " The value is a median too. Solved and error need a known optimum." : ""),
  });
}
