// Problems with whole-number variables at one level or both.

import type { Point } from "../../lib/problem.ts";
import { box, numberedSuite, type TestProblem } from "../test_problem.ts";

const MOORE_BARD = "Moore and Bard, 1990";

const PROFITS = [10, 7, 6, 5, 4, 2];
const WEIGHTS = [6, 4, 3, 3, 2, 1];
const ITEMS = { bounds: box(PROFITS.length, 0, 1), integers: PROFITS.map((_, i) => i) };

function total(amounts: Point, packed: Point): number {
  return amounts.reduce((sum, amount, i) => sum + amount * packed[i], 0);
}

export const INTEGER: readonly TestProblem[] = numberedSuite("INTEGER", [
  // The response is 2 at x = 1 and 2, 1 from x = 3 to 8, and absent elsewhere. Without the
  // whole-number rule the optimum is (8, 1).
  {
    source: MOORE_BARD,
    leader: { bounds: [[0, 10]], integers: [0], objective: ([x], [y]) => -x - 10 * y },
    follower: {
      bounds: [[0, 5]],
      integers: [0],
      objective: (_x, [y]) => y,
      constraints: ([x], [y]) => [
        -25 * x + 20 * y - 30,
        x + 2 * y - 10,
        2 * x - y - 15,
        15 - 2 * x - 10 * y,
      ],
    },
    optimum: { x: [2], y: [2], leader: -22, follower: 2 },
  },
  // The only feasible pairs are (2, 1), (2, 2) and (3, 1), and the follower rejects the first.
  {
    source: `after ${MOORE_BARD}`,
    leader: { sense: "max", bounds: [[0, 5]], integers: [0], objective: ([x], [y]) => -x - 2 * y },
    follower: {
      sense: "max",
      bounds: [[0, 5]],
      integers: [0],
      objective: (_x, [y]) => y,
      constraints: ([x], [y]) => [2.5 * y - x - 3.75, 3.75 - x - 2.5 * y, 2.5 * x + y - 8.75],
    },
    optimum: { x: [3], y: [1], leader: -5, follower: 1 },
  },
  // A whole leader. The first term of F is 0.2 or more outside x = 8, 9, 10, and the second is over
  // 3 at 9 and 10.
  {
    leader: {
      bounds: [[0, 30]],
      integers: [0],
      objective: ([x], [y]) => (x - 9) ** 2 / 20 + (y - 3) ** 2,
    },
    follower: { bounds: [[-4, 4]], objective: ([x], [y]) => (y - 3 * Math.sin(x)) ** 2 },
    optimum: {
      x: [8],
      y: [3 * Math.sin(8)],
      leader: 0.05 + 9 * (1 - Math.sin(8)) ** 2,
      follower: 0,
    },
  },
  // A whole follower, which rounds x. The best F for y = 1, 2, 3 is 2, 0.59, 1.69; at the optimum
  // y = 1 and y = 2 tie.
  {
    leader: { bounds: [[0, 5]], objective: ([x], [y]) => (x - 1.2) ** 2 + (y - 3) ** 2 / 2 },
    follower: { bounds: [[0, 5]], integers: [0], objective: ([x], [y]) => (y - x) ** 2 },
    optimum: { x: [1.5], y: [2], leader: 0.59, follower: 0.25 },
  },
  // Both levels mixed. The follower buys k units to supply w = min(t, k), and one more from
  // t = k + sqrt 0.5 on. F is at least -1 for k < 2 and -1.78 for k > 2; k = 2 gives the optimum.
  {
    leader: {
      bounds: box(2, 0, 4),
      integers: [0],
      objective: ([n, t], [k, w]) => (t - 1.6) ** 2 + (n - w) ** 2 - k,
    },
    follower: {
      bounds: box(2, 0, 4),
      integers: [0],
      objective: ([, t], [k, w]) => k + 2 * (w - t) ** 2,
      constraints: (_x, [k, w]) => [w - k],
    },
    optimum: { x: [2, 1.8], y: [2, 1.8], leader: -1.92, follower: 2 },
  },
  // Knapsack interdiction: the leader bans two items. Counting from 1, the packs {1, 6}, {2, 3},
  // {2, 4} and {3, 4, 6} are worth 12 or more. Only banning 2 and 6 spoils all four; it leaves {3, 4}.
  {
    leader: {
      ...ITEMS,
      objective: (_x, y) => total(PROFITS, y),
      constraints: (x) => [x.reduce((sum, banned) => sum + banned) - 2],
    },
    follower: {
      ...ITEMS,
      sense: "max",
      objective: (_x, y) => total(PROFITS, y),
      constraints: (x, y) => [total(WEIGHTS, y) - 7, ...x.map((banned, i) => banned + y[i] - 1)],
    },
    optimum: { x: [0, 1, 0, 0, 0, 1], y: [0, 0, 1, 1, 0, 0], leader: 11, follower: 11 },
  },
  // Wide ranges. By Cauchy-Schwarz, y = 30 - k with k > 0 needs F >= 150 - 5 k + (7 k - 1)^2 / 34.
  // That is over 146 except at k = 2, where it is 144.97, and F is whole.
  {
    leader: {
      bounds: box(2, 0, 50),
      integers: [0, 1],
      objective: ([x1, x2], [y]) => (x1 - 20) ** 2 + (x2 - 31) ** 2 + 5 * y,
    },
    follower: {
      sense: "max",
      bounds: [[0, 60]],
      integers: [0],
      objective: (_x, [y]) => y,
      constraints: ([x1, x2], [y]) => [7 * y - 3 * x1 - 5 * x2],
    },
    optimum: { x: [19, 29], y: [28], leader: 145, follower: 28 },
  },
  // The follower pays x in the fewest coins of 1, 4 and 5: n = ceil(x / 5) of them from x = 12 on.
  // The leader accepts one 5 at most, so 5 (n - 1) < x <= 4 n + 1, and n <= 5.
  {
    leader: {
      sense: "max",
      bounds: [[1, 40]],
      integers: [0],
      objective: ([x]) => x,
      constraints: (_x, [, , fives]) => [fives - 1],
    },
    follower: {
      bounds: [[0, 5], [0, 10], [0, 8]],
      integers: [0, 1, 2],
      objective: (_x, [ones, fours, fives]) => ones + fours + fives,
      equalities: ([x], [ones, fours, fives]) => [ones + 4 * fours + 5 * fives - x],
    },
    optimum: { x: [21], y: [0, 4, 1], leader: 21, follower: 5 },
  },
]);
