// Columns and rows that are stated once for all hours, buses or arcs, and written out one by one.
import { broken, checkWholeNumber, show } from "../../input/check.ts";
import type { Point } from "../../problem.ts";
import { MAX_DIMENSION } from "../program.ts";
import type { Coefficient, FollowerProgram, LinearColumn, LinearRow } from "./statement.ts";

/** A number, or a function of the leader's `x` and of the indices of a family's member. */
export type IndexedCoefficient = number | ((x: Point, ...indices: number[]) => number);

/** A coefficient, and the name and the indices of its column. Terms of one column add up. */
export type Term = readonly [coefficient: Coefficient, column: string, ...indices: number[]];

/** A {@linkcode LinearColumn}, or with `over` a family of them. */
export interface ColumnFamily extends Pick<LinearColumn, "name" | "integer"> {
  /** The number of values of each index: `[24, 6]` gives `name[0,0]` to `name[23,5]`. */
  over?: readonly number[];
  /** Its coefficient in the objective; 0 by default. */
  cost?: IndexedCoefficient;
  /** Its least value; 0 by default. */
  lower?: IndexedCoefficient;
  /** Its greatest value; none by default. */
  upper?: IndexedCoefficient;
}

/** A {@linkcode LinearRow}, or with `over` a family of them. */
export interface RowFamily extends Pick<ColumnFamily, "name" | "over"> {
  /** The coefficients by the names of the columns, or a function of the indices that lists the terms. */
  terms: LinearRow["terms"] | ((...indices: number[]) => readonly Term[]);
  /** The least that the sum of the terms may be. */
  lower?: IndexedCoefficient;
  /** The most that it may be. */
  upper?: IndexedCoefficient;
  /** What it must be. */
  equals?: IndexedCoefficient;
}

/** A {@linkcode FollowerProgram} that may have families. Where rows are listed, a family's name stands for all its members. */
export interface IndexedProgram extends Omit<FollowerProgram, "columns" | "rows"> {
  /** The variables, in the order of `y`. The last index of a family runs fastest. */
  columns: readonly ColumnFamily[];
  /** The constraints. */
  rows?: readonly RowFamily[];
}

const INDEXED_FIELDS = ["cost", "lower", "upper", "equals"];

export function memberName(name: string, indices: readonly number[]): string {
  return indices.length === 0 ? name : `${name}[${indices.join()}]`;
}

/** What is not well formed is passed on as it is, for the statement's own checks. */
export function writtenOut(program: IndexedProgram): FollowerProgram {
  if (!Array.isArray(program?.columns) || !Array.isArray(program.rows ?? [])) {
    return program as FollowerProgram;
  }
  const [columns, rows] = [
    membersOf("columns", program.columns),
    membersOf("rows", program.rows ?? []),
  ];
  const expanded = (key: "duals" | "dualsWithIntegersFixed") => {
    const names = program[key];
    return Array.isArray(names) &&
      { [key]: names.flatMap((name) => rows.names.get(name) ?? [name]) };
  };
  return {
    ...program,
    columns: columns.members,
    rows: rows.members,
    ...expanded("duals"),
    ...expanded("dualsWithIntegersFixed"),
  } as FollowerProgram;
}

function membersOf(field: string, families: readonly (ColumnFamily | RowFamily)[]) {
  const names = new Map<string, string[]>();
  let count = 0;
  const members = Array.from(families).flatMap((family, k): unknown[] => {
    if (family?.over === undefined && typeof (family as RowFamily)?.terms !== "function") {
      return [family];
    }
    const { over = [], ...fields } = family;
    if (!Array.isArray(over)) {
      throw new TypeError(
        broken(`${field}[${k}].over`, "be a list of sizes, such as [24, 6]", over),
      );
    }
    count += Array.from(over).reduce(
      (product, size, i) =>
        product * checkWholeNumber(`${field}[${k}].over[${i}]`, size, 0, MAX_DIMENSION),
      1,
    );
    if (count > MAX_DIMENSION) {
      throw new RangeError(broken(field, `have at most ${MAX_DIMENSION} members`, count));
    }
    const places = over.reduce<number[][]>(
      (all, size) => all.flatMap((first) => Array.from({ length: size }, (_, i) => [...first, i])),
      [[]],
    );
    names.set(family.name, places.map((indices) => memberName(family.name, indices)));
    return places.map((indices) => memberOf(fields, indices));
  });
  return { members, names };
}

function memberOf(family: ColumnFamily | RowFamily, indices: number[]): unknown {
  const name = typeof family.name === "string" ? memberName(family.name, indices) : family.name;
  const fields = Object.entries(family).map(([key, value]) => {
    if (typeof value !== "function") return [key, value];
    if (key === "terms") return [key, termsOf(`row ${show(name)}: terms`, value(...indices))];
    return [key, INDEXED_FIELDS.includes(key) ? (x: Point) => value(x, ...indices) : value];
  });
  return { ...Object.fromEntries(fields), name };
}

function termsOf(field: string, list: readonly Term[]): LinearRow["terms"] {
  const isTerm = (term: Term) =>
    Array.isArray(term) && ["number", "function"].includes(typeof term[0]) &&
    typeof term[1] === "string";
  if (!Array.isArray(list) || !list.every(isTerm)) {
    throw new TypeError(
      broken(
        field,
        "return a list of [coefficient, column, ...indices]",
        Array.isArray(list) ? list.find((term) => !isTerm(term)) : list,
      ),
    );
  }
  const terms = new Map<string, Coefficient>();
  const at = (coefficient: Coefficient, x: Point) =>
    typeof coefficient === "number" ? coefficient : coefficient(x);
  for (const [own, column, ...indices] of list as readonly Term[]) {
    if (own === 0) continue;
    const name = memberName(column, indices);
    const before = terms.get(name) ?? 0;
    terms.set(
      name,
      typeof own === "number" && typeof before === "number"
        ? own + before
        : (x) => at(own, x) + at(before, x),
    );
  }
  return Object.fromEntries(terms);
}
