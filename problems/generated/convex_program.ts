// Exact solution of tiny linear and strictly convex quadratic programs, by enumerating active sets.
// It shares no code with the solver, whose answers it is there to judge.

import type { Point } from "../../lib/problem.ts";

/** The function a . v + b, stored as [...a, b]. */
export type Affine = readonly number[];

/** Minimise v' H v / 2 + c . v. Each row of `gradient` is [...a row of H, the entry of c]. */
export interface ConvexProgram {
  gradient: readonly Affine[];
  /** Each is at most 0. */
  constraints: readonly Affine[];
  equalities: readonly Affine[];
}

const SINGULAR = 1e-10;
const FEASIBLE = 1e-10;

export function valueAt(row: Affine, v: Point): number {
  let sum = row[v.length];
  for (let i = 0; i < v.length; i++) sum += row[i] * v[i];
  return sum;
}

/** The quadratic that has this gradient and is 0 at the origin. */
export function quadraticAt(gradient: readonly Affine[], v: Point): number {
  return gradient.reduce((sum, row, i) => sum + v[i] * (valueAt(row, v) + row[v.length]) / 2, 0);
}

/**
 * Sets n affine rows to 0 and solves for their first n variables, each as an affine function of the
 * remaining ones. Gauss-Jordan elimination in place; `undefined` if singular.
 */
function eliminate(rows: number[][]): Affine[] | undefined {
  const n = rows.length;
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[best][k])) best = i;
    [rows[k], rows[best]] = [rows[best], rows[k]];
    const pivot = rows[k];
    if (Math.abs(pivot[k]) < SINGULAR) return undefined;
    for (const row of rows) {
      if (row === pivot || row[k] === 0) continue;
      const factor = row[k] / pivot[k];
      for (let j = k; j < row.length; j++) row[j] -= factor * pivot[j];
    }
  }
  return rows.map((row, k) => row.slice(n).map((value) => -value / row[k]));
}

/**
 * Solves the optimality conditions with the `active` rows held at 0. Returns the variables and then
 * the multipliers, as affine functions of any parameters that follow the variables in the rows.
 */
export function stationaryPoint(
  gradient: readonly Affine[],
  active: readonly Affine[],
): Affine[] | undefined {
  const n = gradient.length;
  const widen = (row: Affine, middle: number[]) => row.slice(0, n).concat(middle, row.slice(n));
  return eliminate([
    ...gradient.map((row, i) => widen(row, active.map((other) => other[i]))),
    ...active.map((row) => widen(row, active.map(() => 0))),
  ]);
}

/** The minimiser of a bounded program, or `undefined` if it is infeasible. */
export function minimise({ gradient, constraints, equalities }: ConvexProgram): Point | undefined {
  const n = gradient.length;
  const isLinear = gradient.every((row) => row.slice(0, n).every((entry) => entry === 0));
  let best: Point | undefined;
  let least = Infinity;

  function visit(active: readonly Affine[], unused: readonly Affine[]): void {
    let branches = unused;
    if (!isLinear || active.length === n) {
      const v = stationaryPoint(gradient, active)?.slice(0, n).map(([value]) => value);
      // Further active rows can neither cure dependent ones nor lower the value.
      if (!v || quadraticAt(gradient, v) >= least) return;
      const isBroken = (row: Affine) => valueAt(row, v) > FEASIBLE;
      if (!constraints.some(isBroken)) [best, least] = [v, quadraticAt(gradient, v)];
      // By convexity, one of the rows broken here is active at the optimum.
      branches = unused.filter(isBroken);
    }
    if (active.length === n) return;
    for (const row of branches) {
      unused = unused.filter((other) => other !== row);
      visit([...active, row], unused);
    }
  }

  visit(equalities, constraints);
  return best;
}
