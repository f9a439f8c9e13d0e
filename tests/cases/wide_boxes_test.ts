import { box, dot, solves, total } from "./support.ts";

// The response is min(12, 2x + 1), and both terms of F grow with x.
solves("keeps to a constraint under a bound of 1e20", {
  leader: {
    bounds: [[0, 1e20]],
    objective: (x, y) => 3 * x[0] + 2 * y[0],
    constraints: (x) => [4 - x[0]],
  },
  follower: {
    bounds: [[0, 12]],
    sense: "max",
    objective: (_x, y) => y[0],
    constraints: (x, y) => [y[0] - (2 * x[0] + 1)],
  },
  value: 3 * 4 + 2 * 9,
  within: 3e-3,
});

// The follower wants the least y of [-2, 2].
solves("keeps to a constraint that reaches 1e16 in the box", {
  leader: { bounds: [[1, 4]], objective: (x, y) => x[0] + y[0] },
  follower: {
    bounds: [[-1e4, 1e4]],
    objective: (x, y) => x[0] * y[0],
    constraints: (_x, y) => [y[0] ** 4 - 16],
  },
  value: 1 - 2,
  within: 1e-4,
});

// The cubic's local minimum at 2 ties with -4. So the responses are 2 and those up to -4.
solves("finds the follower's small basin in a wide box", {
  leader: { bounds: [[-6, 3]], objective: (_x, y) => (y[0] + 2.5) ** 2 },
  follower: {
    bounds: [[-1e6, 1e6]],
    objective: (_x, y) => y[0] ** 3 - 12 * y[0],
    constraints: (x, y) => [x[0] - y[0]],
  },
  value: 1.5 ** 2,
  within: 1e-3,
});

// The tolled road is 7 quicker than the free one.
solves("finds a toll of 7 in a range of a million", {
  leader: { bounds: [[0, 1e6]], sense: "max", objective: ([toll], [tolled]) => toll * tolled },
  follower: {
    bounds: box(2, 0, 1e6),
    objective: ([toll], flows) => dot([2 + toll, 9], flows),
    equalities: (_toll, flows) => [total(flows) - 1],
  },
  value: 7,
  within: 1e-3,
});

// Every (t, -t, 0) with t >= 0 is a best response, and (3, -3, 0) is nearest to the leader's wish.
solves("picks the leader's best point on a long ray of ties", {
  leader: {
    bounds: [[0, 0]],
    objective: (_x, y) => total([5, -1, 1].map((wish, i) => (y[i] - wish) ** 2)),
  },
  follower: {
    bounds: [[0, 1e6], [-1e6, 1e6], [0, 1e6]],
    objective: (_x, y) => 2 * (y[0] + y[1]) + 3 * y[2],
    constraints: (_x, y) => [-y[0] - y[1], y[1] - 2 * y[0]],
  },
  value: 4 + 4 + 1,
  within: 1e-3,
});

// Each product sells worth - price, and earns most at half its worth.
const WORTHS = [18, 10, 14, 6];
solves("prices every product into the market under loose caps", {
  leader: { bounds: box(4, 0, 2000), sense: "max", objective: dot },
  follower: {
    bounds: box(4, 0, 60),
    sense: "max",
    objective: (prices, bought) =>
      total(bought.map((amount, i) => (WORTHS[i] - prices[i]) * amount - amount ** 2 / 2)),
  },
  value: dot(WORTHS, WORTHS) / 4,
  within: 0.02,
});

// The response is x - 100, so the leader settles midway between 100 and 700.
solves("needs no bounds", {
  leader: { bounds: [[0, Infinity]], objective: (x, y) => (x[0] - 700) ** 2 + y[0] ** 2 },
  follower: { bounds: [[-Infinity, Infinity]], objective: (x, y) => (y[0] - x[0] + 100) ** 2 },
  value: 2 * 300 ** 2,
  within: 1,
  most: { follower: 5000 },
});
