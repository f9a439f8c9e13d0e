// Leaders with several objectives, whose fronts are known exactly. Sources are in docs/problems.md.
import { Random } from "../../lib/numerics/random.ts";
import { dot, filled, minus } from "../../lib/numerics/vector.ts";
import type { Follower, FrontLeader, Point } from "../../lib/problem.ts";

/** A problem for `solveFront`, with what is known of it. */
export interface FrontTestProblem {
  /** Its name in the suite. */
  name: string;
  /** All objectives are minimised. */
  leader: FrontLeader;
  /** The follower, by its functions alone. */
  follower: Follower;
  /** The follower's exact response, which may be given to it as `respond`. */
  response(x: Point): number[];
  /** Points that cover the true front closely, though not evenly. */
  front(): number[][];
}

const squared = (a: Point) => dot(a, a);
const box = (size: number, low: number, high: number) => filled(size, 0).map(() => [low, high]);
const steps = (low: number, high: number, count = 1000) =>
  filled(count + 1, 0).map((_, k) => low + (high - low) * k / count);

/** The points of a curve, in order of the first objective, that no other beats. */
function undominated(curve: number[][]): number[][] {
  let least = Infinity;
  return curve.filter(([, second]) => second < least && (least = second, true));
}

/** The flows on three parallel roads that take `free + flow` each, with ten drivers in all. */
function roadFlows(free: Point): number[] {
  const levels = free.toSorted((a, b) => a - b).map((_, k, sorted) =>
    (10 + sorted.slice(0, k + 1).reduce((a, b) => a + b)) / (k + 1)
  );
  return free.map((time) => Math.max(0, Math.min(...levels) - time));
}

const ROADS = [1, 2, 6];
const withThird = ([a, b]: Point) => [a, b, 10 - a - b];

function sphere([a, b]: Point): number[] {
  const [up, round] = [Math.PI * a / 2, Math.PI * b / 2];
  return [Math.cos(up) * Math.cos(round), Math.cos(up) * Math.sin(round), Math.sin(up)];
}

const overOctant = (place: (angles: Point) => number[]) =>
  steps(0, 1, 70).flatMap((a) => steps(0, 1, 70).map((b) => place([a, b])));
const piecesTarget = (x: Point) => x.slice(1).map((value) => value - x[0] / 2 - 1 / 4);
const pieces = (
  first: number,
  h: number,
) => [first, h - Math.sqrt(h * first) - first * Math.sin(10 * Math.PI * first)];
const octantTarget = (x: Point) => [x[2] - x[0] ** 2, x[3] - x[1] ** 2];

/** Five problems for `solveFront`: a curve, a tolled network, kinks, separate pieces and a surface. */
export const FRONTS: readonly FrontTestProblem[] = [{
  name: "mine",
  leader: { bounds: [[0, 100]], objectives: ([x], [y]) => [-x * y, y] },
  follower: { bounds: [[0, 100]], objective: ([x], [y]) => 2 * y * y - (99 - x) * y },
  response: ([x]) => [Math.max(0, (99 - x) / 4)],
  front: () => steps(0, 12.375).map((y) => [4 * y * y - 99 * y, y]),
}, {
  name: "tolls",
  leader: {
    bounds: box(2, 0, 12),
    objectives: (x, y) => [-dot(x, y), dot(withThird(y), ROADS) + squared(withThird(y))],
  },
  follower: {
    bounds: box(2, 0, 10),
    objective: (x, y) => dot(x, y) + dot(withThird(y), ROADS) + squared(withThird(y)) / 2,
    constraints: (_, [a, b]) => [a + b - 10],
  },
  response: (x) => roadFlows(ROADS.map((time, k) => time + (x[k] ?? 0))).slice(0, 2),
  front: () =>
    steps(29 / 6, 49 / 6).map((s) => {
      const cost = s * s / 2 + 1.5 * s - 1 / 8;
      return [cost - s * (16 - s), cost + (10 - s) * (16 - s)];
    }),
}, {
  name: "disc",
  leader: {
    bounds: box(2, 0, 2),
    objectives: (x, y) => y.map((value) => squared(minus(y, x)) - value),
    constraints: (_, [a, b]) => [a + b - 1.3],
  },
  follower: {
    bounds: box(2, 0, 2),
    objective: (x, y) => squared(minus(y, x)),
    constraints: (_, y) => [squared(y) - 1],
  },
  response: (x) => x.map((value) => value / Math.max(1, Math.hypot(...x))),
  front: () => steps(0, 1, 4000).map((a) => [-a, -Math.min(Math.sqrt(1 - a * a), 1.3 - a)]),
}, {
  name: "pieces",
  leader: { bounds: box(5, 0, 1), objectives: (x, y) => pieces(x[0], 1 + 9 * squared(y)) },
  follower: { bounds: box(4, -1, 1), objective: (x, y) => squared(minus(y, piecesTarget(x))) },
  response: piecesTarget,
  front: () => undominated(steps(0, 1, 10_000).map((first) => pieces(first, 1))),
}, {
  name: "octant",
  leader: {
    bounds: box(4, 0, 1),
    objectives: (x, y) => sphere(x).map((value) => value * (1 + squared(y))),
  },
  follower: { bounds: box(2, -1, 1), objective: (x, y) => squared(minus(y, octantTarget(x))) },
  response: octantTarget,
  front: () => overOctant(sphere),
}];

/**
 * A random problem with a known front. It has two or three objectives and three to seven variables. The
 * front is convex, concave or in pieces, and the follower may have a second, false minimum.
 */
export function randomFront(seed: number): FrontTestProblem {
  const random = new Random(seed).fork("front");
  const between = (low: number, high: number) => low + (high - low) * random.uniform();
  const [free, size] = [seed % 4 === 0 ? 2 : 1, 2 + random.below(4)];
  const [power, ripple] = [2 ** between(-1, 1.5), seed % 4 === 1 ? between(0.1, 0.2) : 0];
  const bends = filled(size, 0).map(() => ({
    level: between(0.3, 0.7),
    sway: between(-0.25, 0.25),
    pace: between(1, 4),
  }));
  const [units, stiffness, hasTrap] = [
    filled(free + 1, 0).map(() => 10 ** between(-1, 3)),
    between(1, 8),
    seed % 3 === 0,
  ];
  const shape = (x: Point) =>
    free === 2
      ? sphere(x).map((value) => value ** Math.max(1, 1.5 * power))
      : [x[0], 1 - x[0] ** power + ripple * Math.sin(5 * Math.PI * x[0])];
  const response = (x: Point) =>
    bends.map(({ level, sway, pace }, j) =>
      x[free + j] - level - sway * Math.sin(pace * x[j % free])
    );
  const scaledUp = (values: Point) => values.map((value, k) => units[k] * value);
  return {
    name: `random-front-${seed}`,
    leader: {
      bounds: box(free + size, 0, 1),
      // The last term rewards a wrong response.
      objectives: (x, y) =>
        scaledUp(
          shape(x).map((value) => value + stiffness * squared(y) - 0.2 * (y[0] - response(x)[0])),
        ),
    },
    follower: {
      bounds: box(size, -1, 2),
      objective(x, y) {
        const [first, ...rest] = minus(y, response(x));
        return (hasTrap ? first ** 2 * ((first - 0.9) ** 2 + 0.01) : Math.cosh(first)) +
          squared(rest.map((entry) => entry + first / 3));
      },
    },
    response,
    front: () =>
      (free === 2
        ? overOctant(shape)
        : undominated(steps(0, 1, 4000).map((first) => shape([first])))).map(scaledUp),
  };
}
