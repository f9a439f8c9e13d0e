import { mean } from "../../lib/experiment/statistics.ts";
import { formatNumber } from "../../lib/report/format.ts";
import type { Table } from "../../lib/report/table.ts";

/** The outcome of the runs on one problem, with one part left out or none. Costs are medians. */
interface AblationCell {
  without: string | null;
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

/** What is lost without each part: over all problems, and on the one that suffers most. */
export function ablationTable({ seeds, budget, cells }: Ablation): Table {
  const whole = new Map(cells.filter((cell) => !cell.without).map((cell) => [cell.problem, cell]));
  const total = ({ leader, follower }: AblationCell) => leader + follower;
  const factor = (cell: AblationCell) => total(cell) / total(whole.get(cell.problem)!);
  const loss = (cell: AblationCell) => whole.get(cell.problem)!.solved - cell.solved;
  const rows = [...Map.groupBy(cells, (cell) => cell.without)].map(([without, group]) => {
    const sum = (field: "solved" | "false") => group.reduce((sum, cell) => sum + cell[field], 0);
    const [worst] = group.toSorted((a, b) => loss(b) - loss(a) || factor(b) - factor(a));
    const harm = loss(worst) > 0
      ? `${worst.solved} of ${seeds.length} solved`
      : `${formatNumber(Number(factor(worst).toPrecision(2)))} times the cost`;
    const cost = Math.exp(mean(group.map((cell) => Math.log(factor(cell)))));
    return [
      without ?? "nothing",
      sum("solved"),
      sum("false"),
      Number(cost.toFixed(2)),
      without && `${worst.problem}: ${harm}`,
    ];
  });
  return {
    title: `The method without each part: ${whole.size} problems, ${
      whole.size * seeds.length
    } runs a row`,
    columns: ["Left out", "Solved", "False", "Cost", "Hurt most"],
    rows,
    note:
      "Cost: both levels' median evaluations over the whole method's, as a geometric mean of the " +
      `problems. A run stops at ${formatNumber(budget)} follower evaluations.`,
  };
}
