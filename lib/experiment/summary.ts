import type { Variant } from "../options.ts";
import { type Cell, cellsOf } from "./cell.ts";
import type { RunRecord } from "./record.ts";
import type { SpecOptions } from "./spec.ts";
import { mean, median, quantile } from "./statistics.ts";
import { judge, optimumOf } from "./verdict.ts";

/**
 * The runs of one problem with one set of settings. The paper's names are kept: UL is the leader,
 * LL the follower, and FE function evaluations.
 */
export interface SummaryRow {
  /** The problem's name. */
  problem: string;
  /** The method. */
  method: "adaptive" | "nested-de";
  /** The reading of the paper; null for the adaptive method. */
  reading: "as-printed" | "as-run" | null;
  /** The variant; null for the adaptive method. */
  variant: Variant | null;
  /** β; null for the adaptive method. */
  beta: number | null;
  /** The effort; null for the paper's method. */
  effort: number | null;
  /** The number of runs. */
  runs: number;
  /** The median of the leader's value. */
  ulMedian: number;
  /** The mean of the leader's value. */
  ulMean: number;
  /** The median of the follower's value. */
  llMedian: number;
  /** The mean of the follower's value. */
  llMean: number;
  /** The median number of leader evaluations. */
  ulfeMedian: number;
  /** The mean number of leader evaluations. */
  ulfeMean: number;
  /** The median number of follower evaluations. */
  llfeMedian: number;
  /** The mean number of follower evaluations. */
  llfeMean: number;
  /** The share of the median follower evaluations at β = 0 that is saved; null without those. */
  llSavingsPercent: number | null;
  /** The leader's value at the known optimum; null for a module that states none. */
  optimum: number | null;
  /** The median of {@linkcode Verdict.error}; null without an optimum. */
  errorMedian: number | null;
  /** The median of the follower's gap. */
  gapMedian: number;
  /** The largest gap. */
  gapMax: number;
  /** The number of runs reported feasible. */
  feasible: number;
  /** The number of runs that {@linkcode judge} counts as solved; null without an optimum. */
  solved: number | null;
  /** The number of runs that {@linkcode judge} counts as false. */
  false: number;
  /** The options, as given. */
  options: SpecOptions;
}

/** What the paper's tables measure in a run, by the prefix of their columns. */
export const MEASURES = {
  ul: (run: RunRecord): number => run.leader.value,
  ll: (run: RunRecord): number => run.follower.value,
  ulfe: (run: RunRecord): number => run.leader.evaluations,
  llfe: (run: RunRecord): number => run.follower.evaluations,
};

/** %LLSav, from follower evaluations with and without the surrogate. */
export function savingsPercent(evaluations: number, baseline: number): number {
  return 100 * (1 - evaluations / baseline);
}

/**
 * One row for each problem and set of settings, in order of first appearance.
 *
 * @example
 * ```ts
 * import { planPaper, runExperiment, summarise } from "./mod.ts";
 *
 * const records = await runExperiment(planPaper({ problems: ["P13"], betas: [0.5, 0], runs: 2 }));
 * console.log(summarise(records)[0].llSavingsPercent);
 * ```
 */
export function summarise(records: readonly RunRecord[]): SummaryRow[] {
  return cellsOf(records).map(summariseCell);
}

export function summariseCell({ problem, options, settings, runs, baseline }: Cell): SummaryRow {
  const [ul, ll, ulfe, llfe] = Object.values(MEASURES).map((measure) => runs.map(measure));
  const verdicts = runs.map(judge);
  const gaps = runs.map((run) => run.check.gap);
  const optimum = optimumOf(runs[0]);
  const nested = settings.method === "nested-de";
  return {
    problem,
    method: settings.method,
    reading: nested ? settings.reading : null,
    variant: nested ? settings.variant : null,
    beta: nested ? settings.beta : null,
    effort: nested ? null : settings.effort,
    runs: runs.length,
    ulMedian: median(ul),
    ulMean: mean(ul),
    llMedian: median(ll),
    llMean: mean(ll),
    ulfeMedian: median(ulfe),
    ulfeMean: mean(ulfe),
    llfeMedian: median(llfe),
    llfeMean: mean(llfe),
    llSavingsPercent: baseline
      ? savingsPercent(median(llfe), median(baseline.map(MEASURES.llfe)))
      : null,
    optimum,
    errorMedian: optimum === null ? null : median(verdicts.map(({ error }) => error!)),
    gapMedian: median(gaps),
    gapMax: quantile(gaps, 1),
    feasible: runs.filter((run) => run.feasible).length,
    solved: optimum === null ? null : verdicts.filter((verdict) => verdict.solved).length,
    false: verdicts.filter((verdict) => verdict.false).length,
    options,
  };
}
