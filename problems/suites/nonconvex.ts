// Small problems on which local reasoning fails. All are optimistic, and every optimum is attained.

import type { Point } from "../../lib/problem.ts";
import { rastrigin } from "./terms.ts";
import {
  box,
  type Draft,
  numberedSuite,
  type TestLevel,
  type TestProblem,
} from "../test_problem.ts";

type Scalar = (x: number, y: number) => number;

function scalarLevel(low: number, high: number, objective: Scalar): TestLevel {
  return { bounds: [[low, high]], objective: (x, y) => objective(x[0], y[0]) };
}

/** A problem with x and y in [-1, 1]. */
function mitsosBarton(F: Scalar, f: Scalar, optimum: Draft["optimum"]): Draft {
  const [leader, follower] = [scalarLevel(-1, 1, F), scalarLevel(-1, 1, f)];
  return { source: "after Mitsos and Barton, 2006", leader, follower, optimum };
}

/** The positive root of y = tanh 2y. */
const MIRRLEES_Y = 0.9575040240772688;

function mirrleesFollower(x: number, y: number): number {
  return -x * Math.exp(-((y + 1) ** 2)) - Math.exp(-((y - 1) ** 2));
}

function distanceToParabola([x1, x2]: Point, [y]: Point): number {
  return (x1 - y) ** 2 + (x2 - y ** 2) ** 2;
}

function lineError([height, slope]: Point, [y]: Point): number {
  return Math.abs(Math.exp(y) - height - slope * y);
}

const BEST_LINE_ERROR = (2 - Math.E + (Math.E - 1) * Math.log(Math.E - 1)) / 2;

const SEVERAL_BASINS: Draft[] = [
  // The response is always 0.5. The local minimum at -0.5 would suit the leader better.
  mitsosBarton(
    (x, y) => x ** 2 + y,
    (x, y) => (x + 1.1) * (16 * y ** 4 + 2 * y ** 3 - 8 * y ** 2 - 1.5 * y + 0.5),
    { x: [0], y: [0.5], leader: 0.5, follower: -1.1 },
  ),
  // The response is 0 up to x = 0, where it splits into ±sqrt x.
  mitsosBarton(
    (x, y) => -x + x * y + 10 * y ** 2,
    (x, y) => -x * y ** 2 + y ** 4 / 2,
    { x: [0], y: [0], leader: 0, follower: 0 },
  ),
  // The optimum is isolated: at x = 0 every y is a response, and everywhere else F > -0.25.
  mitsosBarton(
    (x, y) => x - y,
    (x, y) => x * (y ** 2 / 2 - y / 4),
    { x: [0], y: [1], leader: -1, follower: 0 },
  ),
  // The response jumps from -1 to sqrt x at the optimum.
  mitsosBarton(
    (x, y) => (x - 0.25) ** 2 + y ** 2,
    (x, y) => y ** 3 / 3 - x * y,
    { x: [0.25], y: [0.5], leader: 0.25, follower: -1 / 12 },
  ),
  // The response is 1 up to x = 2/3, then 0. The local minimum y = -1 would give F = -2.
  mitsosBarton(
    (x, y) => x + y,
    (x, y) => x * y ** 2 / 2 - y ** 3 / 3,
    { x: [-1], y: [1], leader: 0, follower: -5 / 6 },
  ),
  // The response jumps from 0 to ±1 at x = -0.5. A second optimum is (-1, 0).
  mitsosBarton(
    (x, y) => 2 * x + y,
    (x, y) => -x * y ** 2 / 2 - y ** 4 / 4,
    { x: [-0.5], y: [-1], leader: -2, follower: 0 },
  ),
  // The responses are ±sqrt(-x) for x < 0. The stationary point y = 0 would give F = 0.
  mitsosBarton(
    (x, y) => (x + 0.5) ** 2 + y ** 2 / 2,
    (x, y) => x * y ** 2 / 2 + y ** 4 / 4,
    { x: [-0.25], y: [0.5], leader: 0.1875, follower: -1 / 64 },
  ),
  // Two wells, of which the leader's favourite is the deeper up to x = 1.
  {
    source: "after Mirrlees, 1999",
    leader: scalarLevel(0, 3, (x, y) => (x - 2) ** 2 + (y - 1) ** 2),
    follower: scalarLevel(-2, 2, mirrleesFollower),
    optimum: {
      x: [1],
      y: [MIRRLEES_Y],
      leader: 1 + (MIRRLEES_Y - 1) ** 2,
      follower: mirrleesFollower(1, MIRRLEES_Y),
    },
  },
  // A narrow well at y = x beats the wide one at -1 beyond x = 1.5. Missing it gives F = -1.
  {
    leader: scalarLevel(0, 2.8, (x, y) => (x - 2) ** 2 + y),
    follower: scalarLevel(-3, 3, (x, y) => Math.min((y + 1) ** 2 / 5, 30 * (y - x) ** 2 + 1.5 - x)),
    optimum: { x: [1.5], y: [-1], leader: -0.75, follower: 0 },
  },
  // A lattice of basins that moves with x. The response is (x, -x^2 / 2).
  {
    leader: { bounds: [[-1, 2]], objective: ([x], [y1, y2]) => (x - 2) ** 2 + y1 - 2 * y2 },
    follower: {
      bounds: box(2, -3, 3),
      objective: ([x], [y1, y2]) => rastrigin([y1 - x, y2 + x ** 2 / 2], 2),
    },
    optimum: { x: [0.75], y: [0.75, -0.28125], leader: 2.875, follower: 0 },
  },
  // Many basins for the leader. Each of its three terms is least at the optimum.
  {
    leader: {
      bounds: [[0, 3], [-2, 1]],
      objective: ([x1, x2], [y]) =>
        ((x1 - 2.1) ** 2 + (x2 + 1.1) ** 2) / 10 - Math.cos(2 * Math.PI * y) -
        Math.cos(2 * Math.PI * (x1 - x2 - 0.2)),
    },
    follower: { bounds: [[-3, 5]], objective: ([x1, x2], [y]) => (y - x1 - x2) ** 2 },
    optimum: { x: [2.1, -1.1], y: [1], leader: -2, follower: 0 },
  },
  // A concave follower on a triangle. It leaves the vertex (2, 0) for (0, 2) at x = 0.5.
  {
    leader: { bounds: [[-1, 2.5]], objective: ([x], [, y2]) => (x - 1) ** 2 + y2 },
    follower: {
      bounds: box(2, 0, 3),
      objective: ([x], [y1, y2]) => -((y1 - x) ** 2) - y2 ** 2 / 2,
      constraints: (_x, [y1, y2]) => [y1 + y2 - 2],
    },
    optimum: { x: [0.5], y: [2, 0], leader: 0.25, follower: -2.25 },
  },
  // Min-max with no saddle point: the smallest circle around an arc touches it at y = -1, 0 and 1.
  {
    leader: { bounds: box(2, -2, 3), objective: distanceToParabola },
    follower: { sense: "max", bounds: [[-1, 1]], objective: distanceToParabola },
    optimum: { x: [0, 1], y: [1], leader: 1, follower: 1 },
  },
];

const KINKS_AND_STEPS: Draft[] = [
  // Kinks at both levels, one of them oblique. The response is (x, 1 - x).
  {
    leader: {
      bounds: [[-2, 3]],
      objective: ([x], [y1, y2]) => Math.abs(x - 2) + 3 * Math.abs(y2) + Math.max(y1, 0.5),
    },
    follower: {
      bounds: box(2, -3, 3),
      objective: ([x], [y1, y2]) => Math.abs(y1 - x) + 2 * Math.abs(y1 + y2 - 1),
    },
    optimum: { x: [1], y: [1, 0], leader: 2, follower: 0 },
  },
  // The response is a staircase in x, and the optimum is at the edge of a step.
  {
    leader: scalarLevel(0, 5, (x, y) => (x - 2.6) ** 2 - y),
    follower: scalarLevel(-1, 6, (x, y) => (y - Math.floor(x)) ** 2),
    optimum: { x: [3], y: [3], leader: -2.84, follower: 0 },
  },
  // Steps in the follower's objective. Its response waits at a whole k until x = k + sqrt 0.5.
  {
    leader: scalarLevel(0, 4, (x, y) => (x - 1.5) ** 2 + 2 * (y - 2) ** 2),
    follower: scalarLevel(0, 4, (x, y) => Math.ceil(y) + 2 * (y - x) ** 2),
    optimum: { x: [11 / 6], y: [11 / 6], leader: 1 / 6, follower: 2 },
  },
];

const NONLINEAR_EQUALITIES: Draft[] = [
  // The follower is on a circle. Its response is (x, 1) / sqrt(1 + x^2).
  {
    leader: { bounds: [[-2, 2]], objective: ([x], [, y2]) => (x - 0.558) ** 2 + y2 },
    follower: {
      sense: "max",
      bounds: box(2, -2, 2),
      objective: ([x], [y1, y2]) => x * y1 + y2,
      equalities: (_x, [y1, y2]) => [y1 ** 2 + y2 ** 2 - 1],
    },
    optimum: { x: [0.75], y: [0.6, 0.8], leader: 0.836864, follower: 1.25 },
  },
  // The follower is on a hyperbola, and changes from (-1, -1) to (1, 1) at x = 0.
  {
    leader: { bounds: [[-1, 1.6]], objective: ([x], [y1, y2]) => (x - 0.5) ** 2 + y1 + y2 },
    follower: {
      bounds: box(2, -3, 3),
      objective: ([x], [y1, y2]) => (y1 - x) ** 2 + (y2 - x) ** 2,
      equalities: (_x, [y1, y2]) => [y1 * y2 - 1],
    },
    optimum: { x: [0], y: [-1, -1], leader: -1.75, follower: 2 },
  },
  // The leader is on a circle, with a local optimum opposite the global one.
  {
    leader: {
      bounds: box(2, -2, 3),
      objective: ([x1, x2], [y]) => y + (x1 - x2) / 4,
      equalities: ([x1, x2]) => [x1 ** 2 + x2 ** 2 - 2],
    },
    follower: { bounds: [[-3, 3]], objective: ([x1, x2], [y]) => (y - x1 * x2) ** 2 },
    optimum: { x: [-1, 1], y: [-1], leader: -1.5, follower: 0 },
  },
  // The leader's equality involves y. With the response x1^2 it is the unit circle.
  {
    leader: {
      bounds: box(2, -1.5, 2),
      objective: ([x1, x2]) => 3 * x1 + 4 * x2,
      equalities: ([, x2], [y]) => [y + x2 ** 2 - 1],
    },
    follower: { bounds: [[-1, 5]], objective: ([x1], [y]) => (y - x1 ** 2) ** 2 },
    optimum: { x: [-0.6, -0.8], y: [0.36], leader: -5, follower: 0 },
  },
];

const DISCONNECTED: Draft[] = [
  // The follower has y <= 1 and, from x = 2 on, an island around y = 3 that starts as one point.
  {
    leader: scalarLevel(0, 3.5, (x, y) => (x - 1) ** 2 + (y - 3) ** 2),
    follower: {
      ...scalarLevel(0, 5, (_x, y) => -y),
      constraints: ([x], [y]) => [(y - 1) * ((y - 3) ** 2 - (x - 2))],
    },
    optimum: { x: [2], y: [3], leader: 1, follower: -3 },
  },
  // The follower has [0.5, 1.5] and [2.5, 3.5]. The leader needs the second, chosen from x = 2 on.
  {
    leader: { ...scalarLevel(0, 5, (x, y) => x + y), constraints: (_x, [y]) => [2 - y] },
    follower: {
      ...scalarLevel(0, 4, (x, y) => (y - x) ** 2),
      constraints: (_x, [y]) => [Math.cos(Math.PI * y)],
    },
    optimum: { x: [2], y: [2.5], leader: 4.5, follower: 0.25 },
  },
];

const HIDDEN: Draft[] = [
  // The response is 1 for -2 < x < 1, and x elsewhere. Where 1 is only a local minimum, it hides
  // the leader's best x.
  {
    leader: scalarLevel(-3, 2, (_x, y) => (y + 1) ** 2),
    follower: {
      ...scalarLevel(-3, 3, (_x, y) => y ** 3 - 3 * y),
      constraints: ([x], [y]) => [x - y],
    },
    optimum: { x: [-2], y: [-2], leader: 1, follower: -2 },
  },
  // The follower is indifferent at x = 0 alone. Elsewhere it answers 0.5 or 1.
  {
    leader: scalarLevel(-1, 1.3, (_x, y) => y),
    follower: scalarLevel(
      -0.8,
      1,
      (x, y) => x * (16 * y ** 4 + 2 * y ** 3 - 8 * y ** 2 - 1.5 * y + 0.5),
    ),
    optimum: { x: [0], y: [-0.8], leader: -0.8, follower: 0 },
  },
  // The line nearest to exp on [0, 1] at its worst. Its error is equal at 0, log(e - 1) and 1.
  {
    leader: { bounds: box(2, -3, 3), objective: lineError },
    follower: { sense: "max", bounds: [[0, 1]], objective: lineError },
    optimum: {
      x: [1 - BEST_LINE_ERROR, Math.E - 1],
      y: [0],
      leader: BEST_LINE_ERROR,
      follower: BEST_LINE_ERROR,
    },
  },
  // The weight of a lasso. The response shrinks (2, -1) towards 0 by x, and stops at 0.
  {
    leader: { bounds: [[0, 5]], objective: (_x, [y1, y2]) => (y1 - 1.5) ** 2 + (y2 + 0.3) ** 2 },
    follower: {
      bounds: box(2, -3, 3),
      objective: ([x], [y1, y2]) =>
        ((y1 - 2) ** 2 + (y2 + 1) ** 2) / 2 + x * (Math.abs(y1) + Math.abs(y2)),
    },
    optimum: { x: [0.6], y: [1.4, -0.4], leader: 0.02, follower: 1.44 },
  },
];

export const NONCONVEX: readonly TestProblem[] = numberedSuite("NONCONVEX", [
  ...SEVERAL_BASINS,
  ...KINKS_AND_STEPS,
  ...NONLINEAR_EQUALITIES,
  ...DISCONNECTED,
  ...HIDDEN,
]);
