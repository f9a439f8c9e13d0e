// P1-P19, numbered as in Angelo, Krempser and Barbosa (CEC 2014). Their lists misprint P2, P7, P11
// and P18, which follow the original articles here. Where a source leaves a variable unbounded, the
// box is ours. Followers index their arguments, as destructuring costs about 5 ns a call.

import type { Point } from "../../lib/problem.ts";
import { box, type TestProblem } from "../test_problem.ts";

const P1: TestProblem = {
  name: "P1",
  source: "Shimizu and Aiyoshi, 1981",
  leader: {
    bounds: [[0, 15]],
    objective: ([x], [y]) => x ** 2 + (y - 10) ** 2,
    constraints: ([x], [y]) => [y - x],
  },
  follower: {
    bounds: [[0, 20]],
    objective: (x, y) => (x[0] + 2 * y[0] - 30) ** 2,
    constraints: (x, y) => [x[0] + y[0] - 20],
  },
  optimum: { x: [10], y: [10], leader: 100, follower: 0 },
};

export const P2: TestProblem = {
  name: "P2",
  source: "Shimizu and Aiyoshi, 1981",
  leader: {
    bounds: [[0, 30], [0, 15]],
    objective: ([x1, x2], [y1, y2]) => (x1 - 30) ** 2 + (x2 - 20) ** 2 - 20 * y1 + 20 * y2,
    constraints: ([x1, x2]) => [30 - x1 - 2 * x2, x1 + x2 - 25],
  },
  follower: {
    bounds: box(2, 0, 10),
    objective: (x, y) => (x[0] - y[0]) ** 2 + (x[1] - y[1]) ** 2,
  },
  optimum: { x: [20, 5], y: [10, 5], leader: 225, follower: 100 },
};

function candlerTownsleyPolytope(x: Point, y: Point): number[] {
  return [
    -y[0] + y[1] + y[2] - 1,
    2 * x[0] - y[0] + 2 * y[1] - 0.5 * y[2] - 1,
    2 * x[1] + 2 * y[0] - y[1] - 0.5 * y[2] - 1,
  ];
}

export const P3: TestProblem = {
  name: "P3",
  source: "Candler and Townsley, 1982",
  leader: {
    sense: "max",
    bounds: box(2, 0, 2),
    objective: ([x1, x2], [y1, y2, y3]) => 8 * x1 + 4 * x2 - 4 * y1 + 40 * y2 + 4 * y3,
  },
  follower: {
    sense: "max",
    bounds: box(3, 0, 2),
    objective: (x, y) => -x[0] - 2 * x[1] - y[0] - y[1] - 2 * y[2],
    constraints: candlerTownsleyPolytope,
  },
  optimum: { x: [0, 0.9], y: [0, 0.6, 0.4], leader: 29.2, follower: -3.2 },
};

const P4: TestProblem = {
  name: "P4",
  source: "Bard and Falk, 1982",
  leader: {
    sense: "max",
    bounds: box(2, 0, 3),
    objective: ([x1, x2], [y1]) => 2 * x1 - x2 - 0.5 * y1,
  },
  follower: {
    sense: "max",
    bounds: box(2, 0, 10),
    objective: (x, y) => -x[0] - x[1] + 4 * y[0] - y[1],
    constraints: (x, y) => [
      2.5 - 2 * x[0] + y[0] - y[1],
      x[0] - 3 * x[1] + y[1] - 2,
      x[0] + x[1] - 2,
    ],
  },
  optimum: { x: [2, 0], y: [1.5, 0], leader: 3.25, follower: 4 },
};

// A second global optimum is x = (0, 30), y = (-10, 10), where the follower's value is 100.
export const P5: TestProblem = {
  name: "P5",
  source: "Aiyoshi and Shimizu, 1984",
  leader: {
    bounds: box(2, 0, 50),
    objective: ([x1, x2], [y1, y2]) => 2 * x1 + 2 * x2 - 3 * y1 - 3 * y2 - 60,
    constraints: ([x1, x2], [y1, y2]) => [x1 + x2 + y1 - 2 * y2 - 40],
  },
  follower: {
    bounds: box(2, -10, 20),
    objective: (x, y) => (y[0] - x[0] + 20) ** 2 + (y[1] - x[1] + 20) ** 2,
    constraints: (x, y) => [2 * y[0] - x[0] + 10, 2 * y[1] - x[1] + 10],
  },
  optimum: { x: [0, 0], y: [-10, -10], leader: 0, follower: 200 },
};

const P6: TestProblem = {
  name: "P6",
  source: "Bard, 1988",
  leader: {
    bounds: [[0, 10]],
    objective: ([x], [y]) => (x - 5) ** 2 + (2 * y + 1) ** 2,
  },
  follower: {
    bounds: [[0, 10]],
    objective: (x, y) => (y[0] - 1) ** 2 - 1.5 * x[0] * y[0],
    constraints: (x, y) => [3 - 3 * x[0] + y[0], x[0] - 0.5 * y[0] - 4, x[0] + y[0] - 7],
  },
  optimum: { x: [1], y: [0], leader: 17, follower: 1 },
};

export const P7: TestProblem = {
  name: "P7",
  source: "Bard, 1988",
  leader: {
    bounds: box(2, 0, 3),
    objective: ([x1, x2], [y1, y2]) => -(x1 ** 2) - 3 * x2 - 4 * y1 + y2 ** 2,
    constraints: ([x1, x2]) => [x1 ** 2 + 2 * x2 - 4],
  },
  follower: {
    bounds: box(2, 0, 10),
    objective: (x, y) => 2 * x[0] ** 2 + y[0] ** 2 - 5 * y[1],
    constraints: (x, y) => [
      -(x[0] ** 2) + 2 * x[0] - x[1] ** 2 + 2 * y[0] - y[1] - 3,
      4 - x[1] - 3 * y[0] + 4 * y[1],
    ],
  },
  optimum: { x: [0, 2], y: [1.875, 0.90625], leader: -12.6787109375, follower: -1.015625 },
};

const P8: TestProblem = {
  name: "P8",
  source: "Anandalingam and White, 1990",
  leader: { sense: "max", bounds: [[0, 20]], objective: ([x], [y]) => x + 3 * y },
  follower: {
    sense: "max",
    bounds: [[0, 20]],
    objective: (x, y) => x[0] - 3 * y[0],
    constraints: (x, y) => [
      10 - x[0] - 2 * y[0],
      x[0] - 2 * y[0] - 6,
      2 * x[0] - y[0] - 21,
      x[0] + 2 * y[0] - 38,
      -x[0] + 2 * y[0] - 18,
    ],
  },
  optimum: { x: [16], y: [11], leader: 49, follower: -17 },
};

export const P9: TestProblem = {
  name: "P9",
  source: "Savard and Gauvin, 1994",
  leader: {
    bounds: [[0, 3]],
    objective: ([x], [y1]) => (x - 1) ** 2 + 2 * y1 ** 2 - 2 * x,
  },
  follower: {
    bounds: box(2, 0, 3),
    objective: (x, y) => (2 * y[0] - 4) ** 2 + (2 * y[1] - 1) ** 2 + x[0] * y[0],
    constraints: (x, y) => [
      4 * x[0] + 5 * y[0] + 4 * y[1] - 12,
      4 - 4 * x[0] - 5 * y[0] + 4 * y[1],
      4 * x[0] - 4 * y[0] + 5 * y[1] - 4,
      -4 * x[0] + 4 * y[0] + 5 * y[1] - 4,
    ],
  },
  optimum: { x: [17 / 9], y: [8 / 9, 0], leader: -38 / 27, follower: 617 / 81 },
};

const P10: TestProblem = {
  name: "P10",
  source: "Falk and Liu, 1995, after De Silva, 1978",
  leader: {
    bounds: box(2, 0, 3),
    objective: ([x1, x2], [y1, y2]) => x1 ** 2 - 2 * x1 + x2 ** 2 - 2 * x2 + y1 ** 2 + y2 ** 2,
  },
  follower: {
    bounds: box(2, 0.5, 1.5),
    objective: (x, y) => (y[0] - x[0]) ** 2 + (y[1] - x[1]) ** 2,
  },
  optimum: { x: [0.5, 0.5], y: [0.5, 0.5], leader: -1, follower: 0 },
};

const P11: TestProblem = {
  name: "P11",
  source: "Shimizu and Lu, 1995",
  leader: {
    bounds: [[0, 15]],
    objective: ([x], [y]) => 16 * x ** 2 + 9 * y ** 2,
    constraints: ([x], [y]) => [y - 4 * x],
  },
  follower: {
    bounds: [[0, 50]],
    // V8 turns a square into a product, but calls the slow pow for a fourth power.
    objective: (x, y) => ((x[0] + y[0] - 20) ** 2) ** 2,
    constraints: (x, y) => [4 * x[0] + y[0] - 50],
  },
  optimum: { x: [11.25], y: [5], leader: 2250, follower: 197.75390625 },
};

const P12: TestProblem = {
  name: "P12",
  source: "Bard, 1998",
  leader: { bounds: [[0, 10]], objective: ([x], [y]) => x - 4 * y },
  follower: {
    bounds: [[0, 10]],
    objective: (_x, y) => y[0],
    constraints: (x, y) => [
      3 - x[0] - y[0],
      y[0] - 2 * x[0],
      2 * x[0] + y[0] - 12,
      3 * x[0] - 2 * y[0] - 4,
    ],
  },
  optimum: { x: [4], y: [4], leader: -12, follower: 4 },
};

const P13: TestProblem = {
  name: "P13",
  source: "Bard, 1998",
  leader: { bounds: [[0, 10]], objective: ([x], [y]) => x + y },
  follower: {
    bounds: [[0, 10]],
    objective: (x, y) => -5 * x[0] - y[0],
    constraints: (x, y) => [
      2 - x[0] - 0.5 * y[0],
      -0.25 * x[0] + y[0] - 2,
      x[0] + 0.5 * y[0] - 8,
      x[0] - 2 * y[0] - 4,
    ],
  },
  optimum: { x: [8 / 9], y: [20 / 9], leader: 28 / 9, follower: -20 / 3 },
};

const P14: TestProblem = {
  name: "P14",
  source: "Bard, 1998",
  leader: { bounds: [[0, 20]], objective: ([x], [y]) => (x - 1) ** 2 + (y - 1) ** 2 },
  follower: {
    bounds: [[0, 500]],
    objective: (x, y) => 0.5 * y[0] ** 2 + 500 * y[0] - 50 * x[0] * y[0],
  },
  optimum: { x: [1], y: [0], leader: 1, follower: 0 },
};

// Every y with y1 + y2 = 1 and y1 <= 1 - x / 2 is a best response.
export const P15: TestProblem = {
  name: "P15",
  source: "Oduguwa and Roy, 2002",
  leader: { sense: "max", bounds: [[0, 1]], objective: ([x], [y1]) => 100 * x + 1000 * y1 },
  follower: {
    sense: "max",
    bounds: box(2, 0, 1),
    objective: (_x, y) => y[0] + y[1],
    constraints: (x, y) => [x[0] + y[0] - y[1] - 1, y[0] + y[1] - 1],
  },
  optimum: { x: [0], y: [1, 0], leader: 1000, follower: 1 },
};

function rajeshTriangle(x: Point, y: Point): number[] {
  return [-2 * x[0] + y[0] - 1, x[0] - 2 * y[0] + 2, x[0] + 2 * y[0] - 14];
}

const P16: TestProblem = {
  name: "P16",
  source: "Rajesh et al., 2003",
  leader: { bounds: [[0, 8]], objective: ([x], [y]) => (x - 3) ** 2 + (y - 2) ** 2 },
  follower: {
    bounds: [[0, 10]],
    objective: (_x, y) => (y[0] - 5) ** 2,
    constraints: rajeshTriangle,
  },
  optimum: { x: [1], y: [3], leader: 5, follower: 4 },
};

// P16 with the constraints handed to the leader.
const P17: TestProblem = {
  name: "P17",
  source: P16.source,
  leader: { ...P16.leader, constraints: rajeshTriangle },
  follower: { bounds: P16.follower.bounds, objective: P16.follower.objective },
  optimum: { x: [3], y: [5], leader: 9, follower: 0 },
};

const P18: TestProblem = {
  name: "P18",
  source: P16.source,
  leader: { sense: "max", bounds: [[0, 20]], objective: ([x], [y]) => -2 * x + 11 * y },
  follower: {
    sense: "max",
    bounds: [[0, 20]],
    objective: (x, y) => -x[0] - 3 * y[0],
    constraints: (x, y) => [
      x[0] - 2 * y[0] - 4,
      2 * x[0] - y[0] - 24,
      3 * x[0] + 4 * y[0] - 96,
      x[0] + 7 * y[0] - 126,
      -4 * x[0] + 5 * y[0] - 65,
      8 - x[0] - 4 * y[0],
    ],
  },
  optimum: { x: [192 / 11], y: [120 / 11], leader: 936 / 11, follower: -552 / 11 },
};

const P19: TestProblem = {
  name: "P19",
  source: "Calvete and Galé, 2004, as given in J. S. Angelo's thesis",
  leader: {
    bounds: box(2, 0, 2),
    objective: ([x1, x2], [y1, y2, y3]) => (1 + x1 - x2 + 2 * y2) / (8 - x1 - 2 * y1 + y2 + 5 * y3),
  },
  follower: {
    bounds: box(3, 0, 2),
    objective: (x, y) =>
      (1 + x[0] + x[1] + 2 * y[0] - y[1] + y[2]) / (6 + 2 * x[0] + y[0] + y[1] - 3 * y[2]),
    constraints: candlerTownsleyPolytope,
  },
  optimum: { x: [0.75, 0.75], y: [0, 0, 1], leader: 4 / 49, follower: 7 / 9 },
};

/** P19 as the paper ran it: three slack variables turn the inequalities into equalities. */
export const P19_SLACK: TestProblem = {
  ...P19,
  name: "P19-slack",
  follower: {
    bounds: [...P19.follower.bounds, ...box(3, 0, 3)],
    objective: P19.follower.objective,
    equalities: (x, y) => {
      const rows = candlerTownsleyPolytope(x, y);
      for (let i = 0; i < rows.length; i++) rows[i] += y[3 + i];
      return rows;
    },
  },
  optimum: { ...P19.optimum, y: [...P19.optimum.y, 0, 0, 0] },
};

// deno-fmt-ignore
export const STANDARD: readonly TestProblem[] = [
  P1, P2, P3, P4, P5, P6, P7, P8, P9, P10, P11, P12, P13, P14, P15, P16, P17, P18, P19,
];
