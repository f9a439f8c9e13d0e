import { mean } from "../../lib/experiment/statistics.ts";
import { formatNumber } from "../../lib/report/format.ts";
import type { Table } from "../../lib/report/table.ts";

/** The outcome of the runs on one problem, with one part left out or none. Costs are medians. */
interface AblationCell {
  without: string | null;
  family: string;
  problem: string;
  solved: number;
  false: number;
  leader: number;
  follower: number;
}

/** What `deno task bench:ablation` records. */
export interface Ablation {
  /** The adaptive method's version. */
  version: number;
  seeds: number[];
  /** The most follower evaluations of a run. */
  budget: number;
  cells: AblationCell[];
}

/** A family that costs this many times as much without a part is helped by it. */
const DEARER = 1.25;

/** What is lost without each part: over all problems, and in each family that it helps. */
export function ablationTable({ seeds, budget, cells }: Ablation): Table {
  const whole = new Map(cells.filter((cell) => !cell.without).map((cell) => [cell.problem, cell]));
  const total = ({ leader, follower }: AblationCell) => leader + follower;
  const sum = (group: AblationCell[], read: (cell: AblationCell) => number) =>
    group.reduce((sum, cell) => sum + read(cell), 0);
  const cost = (group: AblationCell[]) =>
    Math.exp(mean(group.map((cell) => Math.log(total(cell) / total(whole.get(cell.problem)!)))));
  const harm = ([family, group]: [string, AblationCell[]]) => {
    const lost = sum(group, (cell) => whole.get(cell.problem)!.solved - cell.solved);
    if (lost > 0) return [`${family} −${lost}`];
    return lost === 0 && cost(group) >= DEARER ? [`${family} ×${cost(group).toFixed(1)}`] : [];
  };
  const rows = [...Map.groupBy(cells, (cell) => cell.without)].map(([without, group]) => [
    without ?? "nothing",
    sum(group, (cell) => cell.solved),
    sum(group, (cell) => cell.false),
    Number(cost(group).toFixed(2)),
    [...Map.groupBy(group, (cell) => cell.family)].flatMap(harm).join(", "),
  ]);
  const runs = whole.size * seeds.length;
  return {
    title: `The method without each part: ${whole.size} problems, ${runs} runs a row`,
    columns: ["Left out", "Solved", "False", "Cost", "Families that suffer"],
    rows,
    note: "Cost: both levels' median evaluations over the whole method's, as a geometric mean. " +
      `A family suffers if it loses solved runs (−), or costs at least ${DEARER} times as much (×). ` +
      `A run stops at ${
        formatNumber(budget)
      } follower evaluations, or an application at 250 solves.`,
  };
}
