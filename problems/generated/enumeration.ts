// The exact optimum of a bilevel problem whose levels are linear or convex quadratic programs.
//
// With a given set of the follower's constraints active, its response and multipliers are affine in
// x. They are optimal on the polyhedron where the other constraints hold and no multiplier is
// negative, and there the leader has a convex program. These pieces cover every response, provided
// that responses are unique.

import type { Point } from "../../lib/problem.ts";
import {
  type Affine,
  type ConvexProgram,
  minimise,
  quadraticAt,
  stationaryPoint,
  valueAt,
} from "./convex_program.ts";

/**
 * All rows are functions of (y, x), in that order, and the constraints include the bounds. The
 * follower's gradient has a row for each y; the leader's for each y and each x.
 */
export interface BilevelProgram {
  leader: ConvexProgram;
  follower: ConvexProgram;
}

function* subsets<T>(items: readonly T[], most: number): Generator<T[]> {
  yield [];
  if (most === 0) return;
  for (const [i, item] of items.entries()) {
    for (const others of subsets(items.slice(i + 1), most - 1)) yield [item, ...others];
  }
}

/** The row as a function of x alone, once each y is the given function of x. */
function alongResponse(row: Affine, response: readonly Affine[]): Affine {
  return row.slice(response.length).map((entry, j) =>
    response.reduce((sum, y, i) => sum + row[i] * y[j], entry)
  );
}

/** The leader's program on the piece where exactly these constraints of the follower are active. */
function pieceOf({ leader, follower }: BilevelProgram, active: readonly Affine[]) {
  const solution = stationaryPoint(follower.gradient, [...follower.equalities, ...active]);
  if (!solution) return undefined;
  const ny = follower.gradient.length;
  const response = solution.slice(0, ny);
  const signs = solution.slice(ny + follower.equalities.length).map((row) => row.map((v) => -v));
  // A linear follower's multipliers do not depend on x, which rules out most pieces at once.
  const neverHolds = (row: Affine) => row.at(-1)! > 0 && row.slice(0, -1).every((v) => v === 0);
  if (signs.some(neverHolds)) return undefined;

  const reduce = (row: Affine) => alongResponse(row, response);
  const partials = leader.gradient.map(reduce);
  const inactive = follower.constraints.filter((row) => !active.includes(row));
  const program: ConvexProgram = {
    // The chain rule.
    gradient: partials.slice(ny).map((row, k) =>
      row.map((entry, j) => response.reduce((sum, y, i) => sum + y[k] * partials[i][j], entry))
    ),
    constraints: [...signs, ...[...inactive, ...leader.constraints].map(reduce)],
    equalities: leader.equalities.map(reduce),
  };
  return { response, program };
}

/** The optimal (y, x), or `undefined` if no x is feasible. */
export function enumerateOptimum(bilevel: BilevelProgram): Point | undefined {
  const { gradient, constraints, equalities } = bilevel.follower;
  let best: Point | undefined;
  let least = Infinity;
  for (const active of subsets(constraints, gradient.length - equalities.length)) {
    const piece = pieceOf(bilevel, active);
    const x = piece && minimise(piece.program);
    if (!x) continue;
    const pair = [...piece.response.map((row) => valueAt(row, x)), ...x];
    const value = quadraticAt(bilevel.leader.gradient, pair);
    if (value < least) [best, least] = [pair, value];
  }
  return best;
}

/** The follower's response at x, or `undefined` if it has none. */
export function responseAt(follower: ConvexProgram, x: Point): Point | undefined {
  const ny = follower.gradient.length;
  const fix = (row: Affine) => [...row.slice(0, ny), valueAt(row.slice(ny), x)];
  return minimise({
    gradient: follower.gradient.map(fix),
    constraints: follower.constraints.map(fix),
    equalities: follower.equalities.map(fix),
  });
}
