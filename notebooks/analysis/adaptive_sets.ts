// The suites on which the adaptive method is measured, and the table of its runs on each.
import { SUITES } from "../../problems/mod.ts";
import { type RunRecord, summarise, type SummaryRow } from "../../lib/experiment/mod.ts";
import { formatNumber } from "../../lib/report/format.ts";
import type { Table } from "../../lib/report/table.ts";

// deno-fmt-ignore
export const SETS = [
  "smd", "smd-hard", "standard", "tp", "smd-20", "twisted", "linear", "quadratic", "nonconvex",
  "integer", "pessimistic", "rescaled", "rounded",
] as const;

export const PROBLEMS: readonly string[] = SETS.flatMap((suite) => SUITES[suite]);

/** One row for each suite that `records` cover. */
export function setsTable(records: readonly RunRecord[]): Table {
  const summaries = summarise(records);
  return {
    title: "The adaptive method on each suite",
    columns: ["Suite", "Solved", "Fewest", "False", "Leader FE", "Follower FE"],
    rows: SETS.flatMap((suite) => {
      const own = summaries.filter((row) => SUITES[suite].includes(row.problem));
      return own.length > 0 ? [[suite, ...figuresOf(own)]] : [];
    }),
    note:
      "Fewest: the runs solved on the hardest problem. Function evaluations (FE): the range of the problems' medians.",
  };
}

function figuresOf(rows: readonly SummaryRow[]): (string | number)[] {
  const all = (field: "runs" | "solved" | "false" | "ulfeMedian" | "llfeMedian") =>
    rows.map((row) => row[field] ?? 0);
  const sum = (values: number[]) => values.reduce((a, b) => a + b);
  const range = (values: number[]) =>
    [Math.min(...values), Math.max(...values)].map(Math.round).map((end) => formatNumber(end))
      .join(" to ");
  return [
    `${sum(all("solved"))} of ${sum(all("runs"))}`,
    `${Math.min(...all("solved"))} of ${rows[0].runs}`,
    sum(all("false")),
    range(all("ulfeMedian")),
    range(all("llfeMedian")),
  ];
}
