// A bilevel program in the two forms that users give: a pair of files, and a stated follower.
import type { BilevelProgram, Row } from "../../lib/linear/program.ts";

/** `solve` takes a constraint as it is, so a row that holds with equality needs room for rounding. */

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
