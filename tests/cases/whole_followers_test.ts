// Followers that choose among many settings of whole numbers.
import { box, dot, indices, solves, total } from "./support.ts";

const weights = [12, 65, 13, 56, 62, 59, 29, 34, 35, 54, 65, 36];
const worths = [22, 71, 23, 61, 68, 71, 37, 42, 49, 65, 72, 43];

// The 4,096 packings give 299, 300, 305 and 303 for the four cuts.
solves("packs a knapsack of twelve items for less than enumeration at every x", {
  leader: { bounds: [[0, 3]], integers: [0], objective: ([cut], y) => dot(worths, y) + 12 * cut },
  follower: {
    bounds: box(12, 0, 1),
    integers: indices(12),
    sense: "max",
    objective: (_, y) => dot(worths, y),
    constraints: ([cut], y) => [dot(weights, y) - 234 + 10 * cut],
  },
  value: 299,
  within: 0.01,
  most: { follower: 2 * 4096 },
  response: "verified",
});

// Dynamic programming gives 0, 47, 94, 141, 8 and 10 for the six fees.
solves("makes up an order exactly from two million settings", {
  leader: { bounds: [[0, 5]], integers: [0], sense: "max", objective: ([fee], y) => fee * y[0] },
  follower: {
    bounds: [[0, 51], [0, 23], [0, 16], [0, 10], [0, 8]],
    integers: indices(5),
    objective: ([fee], y) => dot([3 + fee, 16, 22, 31, 38], y),
    equalities: (_, y) => [dot([6, 13, 19, 29, 37], y) - 311],
  },
  value: 141,
  within: 0.01,
  response: "verified",
});

// The follower builds x sites, and the leader wants four.
solves("does not call a heuristic search of a million settings verified", {
  leader: { bounds: [[0, 8]], integers: [0], objective: (_, y) => (total(y) - 4) ** 2 },
  follower: {
    bounds: box(20, 0, 1),
    integers: indices(20),
    objective: ([x], y) => (total(y) - x) ** 2 + dot(indices(20), y) / 100,
  },
  value: 0,
  within: 0,
  response: "solved",
  warning: /too many settings/,
});
