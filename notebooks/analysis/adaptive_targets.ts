// What the adaptive method is meant to reach, and the table that holds runs against it.
import { SUITES } from "../../problems/mod.ts";
import { type RunRecord, summarise, type SummaryRow } from "../../lib/experiment/mod.ts";
import { formatNumber } from "../../lib/report/format.ts";
import type { Table } from "../../lib/report/table.ts";

interface Target {
  label: string;
  problems: readonly string[];
  /** Out of 30 runs, on each problem. */
  solved?: number;
  /** The most for any problem's median. */
  leader?: number;
  follower?: number;
}

const TARGETS: Target[] = [
  { label: "SMD1-6", problems: SUITES.smd, solved: 29, leader: 600, follower: 10_000 },
  { label: "SMD7-12", problems: SUITES["smd-hard"], solved: 27, follower: 100_000 },
  {
    label: "P1-P19, TP1-TP8",
    problems: [...SUITES.standard, ...SUITES.tp.slice(0, 8)],
    solved: 29,
    follower: 3000,
  },
  { label: "TP9, TP10", problems: SUITES.tp.slice(8), solved: 29 },
  { label: "SMD1-6, 20 variables", problems: SUITES["smd-20"], solved: 27, follower: 40_000 },
  { label: "Twisted SMD1-8", problems: SUITES.twisted, solved: 27 },
];

const OTHER_SUITES = [
  "linear",
  "quadratic",
  "nonconvex",
  "integer",
  "pessimistic",
  "rescaled",
  "rounded",
] as const;

/** The problems that have a target, and the others. */
export const TARGET_PROBLEMS: readonly string[] = TARGETS.flatMap(({ problems }) => problems);
export const OTHER_PROBLEMS: readonly string[] = OTHER_SUITES.flatMap((suite) => SUITES[suite]);

/** One row for each set of problems that `records` cover, with its worst problem in each column. */
export function targetsTable(records: readonly RunRecord[]): Table {
  const summaries = summarise(records);
  const others = OTHER_SUITES.map((label): Target => ({ label, problems: SUITES[label] }));
  const rows = [...TARGETS, ...others].flatMap((target) => {
    const own = summaries.filter((row) => target.problems.includes(row.problem));
    return own.length > 0 ? [rowOf(target, own)] : [];
  });
  return {
    title: "The adaptive method on each set of problems",
    columns: ["Set", "Solved", "Fewest", "False", "Leader FE", "Follower FE", "Target"],
    rows,
    note:
      "Fewest: the runs solved on the hardest problem. Function evaluations (FE): the range of the problems' medians.",
  };
}

function rowOf(target: Target, rows: readonly SummaryRow[]) {
  const all = (field: "runs" | "solved" | "false" | "ulfeMedian" | "llfeMedian") =>
    rows.map((row) => row[field] ?? 0);
  const sum = (values: number[]) => values.reduce((a, b) => a + b);
  const range = (values: number[]) =>
    `${formatNumber(Math.round(Math.min(...values)))} to ${
      formatNumber(Math.round(Math.max(...values)))
    }`;
  const { solved, leader = Infinity, follower = Infinity } = target;
  const misses = rows.filter((row) =>
    row.solved! / row.runs < solved! / 30 || row.false > 0 || row.ulfeMedian > leader ||
    row.llfeMedian >= follower
  );
  return [
    target.label,
    `${sum(all("solved"))} of ${sum(all("runs"))}`,
    `${Math.min(...all("solved"))} of ${rows[0].runs}`,
    sum(all("false")),
    range(all("ulfeMedian")),
    range(all("llfeMedian")),
    solved === undefined
      ? null
      : misses.length === 0
      ? "met"
      : `missed on ${misses.map((row) => row.problem).join(", ")}`,
  ];
}
