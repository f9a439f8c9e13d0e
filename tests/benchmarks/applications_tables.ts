// From the runs on the applications to their tables.
import { median } from "../../lib/experiment/statistics.ts";
import { formatNumber } from "../../lib/report/format.ts";
import type { Table } from "../../lib/report/table.ts";
import type { SuiteApplication } from "../../problems/mod.ts";
import type { PeerRun } from "./applications_peers.ts";
import { type Comparison, type Study, unitOf, WORKERS } from "./applications_studies.ts";
import type { OwnRun } from "./applications_worker.ts";
import { atMost, count, outOf, shareAtLeast, type TargetRow } from "./comparison.ts";

/** An error under this is no worse than any. */
/** Two runs that end on one plateau differ by this much. */
const ROUNDING = 1e-9;
const NEGLIGIBLE_ERROR = 0.001;
const STOPPED_ERROR = 0.005;
const LEAST_BUSY = 13;

/** The runs of one comparison on one problem: ours and each rival's, for all seeds. */
export interface Outcome {
  problem: SuiteApplication;
  comparison: Comparison;
  own: OwnRun[];
  peers: PeerRun[][];
}

/** Our runs on one problem with no budget. */
export interface Unlimited {
  problem: SuiteApplication;
  unlimited: OwnRun[];
}

/** How far `value` falls short of the best known, as a share of that. It is negative if better. */
function errorOf({ leader, bestKnown }: SuiteApplication, value: number | null): number {
  if (value === null) return Infinity;
  return (leader.sense === "max" ? -1 : 1) * (value - bestKnown.value) / Math.abs(bestKnown.value);
}

function medianError(problem: SuiteApplication, values: readonly (number | null)[]): number {
  return median(values.map((value) => Math.max(0, errorOf(problem, value))));
}

/** Our median error, and then each rival's. */
function errorsOf({ problem, comparison: { budget }, own, peers }: Outcome): number[] {
  const reached = ({ records }: PeerRun) =>
    records.findLast(([solves]) => solves <= budget)?.[1] ?? null;
  return [own.map(({ value }) => value), ...peers.map((runs) => runs.map(reached))].map((values) =>
    medianError(problem, values)
  );
}

function isNoWorse(outcome: Outcome): boolean {
  const [own, ...others] = errorsOf(outcome);
  return own < NEGLIGIBLE_ERROR || own <= Math.min(...others) + ROUNDING;
}

function percent(error: number): number {
  return Number((100 * error).toFixed(3));
}

export function studyTable({ title, rivals }: Study, outcomes: readonly Outcome[]): Table {
  const seconds = (runs: readonly { seconds: number }[]) =>
    formatNumber(Number(median(runs.map(({ seconds }) => seconds)).toPrecision(2)));
  const times = [
    outcomes.flatMap(({ own }) => own),
    ...rivals.map((_, k) => outcomes.flatMap(({ peers }) => peers[k])),
  ];
  return {
    title: `${title}: the median error in percent`,
    columns: ["Problem", "At", "Ours", ...rivals, ""],
    rows: outcomes.map((outcome, i) => [
      outcome.problem === outcomes[i - 1]?.problem ? null : outcome.problem.name,
      outcome.comparison.label,
      ...errorsOf(outcome).map(percent),
      isNoWorse(outcome) ? "" : "behind",
    ]),
    note: `Median seconds a run: ${
      ["ours", ...rivals].map((name, k) => `${name} ${seconds(times[k])}`).join(", ")
    }.`,
  };
}

export function studyTargets(
  name: string,
  { target }: Study,
  outcomes: readonly Outcome[],
): TargetRow[] {
  const runs = outcomes.flatMap(({ own }) => own);
  const { batch, noise } = outcomes[0].comparison.own;
  const total = (read: (run: OwnRun) => number) => runs.reduce((sum, run) => sum + read(run), 0);
  const idle = WORKERS - total(({ solves }) => solves) / total(({ rounds }) => rounds);
  const covered = count(runs, ({ surprise = Infinity }) => surprise <= 3);
  return [
    shareAtLeast(
      `${name}: no worse than the best peer`,
      count(outcomes, isNoWorse),
      outcomes.length,
      target ?? 0,
    ),
    ...batch ? [atMost(`${name}: idle workers of ${WORKERS}`, idle, WORKERS - LEAST_BUSY)] : [],
    ...noise
      ? [shareAtLeast(`${name}: within three standard errors`, covered, runs.length, 95)]
      : [],
  ];
}

function stoppedWell({ problem, unlimited }: Unlimited): number {
  return count(
    unlimited,
    ({ stop, value }) => stop === "converged" && errorOf(problem, value) <= STOPPED_ERROR,
  );
}

function unitsSpent({ problem, unlimited }: Unlimited): number[] {
  return unlimited.map(({ solves }) => solves / unitOf(problem));
}

export function unlimitedTable(all: readonly Unlimited[]): Table {
  return {
    title: "With no budget",
    columns: ["Problem", "Stopped within 0.5%", "Median error, %", "Median solves / (n + 1)"],
    rows: all.map((outcomes) => [
      outcomes.problem.name,
      outOf(stoppedWell(outcomes), outcomes.unlimited.length),
      percent(medianError(outcomes.problem, outcomes.unlimited.map(({ value }) => value))),
      Math.round(median(unitsSpent(outcomes))),
    ]),
  };
}

export function unlimitedTargets(all: readonly Unlimited[]): TargetRow[] {
  const spent = all.flatMap(unitsSpent);
  const stopped = all.reduce((sum, outcomes) => sum + stoppedWell(outcomes), 0);
  return [
    shareAtLeast("No budget: stopped within 0.5%", stopped, spent.length, 80),
    atMost("No budget: median solves / (n + 1)", median(spent), 200),
  ];
}

/** Runs that failed or were cut off, and points that beat the best known. */
export function remarks(problem: SuiteApplication, runs: readonly OwnRun[]): string[] {
  return runs.flatMap(({ stop, value, x }) => [
    ...["converged", "budget"].includes(stop) ? [] : [`a run ended with: ${stop}`],
    ...errorOf(problem, value) < -1e-6
      ? [`${value} at [${x.join(", ")}] beats the best known value`]
      : [],
  ]).map((remark) => `${problem.name}: ${remark}`);
}
