// The enlarged problem that an auxiliary file with IC and IB stands for.
import { show } from "../../input/check.ts";
import { Model } from "../highs.ts";
import { type Row, sparse } from "../program.ts";
import type { Auxiliary } from "./auxiliary.ts";
import type { Mps } from "./mps.ts";
import { FileError } from "./text.ts";

/**
 * Puts a binary column for each of the file's before them, the budget before its rows, and after
 * them the `links`, by which x = 1 forces y to 0. The leader's costs are left to the caller.
 */
export function withInterdiction(file: Mps, auxiliary: Auxiliary): { mps: Mps; links: number[] } {
  const { costs, budget, line } = auxiliary.interdiction!;
  const size = file.columns.length;
  const fail = (cause: string) =>
    new FileError(auxiliary.path, line, `in an interdiction problem ${cause}`);
  if (costs.length !== size) {
    throw fail(
      `every column is the follower's, but N is ${costs.length} and ${file.path} has ${size}`,
    );
  }
  const names = [...file.columnIndex.keys()];
  const ranges = new Model({
    columns: file.columns.map((column) => ({ ...column, cost: 0, integer: false })),
    rows: file.rows,
  });
  /** How far the column can go up (1) or down (-1). */
  const reach = (j: number, direction: number) => {
    const bound = direction > 0 ? file.columns[j].upper : file.columns[j].lower;
    if (Number.isFinite(bound)) return bound;
    ranges.setCosts(names.map((_, k) => k === j ? -direction : 0));
    const status = ranges.solve();
    if (status === "unbounded") {
      throw fail(`every column needs a finite range, and ${show(names[j])} has none`);
    }
    return status === "optimal" ? ranges.point()[j] : 0;
  };
  const link = (j: number, direction: number): Row => {
    const end = direction * Math.max(0, direction * reach(j, direction));
    const range = direction > 0
      ? { lower: -Infinity, upper: end }
      : { lower: end, upper: Infinity };
    return end === 0
      ? { indices: [size + j], values: [1], ...range }
      : { indices: [j, size + j], values: [end, 1], ...range };
  };
  const rows = [
    { ...sparse(costs), lower: -Infinity, upper: budget },
    ...file.rows.map((row) => ({ ...row, indices: row.indices.map((j) => j + size) })),
  ];
  try {
    for (const j of names.keys()) rows.push(link(j, 1));
    for (const [j, { lower }] of file.columns.entries()) if (lower < 0) rows.push(link(j, -1));
  } finally {
    ranges[Symbol.dispose]();
  }
  // Names in a file hold no line break, so these cannot clash with them.
  const rowNames = ["\nbudget", ...file.rowIndex.keys(), ...names.map((name) => `\n${name}`)];
  let prefix = "interdict_";
  while (names.some((name) => file.columnIndex.has(prefix + name))) prefix += "_";
  const indexOf = (list: string[]) => new Map(list.map((name, k) => [name, k]));
  const mps = {
    path: file.path,
    sign: 1,
    offset: -file.sign * file.offset,
    warnings: file.warnings,
    columns: [
      ...names.map(() => ({ cost: 0, lower: 0, upper: 1, integer: true })),
      ...file.columns.map((column) => ({ ...column })),
    ],
    rows,
    columnIndex: indexOf([...names.map((name) => prefix + name), ...names]),
    rowIndex: indexOf(rowNames),
  };
  return { mps, links: [...rows.keys()].slice(1 + file.rows.length) };
}
