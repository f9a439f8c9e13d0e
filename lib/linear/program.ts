// Linear programs as plain data.
import { show } from "../input/check.ts";
import { maxNorm } from "../numerics/vector.ts";
import type { Point } from "../problem.ts";

/** The most columns, and the most rows, of a program. */
export const MAX_DIMENSION = 200_000;
export const MAX_COEFFICIENTS = 2_000_000;
/** HiGHS refuses a coefficient of this size, and takes a bound of the next as infinite. */
export const MAX_COEFFICIENT = 1e15;
export const INFINITE_BOUND = 1e20;

/** Sizes that are this factor apart span a wide range, and a cost under the second beside it is rounding. */
const WIDE = 1e8;
const TINY = 1e-9;
/** Costs this factor apart, with none between, are of different magnitudes. */
const GAP = 1e4;
/** The share of the least cost that the rounding of another may reach. */
const HIDDEN = 0.05;
/** How far a row may be missed, and what the rounding of its terms adds as a share of the largest. */
const ROW_TOLERANCE = { absolute: 1e-7, share: 1e-12 };

export interface Range {
  lower: number;
  upper: number;
}

/** A sparse linear function of the columns. */
export interface Terms {
  indices: number[];
  values: number[];
}

export interface Column extends Range {
  cost: number;
  integer: boolean;
}

export interface Row extends Range, Terms {}

/** Minimises `costs · y + ½ yᵀ hessian y`. */
export interface Program {
  columns: Column[];
  rows: Row[];
  /** The lower triangle, column by column. */
  hessian?: Terms[];
}

/** Both levels minimise; a sign of -1 says that the level's own objective is the negative. */
export interface BilevelProgram {
  /** The leader's columns and then the follower's, with the leader's costs. */
  columns: Column[];
  names: { x: string[]; y: string[] };
  leader: { sign: number; offset: number; rows: Row[] };
  /** What the reader had to assume or leave out. */
  warnings?: string[];
  /** It has a cost for every column. Those of the leader's columns only add to its value. */
  follower: { sign: number; costs: number[]; rows: Row[] };
}

export function activity({ indices, values }: Terms, point: Point): number {
  let sum = 0;
  for (let k = 0; k < indices.length; k++) sum += values[k] * point[indices[k]];
  return sum;
}

/** The entries of `dense` that are not 0. */
export function sparse(dense: Point): Terms {
  const indices = [...dense.keys()].filter((j) => dense[j] !== 0);
  return { indices, values: indices.map((j) => dense[j]) };
}

/** The terms of the columns `from` to `to` - 1, numbered from 0. */
export function slice({ indices, values }: Terms, from: number, to = Infinity): Terms {
  const inside = (k: number) => indices[k] >= from && indices[k] < to;
  return {
    indices: indices.filter((_, k) => inside(k)).map((j) => j - from),
    values: values.filter((_, k) => inside(k)),
  };
}

export function shifted({ lower, upper }: Range, amount: number): Range {
  return { lower: lower + amount, upper: upper + amount };
}

export function asBound(value: number): number {
  return Math.abs(value) < INFINITE_BOUND ? value : value * Infinity;
}

/** The size of the largest term at `point`, and at least 1: what a row's miss is measured against. */
export function largestTerm({ indices, values }: Terms, point: Point): number {
  return values.reduce((most, value, k) => Math.max(most, Math.abs(value * point[indices[k]])), 1);
}

/** How far `point` is outside `row`. */
export function miss(row: Row, point: Point): number {
  const value = activity(row, point);
  return Math.max(0, row.lower - value, value - row.upper);
}

/** Whether `point` meets `row` in the user's own units. */
export function meets(row: Row, point: Point): boolean {
  return miss(row, point) <= ROW_TOLERANCE.absolute + ROW_TOLERANCE.share * largestTerm(row, point);
}

/**
 * The power of two that centres the sizes of `values` on 1. Solvers' tolerances are absolute, so
 * costs of 1e-9 would all count as 0. A power of two changes no digit.
 */
export function unitScale(values: Point): number {
  const { least, most } = extremes(values);
  if (most === 0) return 1;
  // Beside a penalty the lesser costs must stay in sight. The very least may be a price near 0.
  const second = values.reduce(
    (best, value) => Math.abs(value) > least ? Math.min(best, Math.abs(value)) : best,
    most,
  );
  const centre = Math.sqrt(least * Math.min(most, WIDE * least));
  return 2 ** -Math.round(Math.log2(most > GAP * second ? Math.min(centre, second) : centre));
}

/** The largest size, and the least that is no mere rounding beside it. */
export function extremes(values: Point): { least: number; most: number } {
  const most = maxNorm(values);
  const floor = Math.min(most / WIDE, TINY);
  const least = values.reduce(
    (least, value) => Math.abs(value) > floor ? Math.min(least, Math.abs(value)) : least,
    most,
  );
  return { least: Math.max(least, most / WIDE ** 2), most };
}

/** `costs` in groups of like size: a penalty must not hide a difference among the others. */
export function byMagnitude(costs: Point): Terms[] {
  const { least, most } = extremes(costs);
  const sizes = costs.map(Math.abs).filter((size) => size >= least).sort((a, b) => a - b);
  const cuts = [
    0,
    ...most > GAP * least ? sizes.filter((size, k) => size > GAP * sizes[k - 1]) : [],
    Infinity,
  ];
  return cuts.slice(1).map((end, k) =>
    sparse(costs.map((cost) => Math.abs(cost) >= cuts[k] && Math.abs(cost) < end ? cost : 0))
  );
}

/**
 * The costliest column in use at `y` and the cheapest of all, if the rounding of the first's term could
 * hide a choice about the second.
 */
export function hiddenCost(costs: Point, y: Point): [large: number, small: number] | undefined {
  const sizes = costs.map(Math.abs);
  const large = sizes.reduce(
    (best, size, j) => y[j] !== 0 && (y[best] === 0 || size > sizes[best]) ? j : best,
    0,
  );
  const floor = Math.min(maxNorm(sizes) / WIDE, TINY);
  const small = sizes.reduce(
    (best, size, j) => size > floor && size < sizes[best] ? j : best,
    large,
  );
  return y[large] !== 0 && Number.EPSILON * sizes[large] > HIDDEN * sizes[small]
    ? [large, small]
    : undefined;
}

export function hiddenCostText([large, small]: readonly string[]): string {
  return `the cost of the column ${
    show(large)
  } is so large that its rounding hides that of the column ${show(small)}`;
}

export function scaledRow(row: Row, factor: number): Row {
  const values = row.values.map((value) => value * factor);
  return { indices: row.indices, values, lower: row.lower * factor, upper: row.upper * factor };
}

/** What a row of tiny coefficients is multiplied by, so that no solver's tolerance swallows it. */
export function magnification({ values }: Terms): number {
  return Math.max(1, unitScale([maxNorm(values)]));
}

export function magnified(row: Row): Row {
  const factor = magnification(row);
  return factor === 1 ? row : scaledRow(row, factor);
}

/** The same program with its whole-number columns continuous. */
export function relaxed({ columns, rows }: Program): Program {
  return { columns: columns.map((column) => ({ ...column, integer: false })), rows };
}

/** The linear program that is left once the whole numbers are fixed at their values in `point`. */
export function withIntegersAt({ columns, rows }: Program, point: Point): Program {
  return {
    columns: columns.map((column, j) =>
      column.integer ? { ...column, lower: point[j], upper: point[j], integer: false } : column
    ),
    rows,
  };
}
