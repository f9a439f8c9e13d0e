import { box, dot, indices, solves, total } from "./support.ts";

// Four lot sizes leave nothing over in the ratio 2 : 3 : 5 : 7, and add up to 340 at (40, 60, 100, 140).
solves("follows a valley that crosses the lattice", {
  leader: {
    bounds: box(4, 0, 300),
    integers: indices(4),
    objective: (x, left) => 50 * dot(left, left) + (total(x) - 340) ** 2 / 50,
  },
  follower: { respond: ([a, b, c, d]) => [3 * a - 2 * b, 5 * b - 3 * c, 7 * c - 5 * d] },
  value: 0,
  within: 1e-6,
});

// The response is a reflection, so this is a bowl with a condition of 1e4, and 0 at x[i] = i - 3.
solves("follows a valley of whole and continuous variables", {
  leader: {
    bounds: box(8, -10, 10),
    integers: [0, 2, 4, 6],
    objective: (_, y) => total(y.map((value, i) => 10 ** (4 * i / 7) * value ** 2)),
  },
  follower: {
    respond(x) {
      const errors = x.map((value, i) => value - (i - 3));
      return errors.map((error) => error - total(errors) / 4);
    },
  },
  value: 0,
  within: 1e-3,
});

// Each product sells 10 up to a price of 20 + 7 i, which beats selling 3 at 50 + 5 i.
solves("finds the better step of each of eight separate prices", {
  leader: { bounds: box(8, 0, 100), sense: "max", objective: dot },
  follower: {
    respond: (prices) =>
      prices.map((price, i) => price <= 20 + 7 * i ? 10 : price <= 50 + 5 * i ? 3 : 0),
  },
  value: 3560,
  within: 8,
});

// Each of six machines has twelve makes, whose costs are 0 to 11 in a scrambled order.
const costs = (makes) => makes.map((make, i) => (5 * make + 7 * i + 3) % 12);
solves("chooses among categories in few solves", {
  leader: { bounds: box(6, 0, 11), categorical: indices(6), objective: (_, y) => total(y) },
  follower: { respond: costs },
  options: { maxEvaluations: { follower: 150 } },
  value: 0,
  within: 0,
});

solves("tries every category of a searched follower", {
  leader: { bounds: [], objective: (_, y) => total(costs(y)) },
  follower: {
    bounds: box(6, 0, 11),
    categorical: indices(6),
    objective: (_, y) => total(costs(y)),
  },
  value: 0,
  within: 0,
  most: { follower: 6000 },
});

// The worths are 0 to 29 in a scrambled order, so the best four add up to 110.
solves("picks exactly four of thirty in few solves", {
  leader: {
    bounds: box(30, 0, 1),
    integers: indices(30),
    sense: "max",
    domain: (x) => [total(x) - 4, 4 - total(x)],
    objective: (_, [y]) => y,
  },
  follower: {
    respond: (x) => [total(x) === 4 ? dot(x, indices(30).map((i) => 7 * i % 30)) : Infinity],
  },
  options: { maxEvaluations: { follower: 60 } },
  value: 110,
  within: 0,
});
