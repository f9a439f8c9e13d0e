// Other ways to read what the paper leaves open, each tried on every problem at once.
import { PAPER_ROWS, type PaperRow } from "../../problems/mod.ts";
import { planRuns, type RunRecord, type RunSpec, summarise } from "../../lib/experiment/mod.ts";
import { settingsText, type SpecOptions } from "../../lib/experiment/spec.ts";
import { relativeTo } from "../../lib/experiment/verdict.ts";
import { paperRowOf, rowOfCase } from "../../lib/report/agreement.ts";
import { grouped } from "../../lib/report/outcome_table.ts";
import type { Table } from "../../lib/report/table.ts";
import type { Medians, WhatIf, WhatIfRow } from "./what_ifs.ts";

interface Reading {
  label: string;
  /** The rows of the paper on which it is tried. */
  beta: number;
  change?(row: PaperRow): SpecOptions;
  /** Where it has run, this takes the place of our runs. */
  whatIf?: WhatIf["whatIf"];
}

const asEquation5 = (variant: PaperRow["variant"]) => (row: PaperRow): SpecOptions =>
  row.variant === variant ? { variant: "target-to-best" } : {};

const READINGS: Reading[] = [
  { label: "ours", beta: 0 },
  { label: '"target" is equation 5', beta: 0, change: asEquation5("target-to-rand") },
  { label: '"best" is equation 5', beta: 0, change: asEquation5("best") },
  {
    label: "follower stops at 100 generations",
    beta: 0,
    change: () => ({ followerGenerations: 100 }),
  },
  { label: "wider boxes", beta: 0, whatIf: "wider boxes" },
  { label: "other follower", beta: 0, whatIf: "other follower" },
  { label: "ours", beta: 0.8 },
  { label: "γ also exempts generation 1", beta: 0.8, change: () => ({ gamma: 2 }) },
];

const VALUE_MARGIN = 0.02;
const COST_FACTOR = 1.25;

function trialsOf({ beta, change }: Reading): { row: PaperRow; options: SpecOptions }[] {
  return PAPER_ROWS.filter((row) => row.beta === beta).map((row) => {
    return { row, options: { method: "nested-de", variant: row.variant, beta, ...change?.(row) } };
  });
}

/** The runs that `readingsTable` needs. */
export function planReadings(runs: number): RunSpec[] {
  return READINGS.flatMap(trialsOf).flatMap(({ row, options }) =>
    planRuns({ problems: [row.problem], settings: [options], runs })
  );
}

function closeTo(row: PaperRow, ours: Medians): boolean[] {
  const isNear = (a: number, b: number) => Math.max(a / b, b / a) <= COST_FACTOR;
  return [
    relativeTo(row.ulMedian, Math.abs(ours.ulMedian - row.ulMedian)) <= VALUE_MARGIN,
    isNear(ours.ulfeMedian, row.ulfeMedian),
    isNear(ours.llfeMedian, row.llfeMedian),
  ];
}

/** How many of the paper's rows each reading comes close to. Few runs allow no finer test. */
export function readingsTable(records: readonly RunRecord[], whatIfs: readonly WhatIfRow[]): Table {
  const summaries = new Map(
    summarise(records).map((row) => [row.problem + settingsText(row.options), row]),
  );
  const rows = READINGS.map((reading) => {
    const closeness = trialsOf(reading).map(({ row, options }) => {
      const ours = findWhatIf(whatIfs, reading.whatIf, row) ??
        summaries.get(row.problem + settingsText(options));
      if (!ours) throw new RangeError("records must hold all the runs of planReadings");
      return closeTo(row, ours);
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

function findWhatIf(
  rows: readonly WhatIfRow[],
  whatIf: WhatIf["whatIf"] | undefined,
  of: PaperRow,
) {
  return rows.find((row) =>
    row.whatIf === whatIf && row.problem === of.problem && row.variant === of.variant
  );
}

/** A guess beside our runs and the paper's, on cases such as "P1" and "SMD2 best", at β = 0. */
export function whatIfTable(
  whatIf: WhatIf["whatIf"],
  cases: readonly string[],
  records: readonly RunRecord[],
  whatIfs: readonly WhatIfRow[],
): Table {
  const summaries = summarise(records);
  const rows = cases.flatMap((name) => {
    const theirs = rowOfCase(PAPER_ROWS, name, 0);
    const sources = {
      "ours": summaries.find((row) => paperRowOf(row) === theirs),
      [whatIf]: findWhatIf(whatIfs, whatIf, theirs),
      "the paper": theirs,
    };
    return Object.entries(sources).flatMap(([label, row]) => {
      if (!row) return [];
      const { ulMedian, llMedian, ulfeMedian, llfeMedian } = row;
      return [[name, label, ulMedian, llMedian, ulfeMedian, Math.round(llfeMedian / ulfeMedian)]];
    });
  });
  return {
    title: `What if: ${whatIf}`,
    columns: ["Problem", "Runs of", "UL", "LL", "ULFE", "LLFE / ULFE"],
    rows: grouped(rows),
    note: "Medians at β = 0. LLFE / ULFE is the cost of one follower solve.",
  };
}
