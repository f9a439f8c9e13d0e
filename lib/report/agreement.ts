// The one definition of "our figure agrees with the paper's".
import { paperName } from "../../problems/suites/as_run.ts";
import { PAPER_ROWS, type PaperRow } from "../../problems/mod.ts";
import type { Cell } from "../experiment/cell.ts";
import type { RunRecord } from "../experiment/mod.ts";
import { settingsText } from "../experiment/spec.ts";
import { mean, median, quantile } from "../experiment/statistics.ts";
import { MEASURES, savingsPercent } from "../experiment/summary.ts";
import { Random } from "../numerics/random.ts";
import { DIGITS } from "./format.ts";

/** A column of figures in the paper's tables. */
export type Column = Exclude<keyof PaperRow, "problem" | "variant" | "beta">;

export const HEADINGS: Record<Column, string> = {
  ulMedian: "UL median",
  ulMean: "UL mean",
  llMedian: "LL median",
  llMean: "LL mean",
  ulfeMedian: "ULFE median",
  ulfeMean: "ULFE mean",
  llfeMedian: "LLFE median",
  llfeMean: "LLFE mean",
  llSavingsPercent: "%LLSav",
};

/** With fewer runs, a bootstrap interval says too little. */
export const MIN_RUNS_TO_COMPARE = 10;
const RESAMPLES = 1000;
const TAIL = 0.025;
/** The paper's figure is as uncertain as ours, so their difference spreads √2 times as far. */
const STRETCH = Math.SQRT2;
/** Savings are printed to three decimals. */
const SAVINGS_ROUNDING = 5e-4;

/** The paper's row for a cell, if it has the paper's problem and settings, in either reading. */
export function paperRowOf({ problem, options }: Pick<Cell, "problem" | "options">) {
  const [name, text, { reading }] = [paperName(problem), settingsText(options), options];
  return PAPER_ROWS.find(({ problem, variant, beta }) =>
    problem === name && settingsText({ method: "nested-de", reading, variant, beta }) === text
  );
}

/** Half a unit of the last digit that the paper prints. */
export function roundingOf(printed: number): number {
  return 0.5 * 10 ** (Math.floor(Math.log10(Math.abs(printed))) - DIGITS + 1);
}

/** A column's figure, from the runs that `pick` chooses of each sample. */
function estimator({ runs, baseline = [] }: Cell, column: Column) {
  type Pick = (values: number[]) => number[];
  if (column === "llSavingsPercent") {
    const [costs, baselineCosts] = [runs.map(MEASURES.llfe), baseline.map(MEASURES.llfe)];
    return (pick: Pick) => savingsPercent(median(pick(costs)), median(pick(baselineCosts)));
  }
  const measure: (run: RunRecord) => number =
    MEASURES[column.replace(/Median|Mean/, "") as keyof typeof MEASURES];
  const [values, statistic] = [runs.map(measure), column.endsWith("Mean") ? mean : median];
  return (pick: Pick) => statistic(pick(values));
}

/**
 * Whether `printed` lies in the 95% bootstrap interval of our figure, stretched by √2 about that
 * figure and widened by the paper's rounding.
 */
export function agrees(cell: Cell, column: Column, printed: number): boolean {
  const estimate = estimator(cell, column);
  const ours = estimate((values) => values);
  const random = new Random("bootstrap");
  const resample = (values: number[]) => values.map(() => values[random.below(values.length)]);
  const estimates = Array.from({ length: RESAMPLES }, () => estimate(resample));
  const [low, high] = [TAIL, 1 - TAIL].map((share) =>
    ours + STRETCH * (quantile(estimates, share) - ours)
  );
  const rounding = column === "llSavingsPercent" ? SAVINGS_ROUNDING : roundingOf(printed);
  return low - rounding <= printed && printed <= high + rounding;
}
