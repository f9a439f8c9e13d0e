// The usual rival for a continuous follower: its KKT conditions with big-M rows, as one program.
import { Model } from "../../lib/linear/highs.ts";
import type { BilevelProgram, Column, Row } from "../../lib/linear/program.ts";

/**
 * Only for `production`, whose form gives valid and small M: the follower packs columns with gains
 * into rows with coefficients of at least 1, so no dual need exceed a gain.
 */
export function solveByKkt(problem: BilevelProgram, seconds: number) {
  const { names, leader, follower } = problem;
  const [columns, rows] = [[...problem.columns], [...leader.rows, ...follower.rows]];
  const n = names.x.length;
  const add = (upper: number, integer = false) =>
    columns.push({ cost: 0, lower: 0, upper, integer } satisfies Column) - 1;
  const reducedCosts = follower.costs.map((cost): Row => (
    { indices: [], values: [], lower: -cost, upper: -cost }
  ));
  /** Gives `terms <= upper` a dual of at most `most`, which is 0 unless the row is tight. */
  const complement = ({ indices, values, upper }: Omit<Row, "lower">, most: number) => {
    const slack = indices.reduce(
      (sum, j, k) => sum - Math.min(0, values[k] * columns[j].upper),
      upper,
    );
    const [dual, isTight] = [add(most), add(1, true)];
    rows.push(
      { indices: [dual, isTight], values: [1, -most], lower: -Infinity, upper: 0 },
      {
        indices: [...indices, isTight],
        values: [...values, -slack],
        lower: upper - slack,
        upper: Infinity,
      },
    );
    for (const [k, j] of indices.entries()) {
      reducedCosts[j].indices.push(dual);
      reducedCosts[j].values.push(values[k]);
    }
  };
  for (const row of follower.rows) {
    complement(row, Math.max(0, ...row.indices.map((j, k) => -follower.costs[j] / row.values[k])));
  }
  for (let j = n; j < problem.columns.length; j++) {
    const { indices, values } = reducedCosts[j];
    const dearest = indices.reduce((sum, dual, k) => sum + values[k] * columns[dual].upper, 0);
    complement({ indices: [j], values: [-1], upper: 0 }, dearest);
    complement({ indices: [j], values: [1], upper: columns[j].upper }, -follower.costs[j]);
  }
  using model = new Model({ columns, rows: [...rows, ...reducedCosts.slice(n)] });
  const optimal = model.solve({ deadline: performance.now() + 1000 * seconds }) === "optimal";
  if (!model.hasPoint) return undefined;
  const point = model.point();
  return { x: point.slice(0, n), y: point.slice(n, problem.columns.length), optimal };
}
