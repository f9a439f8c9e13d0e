// A bilevel program in the two forms that users give: a pair of files, and a stated follower.
import { type LinearFollower, linearFollower } from "../../lib/linear/mod.ts";
import { activity, type BilevelProgram, type Row, slice } from "../../lib/linear/program.ts";
import { dot } from "../../lib/numerics/vector.ts";
import type { Point, ProblemInput } from "../../lib/problem.ts";

/** `solve` takes a constraint as it is, so a row that holds with equality needs room for rounding. */
const ROUNDING = 1e-12;

export const DIALECTS = ["indices", "names", "keys and sections", "sections"] as const;
export type Dialect = typeof DIALECTS[number];

/** The follower's columns go first and its rows last, so that a reader has to reorder them. */
export function filesOf(program: BilevelProgram, dialect: Dialect): { mps: string; aux: string } {
  const { columns, names, leader, follower } = program;
  const [all, n] = [[...names.x, ...names.y], names.x.length];
  const rows = [...leader.rows, ...follower.rows];
  const entries = columns.map(({ cost }) => [`goal ${cost}`]);
  rows.forEach(({ indices, values }, i) =>
    indices.forEach((j, k) => entries[j].push(`r${i} ${values[k]}`))
  );
  const type = ({ lower, upper }: Row) => lower === upper ? "E" : upper < Infinity ? "L" : "G";
  const mps = [
    "NAME generated",
    "ROWS",
    ...rows.map((row, i) => ` ${type(row)} r${i}`),
    " N goal",
    "COLUMNS",
    ...all.map((_, k) => (k + n) % all.length).flatMap((j) => {
      const lines = entries[j].map((entry) => ` ${all[j]} ${entry}`);
      return columns[j].integer
        ? [" M 'MARKER' 'INTORG'", ...lines, " M 'MARKER' 'INTEND'"]
        : lines;
    }),
    "RHS",
    ...rows.map((row, i) => ` RHS r${i} ${type(row) === "G" ? row.lower : row.upper}`),
    "RANGES",
    ...rows.flatMap((row, i) =>
      type(row) === "L" && row.lower > -Infinity ? ` RANGE r${i} ${row.upper - row.lower}` : []
    ),
    "BOUNDS",
    ...columns.flatMap(({ lower, upper }, j) => [
      ` LO BOUND ${all[j]} ${lower}`,
      ` UP BOUND ${all[j]} ${upper}`,
    ]),
    "ENDATA",
  ];
  const costs = follower.costs.slice(n);
  const ownRows = follower.rows.map((_, i) => leader.rows.length + i);
  const rowNames = ownRows.map((i) => `r${i}`);
  const counts = [`N ${costs.length}`, `M ${ownRows.length}`];
  const keys = (lc: (string | number)[], lr: (string | number)[], sign: number) => [
    ...counts,
    ...lc.map((word) => `LC ${word}`),
    ...lr.map((word) => `LR ${word}`),
    ...costs.map((cost) => `LO ${sign * cost}`),
    `OS ${sign}`,
  ];
  const pairs = names.y.map((name, j) => `${name} ${costs[j]}`);
  const aux = {
    "indices": keys([...costs.keys()], ownRows, 1),
    "names": keys(names.y, rowNames, -1),
    "keys and sections": [...counts, "OS 1", "@VARSBEGIN", ...pairs, "@CONSTSBEGIN", ...rowNames],
    "sections": [
      `@NUMVARS\n${costs.length}\n@NUMCONSTRS\n${ownRows.length}`,
      ...["@VARSBEGIN", ...pairs, "@VARSEND", "@CONSTRSBEGIN", ...rowNames, "@CONSTRSEND"],
      "@NAME\na generated problem",
    ],
  }[dialect];
  return { mps: mps.join("\n") + "\n", aux: aux.join("\n") + "\n" };
}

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
  return {
    leader: {
      bounds: columns.slice(0, n).map(({ lower, upper }) => [lower, upper]),
      integers: [...names.x.keys()].filter((j) => columns[j].integer),
      objective: (x, y) => dot(costs, [...x, ...y]),
      constraints: (x, y) => misses(ofBoth, [...x, ...y]),
      ...ofX.length > 0 && { domain: (x: Point) => misses(ofX, x) },
    },
    follower: linearFollower({
      columns: names.y.map((name, j) => ({ ...columns[n + j], name, cost: follower.costs[n + j] })),
      rows: follower.rows.map((row, i) => {
        const [linking, own] = [slice(row, 0, n), slice(row, n)];
        return {
          name: `r${i}`,
          terms: Object.fromEntries(own.indices.map((j, k) => [names.y[j], own.values[k]])),
          lower: (x) => row.lower - activity(linking, x),
          upper: (x) => row.upper - activity(linking, x),
        };
      }),
    }),
  };
}
