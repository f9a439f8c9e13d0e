// TP1-TP10, with the boxes of the authors' BLEAQ2 code. Six are variations on standard problems.

import type { Point } from "../../lib/problem.ts";
import { P2, P3, P5, P7, P9 } from "./standard.ts";
import { griewank, squares } from "./terms.ts";
import { box, repeat, type TestProblem } from "../test_problem.ts";

const BLEAQ = "Sinha, Malo and Deb, the BLEAQ test set";

const TP1: TestProblem = {
  ...P2,
  name: "TP1",
  source: `${BLEAQ}, after ${P2.source}`,
  leader: { ...P2.leader, bounds: [[-30, 30], [-30, 15]] },
};

// P5, quoted at its other global optimum.
const TP2: TestProblem = {
  ...P5,
  name: "TP2",
  source: `${BLEAQ}, after ${P5.source}`,
  optimum: { x: [0, 30], y: [-10, 10], leader: 0, follower: 100 },
};

const TP3: TestProblem = {
  name: "TP3",
  source: `${BLEAQ}, after ${P7.source}`,
  leader: {
    ...P7.leader,
    bounds: box(2, 0, 10),
    objective: ([x1, x2], [y1, y2]) => -(x1 ** 2) - 3 * x2 ** 2 - 4 * y1 + y2 ** 2,
  },
  follower: P7.follower,
  optimum: { ...P7.optimum, leader: -18.6787109375 },
};

const TP4: TestProblem = {
  name: "TP4",
  source: `${BLEAQ}, after ${P3.source}`,
  leader: { bounds: box(2, 0, 1), objective: (x, y) => -P3.leader.objective(x, y) },
  follower: {
    bounds: box(3, 0, 1),
    objective: (x, y) => -P3.follower.objective(x, y),
    constraints: P3.follower.constraints,
  },
  optimum: { ...P3.optimum, leader: -29.2, follower: 3.2 },
};

const TP5: TestProblem = {
  name: "TP5",
  source: `${BLEAQ}, after Outrata, 1990`,
  leader: {
    bounds: box(2, 0, 10),
    objective: ([x1, x2], [y1, y2]) =>
      0.1 * (x1 ** 2 + x2 ** 2) - 3 * y1 - 4 * y2 + 0.5 * (y1 ** 2 + y2 ** 2),
  },
  follower: {
    bounds: box(2, 0, 10),
    objective: ([x1, x2], [y1, y2]) =>
      0.5 * y1 ** 2 + 3 * y1 * y2 + 5 * y2 ** 2 + (2 * x2 - x1) * y1 + 3 * (x1 - x2) * y2,
    constraints: (_x, [y1, y2]) => [-0.333 * y1 + y2 - 2, y1 - 0.333 * y2 - 2],
  },
  optimum: { x: [2, 0], y: [2, 0], leader: -3.6, follower: -2 },
};

const TP6: TestProblem = {
  name: "TP6",
  source: `${BLEAQ}, after ${P9.source}`,
  leader: { bounds: [[0, 2]], objective: ([x], [y1]) => (x - 1) ** 2 + 2 * y1 - 2 * x },
  follower: { ...P9.follower, bounds: box(2, 0, 2) },
  optimum: { ...P9.optimum, leader: -98 / 81 },
};

function ratio([x1, x2]: Point, [y1, y2]: Point): number {
  return (x1 + y1) * (x2 + y2) / (1 + x1 * y1 + x2 * y2);
}

const TP7: TestProblem = {
  name: "TP7",
  source: BLEAQ,
  leader: {
    bounds: box(2, 0, 10),
    objective: (x, y) => -ratio(x, y),
    constraints: ([x1, x2]) => [x1 ** 2 + x2 ** 2 - 100, x1 - x2],
  },
  follower: {
    bounds: [[0, 1], [0, 10]],
    objective: ratio,
    constraints: ([x1, x2], [y1, y2]) => [y1 - x1, y2 - x2],
  },
  optimum: {
    x: [Math.sqrt(50), Math.sqrt(50)],
    y: [0, Math.sqrt(50)],
    leader: -100 / 51,
    follower: 100 / 51,
  },
};

const TP8: TestProblem = {
  ...TP2,
  name: "TP8",
  leader: { ...TP2.leader, objective: (x, y) => Math.abs(TP2.leader.objective(x, y)) },
};

/** TP9 and TP10 differ only in size and in the exponent of the follower's objective. */
function exponentialProblem(
  name: string,
  size: number,
  exponent: (x: Point, y: Point) => number,
): TestProblem {
  return {
    name,
    source: BLEAQ,
    leader: {
      bounds: box(size, -1, 1),
      objective: (x, y) => x.reduce((sum, xi, i) => sum + Math.abs(xi - 1) + Math.abs(y[i]), 0),
    },
    follower: {
      bounds: box(size, -Math.PI, Math.PI),
      objective: (x, y) => Math.exp(exponent(x, y)),
    },
    optimum: { x: repeat(size, 1), y: repeat(size, 0), leader: 0, follower: 1 },
  };
}

const TP9 = exponentialProblem("TP9", 5, (x, y) => griewank(y, 5, 4000) * squares(x, 0, 5));

const TP10 = exponentialProblem(
  "TP10",
  10,
  (x, y) => griewank(x.map((xi, i) => xi * y[i]), 10, 4000),
);

export const TP: readonly TestProblem[] = [TP1, TP2, TP3, TP4, TP5, TP6, TP7, TP8, TP9, TP10];
