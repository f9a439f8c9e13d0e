// Small random linear and quadratic problems. The coefficients are continuous, so a linear follower
// has a unique response with probability 1.

import { clamp } from "../../lib/numerics/box.ts";
import { Random } from "../../lib/numerics/random.ts";
import type { Point } from "../../lib/problem.ts";
import { between, signed } from "../draws.ts";
import { box, OWN_SOURCE, repeat, type TestProblem, withOptimumAt } from "../test_problem.ts";
import { checkSeed } from "../transformations/variation.ts";
import { type Affine, type ConvexProgram, quadraticAt, valueAt } from "./convex_program.ts";
import { type BilevelProgram, enumerateOptimum, responseAt } from "./enumeration.ts";

export type Family = "LINEAR" | "QUADRATIC";

const MAX_VARIABLES = 4;
/** Every variable lies in [0, HIGH]. */
const HIGH = 10;

function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, i) => make(i));
}

/** A random row with the given value at `anchor`. Its first `skipped` coefficients are 0. */
function rowThrough(random: Random, anchor: Point, value: number, skipped = 0): Affine {
  const slopes = anchor.map((_, i) => i < skipped ? 0 : signed(random, 0.2, 2));
  return [...slopes, value - valueAt([...slopes, 0], anchor)];
}

/** The gradient of a linear function, or of a strictly convex one centred in or near the box. */
function drawGradient(random: Random, family: Family, n: number): Affine[] {
  if (family === "LINEAR") return times(n, () => [...repeat(n, 0), signed(random, 0.5, 5)]);
  const root = times(n, () => times(n, () => between(random, -1, 1)));
  const centre = times(n, () => between(random, -0.2 * HIGH, 1.2 * HIGH));
  return root.map((own, i) => {
    const row = root.map((other, j) => valueAt([...own, i === j ? 0.2 : 0], other));
    return [...row, -valueAt([...row, 0], centre)];
  });
}

/** The program with bounds on the variables from `from` up to `to`, out of n. */
function bounded(program: ConvexProgram, from: number, to: number, n: number): ConvexProgram {
  const rows = times(to - from, (k) => [
    [...repeat(n, 0).with(from + k, -1), 0],
    [...repeat(n, 0).with(from + k, 1), -HIGH],
  ]);
  return { ...program, constraints: [...program.constraints, ...rows.flat()] };
}

/** Constraints are drawn around a point and its response, so that some x is always feasible. */
function drawProgram(random: Random, family: Family, nx: number, ny: number): BilevelProgram {
  const n = nx + ny;
  const rowsAround = (anchor: Point, count: number) =>
    times(count, () => rowThrough(random, anchor, -between(random, 1, 5)));
  const equalityCount = (own: number) => own > 1 && random.below(4) === 0 ? 1 : 0;

  const inside = times(n, () => between(random, 0.3 * HIGH, 0.7 * HIGH));
  const follower = {
    gradient: drawGradient(random, family, n).slice(0, ny),
    constraints: rowsAround(inside, 2 + random.below(3)),
    equalities: times(equalityCount(ny), () => rowThrough(random, inside, 0)),
  };
  const x = inside.slice(ny);
  const feasible = [...responseAt(bounded(follower, 0, ny, n), x)!, ...x];
  const leader = {
    gradient: drawGradient(random, family, n),
    constraints: rowsAround(feasible, random.below(3)),
    equalities: times(equalityCount(nx), () => rowThrough(random, feasible, 0, ny)),
  };
  return { leader, follower };
}

/** The program, without its bounds, and its optimum. */
export function drawSolvedProgram(
  family: Family,
  seed: number,
): BilevelProgram & { x: number[]; y: number[] } {
  const random = new Random(`${family}-${seed}`);
  // Any 16 seeds in a row give every pair of sizes.
  const [nx, ny] = [seed, Math.floor(seed / MAX_VARIABLES)].map((k) => 1 + k % MAX_VARIABLES);
  while (true) {
    const { leader, follower } = drawProgram(random, family, nx, ny);
    const pair = enumerateOptimum({
      leader: bounded(leader, ny, nx + ny, nx + ny),
      follower: bounded(follower, 0, ny, nx + ny),
    })!.map((value) => clamp(value, 0, HIGH));
    const [y, x] = [pair.slice(0, ny), pair.slice(ny)];
    // Any method that clips to the box would find an optimum in a corner by accident.
    if (x.some((value) => value > 1e-6 && value < HIGH - 1e-6)) return { leader, follower, x, y };
  }
}

function functionOf(rows: readonly Affine[]) {
  if (rows.length === 0) return undefined;
  return (x: Point, y: Point) => {
    const pair = [...y, ...x];
    return rows.map((row) => valueAt(row, pair));
  };
}

export function randomProblem(family: Family, seed: number): TestProblem {
  const { leader, follower, x, y } = drawSolvedProgram(family, checkSeed(seed));
  const levelOf = (program: ConvexProgram, count: number, gradient: readonly Affine[]) => ({
    bounds: box(count, 0, HIGH),
    objective: (x: Point, y: Point) => quadraticAt(gradient, [...y, ...x]),
    constraints: functionOf(program.constraints),
    equalities: functionOf(program.equalities),
  });
  // The follower's Hessian needs the mirror image of its x-y block to give its value.
  const mirrored = times(x.length, (k) => [
    ...follower.gradient.map((row) => row[y.length + k]),
    ...repeat(x.length + 1, 0),
  ]);
  const problem = {
    name: `${family}-${seed}`,
    source: OWN_SOURCE,
    leader: levelOf(leader, x.length, leader.gradient),
    follower: levelOf(follower, y.length, [...follower.gradient, ...mirrored]),
  };
  return withOptimumAt(problem, x, y);
}
