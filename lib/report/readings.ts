// Other ways to read what the paper leaves open, each tried on every problem at once.
import { PAPER_ROWS, type PaperRow } from "../../problems/mod.ts";
import { planRuns, type RunRecord, type RunSpec, summarise } from "../experiment/mod.ts";
import { settingsText, type SpecOptions } from "../experiment/spec.ts";
import { relativeTo } from "../experiment/verdict.ts";
import type { Table } from "./table.ts";

interface Reading {
  label: string;
  /** The rows of the paper on which it is tried. */
  beta: number;
  change(row: PaperRow): SpecOptions;
}

const asEquation5 = (variant: PaperRow["variant"]) => (row: PaperRow): SpecOptions =>
  row.variant === variant ? { variant: "target-to-best" } : {};

const READINGS: Reading[] = [
  { label: "ours", beta: 0, change: () => ({}) },
  { label: '"target" is equation 5', beta: 0, change: asEquation5("target-to-rand") },
  { label: '"best" is equation 5', beta: 0, change: asEquation5("best") },
  {
    label: "follower stops at 100 generations",
    beta: 0,
    change: () => ({ followerGenerations: 100 }),
  },
  { label: "ours", beta: 0.8, change: () => ({}) },
  { label: "γ also exempts generation 1", beta: 0.8, change: () => ({ gamma: 2 }) },
];

const VALUE_MARGIN = 0.02;
const COST_FACTOR = 1.25;

function trialsOf({ beta, change }: Reading): { row: PaperRow; options: SpecOptions }[] {
  return PAPER_ROWS.filter((row) => row.beta === beta).map((row) => {
    return { row, options: { method: "nested-de", variant: row.variant, beta, ...change(row) } };
  });
}

/** The runs that `readingsTable` needs. */
export function planReadings(runs: number): RunSpec[] {
  return READINGS.flatMap(trialsOf).flatMap(({ row, options }) =>
    planRuns({ problems: [row.problem], settings: [options], runs })
  );
}

/** How many of the paper's rows each reading comes close to. Few runs allow no finer test. */
export function readingsTable(records: readonly RunRecord[]): Table {
  const summaries = new Map(
    summarise(records).map((row) => [row.problem + settingsText(row.options), row]),
  );
  const isNear = (ours: number, theirs: number) =>
    Math.max(ours / theirs, theirs / ours) <= COST_FACTOR;
  const rows = READINGS.map((reading) => {
    const closeness = trialsOf(reading).map(({ row, options }) => {
      const ours = summaries.get(row.problem + settingsText(options));
      if (!ours) throw new RangeError("records must hold all the runs of planReadings");
      return [
        relativeTo(row.ulMedian, Math.abs(ours.ulMedian - row.ulMedian)) <= VALUE_MARGIN,
        isNear(ours.ulfeMedian, row.ulfeMedian),
        isNear(ours.llfeMedian, row.llfeMedian),
      ];
    });
    const counts = [0, 1, 2].map((j) => closeness.filter((close) => close[j]).length);
    return [reading.label, reading.beta, closeness.length, ...counts];
  });
  return {
    title: "Rows of the paper that each reading comes close to",
    columns: ["Reading", "β", "Rows", "UL median", "ULFE median", "LLFE median"],
    rows,
    note: `Close: a value within ${100 * VALUE_MARGIN}% (or ${VALUE_MARGIN} near 0), ` +
      `a cost within a factor of ${COST_FACTOR}.`,
  };
}
