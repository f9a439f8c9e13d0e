import { box, dot, indices, solves, total } from "./support.ts";

// A quadratic with its minimum at (5/3, -1/3), where each of the three squares is 16/9.
solves("comes near with 30 leader evaluations", {
  leader: {
    bounds: box(2, -6, 6),
    objective: (x, y) => (x[0] - 3) ** 2 + (x[1] - 1) ** 2 + y[0] ** 2,
  },
  follower: {
    bounds: [[-12, 12]],
    objective: (x, y) => (y[0] - total(x)) ** 2,
    respond: (x) => [total(x)],
  },
  options: { maxEvaluations: { leader: 30 } },
  value: 16 / 3,
  within: 0.5,
});

// The response is x - 1, so the leader settles midway between 1 and 4.
solves("comes near with 90 evaluations at each level", {
  leader: { bounds: [[-6, 6]], objective: (x, y) => (x[0] - 4) ** 2 + y[0] ** 2 },
  follower: { bounds: [[-8, 8]], objective: (x, y) => (y[0] - x[0] + 1) ** 2 },
  options: { maxEvaluations: { leader: 90, follower: 90 } },
  value: 2 * 1.5 ** 2,
  within: 0.1,
});

// The well around (31, ..., 31) is too narrow for any search of the box.
solves("descends from `start`", {
  leader: {
    bounds: box(6, -100, 100),
    objective: (x, y) => y[0] - Math.exp(-total(x.map((value) => (value - 31) ** 2))),
  },
  follower: { bounds: [[0, 1]], objective: (_x, y) => y[0] },
  options: { start: { x: [31.4, 30.7, 31, 31.2, 30.9, 31.3] }, maxEvaluations: { leader: 600 } },
  value: -1,
  within: 1e-4,
});

// The response equals the targets at x = (0.5, 1, 1.5).
const TARGETS = indices(3000).map((i) => i % 3);
solves("needs few solves of a follower with 3,000 values", {
  leader: {
    bounds: box(3, -4, 4),
    objective: (_x, y) => total(TARGETS.map((target, i) => (y[i] - target) ** 2)) / 1000,
  },
  follower: { respond: (x) => TARGETS.map((k) => 2 * x[k] - 1) },
  value: 0,
  within: 1e-6,
  most: { follower: 400 },
});

// Any y that adds up to 5 is a best response, and the leader prefers (0, 5).
solves("lets a leader without variables pick among ties", {
  leader: { bounds: [], objective: (_x, y) => dot([3, 1], y) },
  follower: {
    bounds: box(2, 0, 9),
    objective: (_x, y) => total(y),
    constraints: (_x, y) => [5 - total(y)],
  },
  value: 5,
  within: 1e-3,
});
