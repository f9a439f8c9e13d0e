import { box, dot, solves, total } from "./support.ts";

const squaredDistance = (a, b) => total(a.map((value, i) => (value - b[i]) ** 2));

// The follower copies x, and the leader gains only in a ball that fills 2% of the box.
solves("goes on searching where the leader's value is flat", {
  leader: {
    bounds: box(3, 0, 10),
    sense: "max",
    objective: (_x, y) => Math.max(0, 3 - squaredDistance(y, [7, 2, 3])),
  },
  follower: { bounds: box(3, 0, 10), objective: squaredDistance },
  value: 3,
  within: 1e-3,
});

// A flexibility index: the least deviation d at which the best margin falls to 0. The second row
// does so at d = 1. The first does so sooner, at the root of (7 + 2d)^2 = 16 (13 - 15d).
solves("finds the piece of a flat response that meets the leader's equality", {
  leader: {
    bounds: [[0, 100], [0, 10], [0, 2]],
    objective: (x) => x[2],
    constraints: ([first, second, d]) => [
      first - (70 + 15 * d),
      70 - 45 * d - first,
      second - (7 + 2 * d),
      7 - 4 * d - second,
    ],
    equalities: (_x, [, margin]) => [margin],
  },
  follower: {
    bounds: [[0.01, 0.2], [-50, 500]],
    objective: (_x, [, margin]) => margin,
    constraints: ([first, second], [control, margin]) =>
      [second ** 2 - 400 * (83 - first) * control ** 2, second - 9, control - 0.2, 0.01 - control]
        .map((row) => row - margin),
  },
  value: (-268 + Math.sqrt(268 ** 2 + 16 * 159)) / 8,
  within: 1e-3,
});

// The response is 1.5, which puts the cusp at x = 1.35.
solves("reaches the tip of a cusp", {
  leader: {
    bounds: [[0, 2]],
    objective: (x, y) => Math.abs(25 * (x[0] - 0.3 * y[0] - 0.9)) ** 0.35 + x[0] / 10,
  },
  follower: { bounds: [[-1, 3]], objective: (x, y) => (y[0] - 1.5) ** 2 + x[0] ** 2 },
  value: 0.135,
  within: 2e-3,
});

// The follower can always have 0, and can have no more at x = 0.
const length = (v) => total(v.map(Math.abs));
const gain = (x, y) => dot(x, y) - length(y);
solves("solves a min-max problem with a kink in all sixteen variables", {
  leader: { bounds: box(8, -2, 3), objective: (x, y) => length(x) + gain(x, y) },
  follower: { bounds: box(8, -3, 3), sense: "max", objective: gain },
  value: 0,
  within: 1e-4,
  most: { follower: 150_000 },
});
