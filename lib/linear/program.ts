// Linear programs as plain data.
import { maxNorm } from "../numerics/vector.ts";
import type { Point } from "../problem.ts";

/** The most columns, and the most rows, of a program. */
export const MAX_DIMENSION = 200_000;
export const MAX_COEFFICIENTS = 2_000_000;
/** HiGHS refuses a coefficient of this size, and takes a bound of the next as infinite. */
export const MAX_COEFFICIENT = 1e15;
export const INFINITE_BOUND = 1e20;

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

/**
 * The power of two that centres the sizes of `values` on 1. Solvers' tolerances are absolute, so
 * costs of 1e-9 would all count as 0. A power of two changes no digit.
 */
export function unitScale(values: Point): number {
  let [least, most] = [Infinity, 0];
  for (const value of values) {
    if (value === 0) continue;
    least = Math.min(least, Math.abs(value));
    most = Math.max(most, Math.abs(value));
  }
  // An entry that is only rounding error must not blow up the others.
  return most === 0 ? 1 : 2 ** -Math.round(Math.log2(most * Math.max(least, 1e-8 * most)) / 2);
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
