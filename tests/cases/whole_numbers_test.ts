import { box, dot, indices, solves, total } from "./support.ts";

/** Constraints `a x + b y <= c`, from rows [a, b, c]. */
const halfPlanes = (...rows) => ([x], [y]) => rows.map(([a, b, c]) => a * x + b * y - c);

// Only x from 2 to 7 has a response. The ends are the local optima: (2, 6) and (7, 9).
solves("finds the few whole x that have a response", {
  leader: { bounds: [[0, 1e5]], integers: [0], objective: (x, y) => x[0] - 3 * y[0] },
  follower: {
    bounds: [[0, 1e5]],
    objective: (_x, y) => y[0],
    constraints: halfPlanes([-2, -1, -10], [-3, 1, 0], [1, 1, 16], [2, -1, 5]),
  },
  value: 7 - 3 * 9,
  within: 1e-3,
});

// No response exceeds the 5 at x = 0.
solves("narrows a whole response down from two million", {
  leader: { bounds: [[0, 9]], integers: [0], objective: (x, y) => 2 * x[0] - 5 * y[0] },
  follower: {
    bounds: [[-1e6, 1e6]],
    integers: [0],
    objective: (_x, y) => y[0],
    constraints: halfPlanes([-3, -4, -17], [3, -2, 11], [1, 1, 12]),
  },
  value: -25,
  within: 1e-6,
  most: { follower: 3000 },
});

// The follower takes the mode that suits x. The leader's cheapest suits its favourite x.
const MODES = [[6, 2, 4], [3, -1, 1], [0, 3, 6], [8, 0, 3], [1, -3, 5], [5, 1, 2], [7, -2, 7], [
  4,
  2.5,
  9,
]]
  .map(([suits, setting, cost]) => ({ suits, setting, cost }));
solves("handles a follower with modes in no order", {
  leader: { bounds: [[0, 8]], objective: ([x], [mode]) => MODES[mode].cost + (x - 3) ** 2 },
  follower: {
    bounds: [[0, 7], [-4, 4]],
    integers: [0],
    objective: ([x], [mode, setting]) =>
      (x - MODES[mode].suits) ** 2 + (setting - MODES[mode].setting) ** 2,
  },
  value: 1,
  within: 1e-4,
  most: { leader: 1000 },
});

// The response is x + 1, and (2, 3) ties with (3, 4).
solves("evaluates none of twenty pairs twice", {
  leader: { bounds: [[1, 4]], integers: [0], objective: (x, y) => (x[0] - 3) ** 2 + y[0] },
  follower: { bounds: [[1, 5]], integers: [0], objective: (x, y) => (y[0] - x[0] - 0.8) ** 2 },
  value: 4,
  within: 1e-9,
  options: { noisy: false },
  most: { leader: 20, follower: 20 },
});

// A unit earns 4 in the first place, 1 in any other, and a half if it is left to the follower.
solves("finds the corner of the box in which `respond` answers", {
  leader: {
    bounds: box(8, 0, 500),
    integers: indices(8),
    sense: "max",
    objective: (x, y) => dot([4, 1, 1, 1, 1, 1, 1, 1], x) + y[0],
  },
  follower: {
    bounds: [[0, 40]],
    sense: "max",
    objective: (_x, y) => y[0],
    respond: (x) => total(x) > 40 ? null : [20 - total(x) / 2],
  },
  value: 4 * 40,
  within: 1e-6,
});

// The 30 that may be left out all go to the dearest variable.
solves("finds the far corner in which `respond` answers", {
  leader: { bounds: box(6, 0, 100), integers: indices(6), objective: (x) => 2 * x[1] + total(x) },
  follower: { respond: (x) => total(x) >= 570 ? [0] : null },
  value: 710,
  within: 0,
});
