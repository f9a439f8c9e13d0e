// Problems with several followers, whose optima are known. Sources are in docs/problems.md.
import { Random } from "../../lib/numerics/random.ts";
import { dot, filled } from "../../lib/numerics/vector.ts";
import type { Game, Level, Point } from "../../lib/problem.ts";

/** A game with what is known of it. */
export interface TestGame extends Game {
  /** Its name in the suite. */
  name: string;
  /** The leader's best value or, for a pessimist, the value that it can come arbitrarily near. */
  optimum: { value: number };
}

const sum = (values: Point) => values.reduce((a, b) => a + b, 0);
const several = (count: number, level: (i: number) => Level) =>
  filled(count, 0).map((_, i) => level(i));

function oligopoly(limit: number, elasticity: number, value: number): TestGame {
  const loss = (firm: number, output: number, total: number) => {
    const [cost, beta] = [10 - 2 * firm, 1.2 - 0.1 * firm];
    return cost * output + beta / (beta + 1) * 5 ** (-1 / beta) * output ** ((beta + 1) / beta) -
      output * (5000 / total) ** (1 / elasticity);
  };
  return {
    name: `oligopoly-${limit}`,
    leader: { bounds: [[0, limit]], objective: ([x], y) => loss(0, x, x + sum(y)) },
    followers: several(
      4,
      (i) => ({ bounds: [[0, limit]], objective: ([x], y) => loss(i + 1, y[i], x + sum(y)) }),
    ),
    optimum: { value },
  };
}

/** A leader and `firms` followers sell one good at the price 12 less all output. */
export function cournot(firms: number): TestGame {
  const price = ([x]: Point, y: Point) => 12 - x - sum(y);
  return {
    name: `cournot-${firms}`,
    leader: { bounds: [[0, 12]], objective: (x, y) => -x[0] * price(x, y) },
    followers: several(
      firms,
      (i) => ({ bounds: [[0, 12]], objective: (x, y) => -y[i] * price(x, y) }),
    ),
    optimum: { value: -36 / (firms + 1) },
  };
}

function sharedCap(equilibrium: "any" | "variational", value: number): TestGame {
  return {
    name: `shared-cap-${equilibrium}`,
    leader: { bounds: [[12, 18]], objective: ([x], [a]) => (x - 15) ** 2 - a },
    followers: [
      { bounds: [[0, 10]], objective: (_, [a, b]) => a * a + 8 / 3 * a * b - 34 * a },
      { bounds: [[0, 10]], objective: (_, [a, b]) => b * b + 1.25 * a * b - 24.25 * b },
    ],
    shared: ([x], [a, b]) => [a + b - x],
    equilibrium,
    optimum: { value },
  };
}

function entry(attitude: "optimistic" | "pessimistic", value: number): TestGame {
  return {
    name: `entry-${attitude}`,
    leader: { bounds: [[0, 6]], objective: ([x], [a, b]) => -x * (a + 2 * b) },
    followers: several(
      2,
      (i) => ({
        bounds: [[0, 1]],
        integers: [0],
        objective: ([x], y) => y[i] * (x - 5 + i + 4 * y[1 - i]),
      }),
    ),
    attitude,
    optimum: { value },
  };
}

const LIU_A: TestGame = {
  name: "liu-a",
  leader: {
    bounds: [[0, 10], [0, 10], [0, 10]],
    objective: (x, y) => -sum(x.map((share, i) => y[2 * i] * y[2 * i + 1] * Math.sin(share))),
    constraints: (x) => [sum(x) - 10],
  },
  followers: several(3, (i) => ({
    bounds: [[0, 10], [0, 10]],
    objective: (_, y) => -y[2 * i] * Math.sin(y[2 * i + 1]) - y[2 * i + 1] * Math.sin(y[2 * i]),
    constraints: (x, y) => [y[2 * i] + y[2 * i + 1] - x[i]],
  })),
  optimum: { value: -9.564445 },
};

const LIU_B: TestGame = {
  name: "liu-b",
  leader: {
    bounds: [[0.1, 10], [0, 5]],
    objective: ([p, q], [a1, a2, b1, b2, c1, c2]) =>
      (3 * (a1 + a2) ** 2 + 5 * (b1 + b2) ** 2 + 10 * (c1 + c2) ** 2) /
      (2 * p * p + q * q + 3 * p * q),
    constraints: ([p, q]) => [p + 2 * q - 10],
  },
  followers: [{
    bounds: [[1, 10], [2, 10]],
    objective: (_, [a1, a2]) => a1 * a1 + a2 * a2,
    constraints: (x, y) => x.map((need, j) => need - y[j] - y[2 + j] - y[4 + j]),
  }, {
    bounds: [[0.01, 10], [0.01, 10]],
    objective: (_, [a1, a2, b1, b2]) => b1 + b2 + a1 / b1 + a2 / b2,
  }, {
    bounds: [[0.01, 10], [0.01, 10]],
    objective: (_, [, , b1, b2, c1, c2]) => (c1 - b1) ** 2 / c1 + (c2 - b2) ** 2 / c2,
    equalities: (_, y) => [2 * y[4] + 3 * y[5] - 5],
  }],
  optimum: { value: 1.510121 },
};

const CHASE: TestGame = {
  name: "chase",
  leader: { bounds: [[-3, 3]], objective: ([x], y) => (x - 1) ** 2 + dot(y, y) },
  followers: [
    { bounds: [[-10, 10]], objective: ([x], [a, b]) => (a - 2 * b - x) ** 2 },
    { bounds: [[-10, 10]], objective: (_, [a, b]) => (a + b - 3) ** 2 },
  ],
  optimum: { value: 62 / 11 },
};

/** Each group of drivers takes the other's flows as given, and spreads over its own roads until none is cheaper. */
const TWO_WAY_ROADS: TestGame = {
  name: "two-way-roads",
  leader: { bounds: [[0, 4000]], objective: ([x], y) => -x * y[0] },
  followers: [{
    bounds: [[0, 210], [0, 210], [0, 210]],
    objective: ([x], [a, b, c, d, e]) =>
      a * (5 * a + 5 * d + 1000 + x) + b * (7.5 * b + 5 * e + 950) + c * (10 * c + 3000),
    equalities: (_, [a, b, c]) => [a + b + c - 210],
  }, {
    bounds: [[0, 120], [0, 120]],
    objective: (_, [a, b, , d, e]) => d * (10 * d + 2 * a + 1000) + e * (12.5 * e + b + 1300),
    equalities: (_, y) => [y[3] + y[4] - 120],
  }],
  optimum: { value: -77173.19 },
};

/** Eleven games: markets, independent followers, shared limits, whole numbers, and equilibria that turns circle around. */
export const GAMES: readonly TestGame[] = [
  oligopoly(150, 1, -343.34526),
  oligopoly(30, 1.3, -80.78597),
  cournot(3),
  LIU_A,
  LIU_B,
  sharedCap("any", -10),
  sharedCap("variational", -7.359375),
  CHASE,
  entry("optimistic", -8),
  entry("pessimistic", -5),
  TWO_WAY_ROADS,
];

/**
 * A random game of two to five followers with one equilibrium at each x, which taking turns runs from.
 * The optimum is planted, with some followers at a bound there, and with odd seeds at a shared limit.
 */
export function randomGame(seed: number): TestGame {
  const random = new Random(seed).fork("game");
  const draws = (count: number, size: number) =>
    filled(count, 0).map(() => size * (2 * random.uniform() - 1));
  const [count, size, isShared] = [2 + random.below(4), 1 + random.below(3), seed % 2 === 1];
  const [bestX, value] = [draws(size, 2), draws(1, 10)[0]];
  const bestY = draws(count, 2).map((entry, i) => i % 3 === 2 ? -3 : entry);
  const [pulls, twist] = [bestY.map(() => draws(size, 1)), bestY.map(() => draws(count, 3))];
  // The skew part of the couplings leaves the game monotone, however large it is.
  const couplings = twist.map((row, i) => row.map((entry, j) => entry - twist[j][i]));
  const off = (point: Point, from: Point) => point.map((entry, j) => entry - from[j]);
  return {
    name: `random-game-${seed}`,
    leader: {
      bounds: bestX.map(() => [-3, 3]),
      objective: (x, y) =>
        value + dot(off(x, bestX), off(x, bestX)) + dot(off(y, bestY), off(y, bestY)),
    },
    followers: several(count, (i) => ({
      bounds: [[-3, 3]],
      objective(x, y) {
        const push = (bestY[i] === -3 ? 1 : 0) - Number(isShared);
        return Math.cosh(y[i] - bestY[i]) +
          y[i] * (push + dot(couplings[i], off(y, bestY)) + dot(pulls[i], off(x, bestX)));
      },
    })),
    ...isShared &&
      {
        shared: (_: Point, y: Point) => [sum(y) - sum(bestY)],
        equilibrium: "variational" as const,
      },
    optimum: { value },
  };
}
