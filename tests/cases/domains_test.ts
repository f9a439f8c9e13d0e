import { box, indices, solves, total } from "./support.ts";

function outsideDomain() {
  throw new Error("a function was called outside its domain");
}

// Seven goods and the savings each get an eighth of the budget, so F = (x - 5)^2 + x.
solves("finds a response whose objective is NaN outside its constraint", {
  leader: { bounds: [[2, 8]], objective: ([budget], [good]) => (budget - 5) ** 2 + 8 * good },
  follower: {
    bounds: box(7, 0, 8),
    sense: "max",
    objective: ([budget], goods) => total([...goods, budget - total(goods)].map(Math.log)),
    constraints: ([budget], goods) => [total(goods) - budget],
  },
  value: 0.5 ** 2 + 4.5,
  within: 1e-3,
});

// The leader removes the two dearest of twelve items. It has 1 + 12 + 66 choices.
const WORTHS = [5, 9, 2, 7, 4, 8, 1, 6, 3, 12, 10, 11];
solves("solves the follower only inside the leader's domain, and once at each x", {
  leader: {
    bounds: box(12, 0, 1),
    integers: indices(12),
    domain: (removed) => [total(removed) - 2],
    objective: (_removed, [left]) => left,
  },
  follower: {
    respond: (removed) =>
      total(removed) > 2 ? outsideDomain() : [total(WORTHS.map((w, i) => w * (1 - removed[i])))],
  },
  value: total(WORTHS) - 12 - 11,
  within: 0,
  options: { noisy: false },
  most: { follower: 79 },
});

// The follower stays 1 short of x, so F = (x - 4)^2 + x - 1.
solves("calls the follower only inside its domain", {
  leader: { bounds: [[1, 9]], objective: (x, y) => (x[0] - 4) ** 2 + y[0] },
  follower: {
    bounds: [[0, 10]],
    domain: (x, y) => [y[0] - x[0]],
    objective: (x, y) => y[0] > x[0] ? outsideDomain() : -y[0] - 2 * Math.sqrt(x[0] - y[0]),
  },
  value: 0.5 ** 2 + 2.5,
  within: 1e-4,
});
