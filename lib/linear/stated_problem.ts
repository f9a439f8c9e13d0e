// A linear problem from files as an ordinary one, whose follower is stated.
import { NAMES } from "../input/names.ts";
import { dot } from "../numerics/vector.ts";
import type { Point, ProblemInput } from "../problem.ts";
import { type LinearFollower, linearFollower } from "./follower/linear_follower.ts";
import { activity, type BilevelProgram, type Row, slice } from "./program.ts";

/** A row that is met exactly may be missed by this much in floating point. */
const ROUNDING = 1e-12;

/** The leader becomes a black box. Its rows over x alone are its domain. */
export function statedProblem(
  { columns, names, leader, follower }: BilevelProgram,
): ProblemInput & { follower: LinearFollower } {
  const n = names.x.length;
  const costs = columns.map(({ cost }) => cost);
  const misses = (rows: Row[], point: Point) =>
    rows.flatMap((row) => [row.lower - activity(row, point), activity(row, point) - row.upper])
      .filter(Number.isFinite).map((miss) => miss - ROUNDING);
  const ofX = leader.rows.filter(({ indices }) => indices.every((j) => j < n));
  const ofBoth = leader.rows.filter((row) => !ofX.includes(row));
  const layoutOf = (list: string[]) => list.map((name) => ({ name }));
  return {
    ...{ [NAMES]: { x: layoutOf(names.x), y: layoutOf(names.y) } },
    leader: {
      bounds: columns.slice(0, n).map(({ lower, upper }) => [lower, upper]),
      integers: [...names.x.keys()].filter((j) => columns[j].integer),
      sense: leader.sign < 0 ? "max" : "min",
      objective: (x, y) => leader.sign * (dot(costs, [...x, ...y]) + leader.offset),
      constraints: (x, y) => misses(ofBoth, [...x, ...y]),
      ...ofX.length > 0 && { domain: (x: Point) => misses(ofX, x) },
    },
    follower: linearFollower({
      columns: names.y.map((name, j) => ({ ...columns[n + j], name, cost: follower.costs[n + j] })),
      rows: follower.rows.map((row, i) => {
        const [linking, own] = [slice(row, 0, n), slice(row, n)];
        return {
          name: `${i + 1} of the follower`,
          terms: Object.fromEntries(own.indices.map((j, k) => [names.y[j], own.values[k]])),
          lower: (x) => row.lower - activity(linking, x),
          upper: (x) => row.upper - activity(linking, x),
        };
      }),
    }),
  };
}
