import { box, dot, solves, total } from "./support.ts";

// The follower makes `logRate` equal x, so the leader settles midway between 0 and 2.
const logRate = ([rate]) => Math.log(rate / 2e-7);
solves("finds a response of 5e-7 in a range up to 50", {
  leader: { bounds: [[0, 3]], objective: (x, y) => (x[0] - 2) ** 2 + logRate(y) ** 2 },
  follower: { bounds: [[1e-9, 50]], objective: (x, y) => (logRate(y) - x[0]) ** 2 },
  value: 2,
  within: 2e-3,
});

// A weight of 2e-6 shrinks the fit to 0.6.
solves("finds a weight of 2e-6 in a range up to 200", {
  leader: { bounds: [[1e-9, 200]], objective: (_weight, [fit]) => 1 + 10 * (fit - 0.6) ** 2 },
  follower: {
    bounds: [[0, 1]],
    objective: ([weight], [fit]) => 3e-6 * (fit - 1) ** 2 + weight * fit ** 2,
    respond: ([weight]) => [3e-6 / (3e-6 + weight)],
  },
  value: 1,
  within: 1e-3,
});

// The exponent settles midway between -7 and -5.
const exponent = (x) => Math.log10(x[0]);
solves("searches a logarithmic variable over fifteen decades", {
  leader: {
    bounds: [[1e-12, 1e3]],
    logarithmic: [0],
    objective: (x, y) => (exponent(x) + 7) ** 2 + y[0] ** 2,
  },
  follower: { bounds: [[-20, 20]], objective: (x, y) => (y[0] - exponent(x) - 5) ** 2 },
  value: 2,
  within: 1e-4,
  most: { follower: 1500 },
});

// Fees cut the first two margins to that of the third outlet, which needs no fee.
solves("is as quick in tonnes as in millions of them", {
  leader: { bounds: box(2, 0, 80), sense: "max", objective: dot },
  follower: {
    bounds: [3e6, 5e6, 7e6].map((capacity) => [0, capacity]),
    sense: "max",
    objective: (fees, tonnes) => dot([31 - fees[0], 24 - fees[1], 9], tonnes),
    constraints: (_fees, tonnes) => [total(tonnes) - 7e6],
  },
  value: 22 * 3e6 + 15 * 4e6,
  within: 1.26e4,
  most: { leader: 5000, follower: 50_000 },
});

// A range that starts at 0 gives no hint of the size. The response is 0.6 at 2e-7.
solves("finds a weight of 2e-7 in a range from 0", {
  leader: { bounds: [[0, 100]], objective: (_x, [y]) => 1 + 10 * (y - 0.6) ** 2 },
  follower: { respond: ([weight]) => [3e-7 / (3e-7 + weight)] },
  value: 1,
  within: 1e-3,
});

// The response is 2e-7 x, so x = 1.5.
solves("finds a response of 3e-7 in a range from 0", {
  leader: { bounds: [[0, 3]], objective: ([x], [k]) => (x - 2) ** 2 + (k / 2e-7 - 1) ** 2 },
  follower: { bounds: [[0, 50]], objective: ([x], [k]) => (k / 2e-7 - x) ** 2 },
  value: 0.5,
  within: 1e-3,
});

// The follower copies x, so x = 1.
solves("sees no tie in a tiny objective over a wide box", {
  leader: { bounds: [[0, 3]], objective: ([x], [y]) => (x - 2) ** 2 + y ** 2 },
  follower: { bounds: [[-1e6, 1e6]], objective: ([x], [y]) => 1e-12 * (y - x) ** 2 },
  value: 2,
  within: 1e-3,
});
