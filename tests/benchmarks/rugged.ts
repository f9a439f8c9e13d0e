// Textbook functions with many basins, at the leader's level or the follower's, for the ablation.
import type { Point, Problem } from "../../mod.ts";
import { box } from "../../problems/test_problem.ts";

const SIZE = 4;
const mean = (z: Point, term: (value: number) => number) =>
  z.reduce((sum, value) => sum + term(value), 0) / z.length;
const wave = (value: number) => Math.cos(2 * Math.PI * value);
const rastrigin = (z: Point) => mean(z, (value) => value ** 2 + 10 - 10 * wave(value));
/** A reflection, which couples all the variables. */
const coupled = (z: Point) => z.map((value) => value - 2 * mean(z, (other) => other));

/** Each is least, with 0, at the origin. */
const FUNCTIONS: Record<string, (z: Point) => number> = {
  rastrigin,
  "coupled-rastrigin": (z) => rastrigin(coupled(z.map((value, j) => value * (1 + j / 7)))),
  ackley: (z) =>
    20 - 20 * Math.exp(-0.2 * Math.sqrt(mean(z, (value) => value ** 2))) + Math.E -
    Math.exp(mean(z, wave)),
};

const shifted = (point: Point) => point.map((value, j) => value - 2.3 + 1.1 * j);

/** By name. The leader's optimal value is 0 in each. */
export const RUGGED: Record<string, Problem> = Object.fromEntries(
  Object.entries(FUNCTIONS).flatMap(([name, rugged]): [string, Problem][] => [
    [`${name}-leader`, {
      leader: { bounds: box(SIZE, -5, 5), objective: (x, y) => rugged(shifted(x.with(0, y[0]))) },
      follower: { bounds: [[-6, 6]], objective: (x, y) => (y[0] - x[0]) ** 2 },
    }],
    [`${name}-follower`, {
      leader: {
        bounds: [[-1, 2]],
        objective: ([x], y) => (x - 1) ** 2 + mean(shifted(y), (value) => (value - x / 2) ** 2),
      },
      follower: {
        bounds: box(SIZE, -5, 5),
        objective: ([x], y) => rugged(shifted(y).map((value) => value - x / 2)),
      },
    }],
  ]),
);
