// From the runs on the applications to their tables.
import { median } from "../../lib/experiment/statistics.ts";
import { formatNumber } from "../../lib/report/format.ts";
import type { Table } from "../../lib/report/table.ts";
import type { SuiteApplication } from "../../problems/mod.ts";
import { PEER_METHODS, type PeerMethod, type PeerRun } from "./applications_peers.ts";
import type { OwnRun } from "./applications_worker.ts";
import { atMost, count, outOf, shareAtLeast, type TargetRow } from "./comparison.ts";

/** Budgets are multiples of n + 1 solves, for n leader variables. */
export const BUDGETS = [3, 10, 30];
export const COMPARED_BUDGETS = [10, 30];
export const COST = 1000;
const LEVEL_RATIO = 1.5;
const LEVEL_ERROR = 0.001;
const STOPPED_ERROR = 0.005;

/** The runs on one problem, a list for all seeds. A part that was not run is absent. */
export interface Outcomes {
  problem: SuiteApplication;
  peers: Partial<Record<PeerMethod, PeerRun[]>>;
  /** By budget. */
  default?: Record<number, OwnRun[]>;
  costly?: Record<number, OwnRun[]>;
  unlimited?: OwnRun[];
}

export function unitOf({ leader }: SuiteApplication): number {
  return leader.bounds.length + 1;
}

/** How far `value` falls short of the best known, as a share of that. It is negative if better. */
function errorOf({ leader, bestKnown }: SuiteApplication, value: number | null): number {
  if (value === null) return Infinity;
  return (leader.sense === "max" ? -1 : 1) * (value - bestKnown.value) / Math.abs(bestKnown.value);
}

function ownError({ problem }: Outcomes, runs?: OwnRun[]): number | undefined {
  return runs && median(runs.map(({ value }) => Math.max(0, errorOf(problem, value))));
}

function peerError({ problem, peers }: Outcomes, method: PeerMethod, budget: number) {
  const errors = peers[method]?.map(({ records }) => {
    const [, value] = records.findLast(([solves]) => solves <= budget * unitOf(problem))!;
    return Math.max(0, errorOf(problem, value));
  });
  return errors && median(errors);
}

/** Whether our median error is at most 1.5 times COBYQA's at `budget`, or under 0.1%. */
export function isLevel(outcomes: Outcomes, runs: OwnRun[], budget: number): boolean {
  const error = ownError(outcomes, runs)!;
  return error < LEVEL_ERROR || error <= LEVEL_RATIO * peerError(outcomes, "COBYQA", budget)!;
}

function percent(error: number | undefined): number | null {
  return error === undefined ? null : Number((100 * error).toFixed(3));
}

/** The median value of each solver or, `asErrors`, its distance from the best known in percent. */
export function budgetsTable(all: readonly Outcomes[], asErrors: boolean): Table {
  const rows = all.flatMap((outcomes) => {
    const { name, leader, bestKnown } = outcomes.problem;
    const sign = leader.sense === "max" ? -1 : 1;
    const shown = (error: number | undefined) =>
      asErrors || error === undefined
        ? percent(error)
        : (bestKnown.value + sign * error * Math.abs(bestKnown.value)).toPrecision(6);
    return BUDGETS.map((budget, i) => {
      const isCompared = COMPARED_BUDGETS.includes(budget);
      const [own, half] = [outcomes.default?.[budget], outcomes.costly?.[budget / 2]];
      const behind = Object.entries({ default: own, half })
        .filter(([, runs]) => isCompared && runs && !isLevel(outcomes, runs, budget));
      return [
        i === 0 ? name : null,
        i === 0 ? bestKnown.value.toPrecision(6) : null,
        budget * unitOf(outcomes.problem),
        ...[own, outcomes.costly?.[budget], half].map((runs) => shown(ownError(outcomes, runs))),
        ...PEER_METHODS.map((method) => shown(peerError(outcomes, method, budget))),
        behind.map(([label]) => label).join(", "),
      ];
    });
  });
  return {
    title: `Median ${asErrors ? "error in percent" : "value"} after 3, 10 and 30 (n + 1) solves`,
    columns: [
      "Problem",
      "Best known",
      "Solves",
      "Default",
      "Cost",
      "Half",
      ...PEER_METHODS,
      "Behind",
    ],
    rows,
    note: `Cost: with a follower's cost of ${COST}. Half: the same, with half the solves. ` +
      "Behind: an error of 0.1% or more that is over 1.5 times COBYQA's.",
  };
}

function stoppedWell({ problem, unlimited = [] }: Outcomes): number {
  return count(
    unlimited,
    ({ stop, value }) => stop === "converged" && errorOf(problem, value) <= STOPPED_ERROR,
  );
}

function unitsSpent({ problem, unlimited = [] }: Outcomes): number[] {
  return unlimited.map(({ solves }) => solves / unitOf(problem));
}

export function unlimitedTable(all: readonly Outcomes[]): Table {
  return {
    title: "With no budget",
    columns: ["Problem", "Stopped within 0.5%", "Median error, %", "Median solves / (n + 1)"],
    rows: all.filter(({ unlimited }) => unlimited).map((outcomes) => [
      outcomes.problem.name,
      outOf(stoppedWell(outcomes), outcomes.unlimited!.length),
      percent(ownError(outcomes, outcomes.unlimited)),
      Math.round(median(unitsSpent(outcomes))),
    ]),
  };
}

export function targetRows(all: readonly Outcomes[]): TargetRow[] {
  const levelRow = (figure: string, part: "default" | "costly", share: number, least: number) => {
    const verdicts = all.flatMap((outcomes) =>
      COMPARED_BUDGETS.map((budget) => isLevel(outcomes, outcomes[part]![share * budget], budget))
    );
    return shareAtLeast(figure, count(verdicts, Boolean), verdicts.length, least);
  };
  const rows: TargetRow[] = [];
  if (all[0].default) rows.push(levelRow("Default: level with COBYQA", "default", 1, 80));
  if (all[0].costly) rows.push(levelRow("Cost: level with half its solves", "costly", 0.5, 70));
  if (all[0].unlimited) {
    const spent = all.flatMap(unitsSpent);
    const stopped = all.reduce((sum, outcomes) => sum + stoppedWell(outcomes), 0);
    rows.push(
      shareAtLeast("No budget: stopped within 0.5%", stopped, spent.length, 80),
      atMost("No budget: median solves / (n + 1)", median(spent), 200),
    );
  }
  return rows;
}

/** Runs that failed or were cut off, and points that beat the best known. */
export function remarks(outcomes: Outcomes): string[] {
  const { problem, peers, costly = {}, unlimited = [] } = outcomes;
  const own = [...Object.values(outcomes.default ?? {}), ...Object.values(costly), unlimited]
    .flat();
  const found = [
    ...own,
    ...Object.values(peers).flat().map(({ records, x }) => ({ value: records.at(-1)![1], x })),
  ];
  const best = found.reduce((a, b) =>
    errorOf(problem, b.value) < errorOf(problem, a.value) ? b : a
  );
  const odd = own.map(({ stop }) => stop).filter((stop) => !["converged", "budget"].includes(stop));
  return [
    ...[...new Set(odd)].map((stop) =>
      `${count(odd, (other) => other === stop)} ended with: ${stop}`
    ),
    ...errorOf(problem, best.value) < -1e-6
      ? [
        `${best.value} at [${best.x.join(", ")}] beats the best known ${
          formatNumber(problem.bestKnown.value)
        }`,
      ]
      : [],
  ].map((remark) => `${problem.name}: ${remark}`);
}
