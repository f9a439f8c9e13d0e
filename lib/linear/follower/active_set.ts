// The bounds that hold with equality at a point, and the programs that they define.
import { filled, maxNorm } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import type { Duals } from "../highs.ts";
import {
  activity,
  type Column,
  largestTerm,
  type Program,
  type Range,
  type Row,
  type Terms,
  unitScale,
} from "../program.ts";

/** For each column and then each row: its distance from each end, as a share of its size there. */
export function slacks({ columns, rows }: Program, y: Point): Range[] {
  const from = ({ lower, upper }: Range, value: number, size: number) => ({
    lower: (value - lower) / size,
    upper: (upper - value) / size,
  });
  return [
    ...columns.map((column, j) => from(column, y[j], Math.max(1, Math.abs(y[j])))),
    ...rows.map((row) => from(row, activity(row, y), largestTerm(row, y))),
  ];
}

/** The program with each range that `sides` marks -1 or 1 cut down to its lower or upper end. */
export function pinned(program: Program, sides: Point): Program {
  const pin = <T extends Range>(range: T, side: number): T => {
    const end = side < 0 ? range.lower : range.upper;
    return side === 0 || !Number.isFinite(end) ? range : { ...range, lower: end, upper: end };
  };
  const { columns, rows } = program;
  return {
    columns: columns.map((column, j) => pin(column, sides[j])),
    rows: rows.map((row, i) => pin(row, sides[columns.length + i])),
  };
}

/** The end of each range that `y` is at: -1, 1, or 0 for neither. */
export function activeSides(program: Program, y: Point, tolerance: number): number[] {
  return slacks(program, y).map(({ lower, upper }) =>
    lower <= tolerance ? -1 : upper <= tolerance ? 1 : 0
  );
}

/** The end of each range that every optimum is at, by complementary slackness. */
export function bindingSides({ columns, rows }: Duals): number[] {
  return [...columns, ...rows].map((dual) => -Math.sign(dual));
}

export function withCosts({ columns, rows }: Program, costs: Point): Program {
  return { columns: columns.map((column, j) => ({ ...column, cost: costs[j] ?? 0 })), rows };
}

/** The values that the dual of a range can have, where the point is at its end `side`. */
export function dualRange({ lower, upper }: Range, side: number): Range {
  const isFixed = side !== 0 && upper - lower <= 1e-9 * Math.max(1, Math.abs(lower)) &&
    Number.isFinite(upper - lower);
  return { lower: isFixed || side > 0 ? -Infinity : 0, upper: isFixed || side < 0 ? Infinity : 0 };
}

/**
 * The optimal duals of a linear program, given the active sides of an optimum. It has a column for
 * each row, which is its dual times `scale`, and a row for each column.
 */
export function dualFace(
  { columns, rows }: Program,
  sides: Point,
  scale = unitScale(columns.map(({ cost }) => cost)),
): { face: Program; scale: number } {
  const transposed = columns.map((): Terms => ({ indices: [], values: [] }));
  for (const [i, { indices, values }] of rows.entries()) {
    if (sides[columns.length + i] === 0) continue;
    for (const [k, j] of indices.entries()) {
      transposed[j].indices.push(i);
      transposed[j].values.push(values[k]);
    }
  }
  const face = {
    columns: rows.map((row, i): Column => ({
      ...dualRange(row, sides[columns.length + i]),
      cost: 0,
      integer: false,
    })),
    rows: columns.map((column, j): Row => {
      const reduced = dualRange(column, sides[j]);
      return {
        ...transposed[j],
        lower: scale * column.cost - reduced.upper,
        upper: scale * column.cost - reduced.lower,
      };
    }),
  };
  return { face, scale };
}

/** Costs that rise with every slack, at unrelated rates, so that they have one least vertex. */
export function genericCosts({ columns, rows }: Program): number[] {
  const costs = filled(columns.length, 0);
  const rate = ({ lower, upper }: Range, k: number) =>
    lower === upper
      ? 0
      : (lower > -Infinity ? 1 : upper < Infinity ? -1 : 0) * (1.5 + Math.sin((k + 1) ** 2) / 2);
  columns.forEach((column, j) => costs[j] = rate(column, j));
  for (const [i, row] of rows.entries()) {
    const share = rate(row, columns.length + i) / (maxNorm(row.values) || 1);
    row.indices.forEach((j, k) => costs[j] += share * row.values[k]);
  }
  return costs;
}
