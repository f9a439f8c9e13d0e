import { box, dot, indices, solves, total } from "./support.ts";

// Arcs 0 and 1 leave the source. Without the last arc, only arc 3 reaches the sink.
const throughput = (_cuts, flows) => flows[0] + flows[1];
solves("cuts the best arc, where a big M keeps the others open", {
  leader: {
    bounds: box(5, 0, 1),
    integers: indices(5),
    objective: throughput,
    constraints: (cuts) => [total(cuts) - 1],
  },
  follower: {
    bounds: [8, 5, 3, 4, 9].map((capacity) => [0, capacity]),
    sense: "max",
    objective: throughput,
    constraints: (cuts, flows) => cuts.map((cut, arc) => flows[arc] - 1e6 * (1 - cut)),
    equalities: (_cuts, flows) => [dot([1, 0, -1, -1, 0], flows), dot([0, 1, 1, 0, -1], flows)],
  },
  value: 4,
  within: 1e-3,
});

// The supplier can charge what it would cost the customer to open a plant and make all five.
const bill = ([price], [made]) => price * (5 - made);
solves("prices against a fixed charge with a big M", {
  leader: { bounds: [[0, 12]], sense: "max", objective: bill },
  follower: {
    bounds: [[0, 5], [0, 1]],
    integers: [1],
    objective: (x, y) => dot([2, 8], y) + bill(x, y),
    constraints: (_x, [made, isOpen]) => [made - 1e6 * isOpen],
  },
  value: 8 + 2 * 5,
  within: 2e-3,
  most: { leader: 5000 },
});

// The customer makes price / 2 of its six units and buys the rest, so the best price is 6.
solves("is exact beside a penalty of 1e9", {
  leader: { bounds: [[0, 20]], sense: "max", objective: dot },
  follower: {
    bounds: box(3, 0, 15),
    objective: ([price], [bought, made, unmet]) => price * bought + made ** 2 + 1e9 * unmet,
    constraints: (_price, sources) => [6 - total(sources)],
  },
  value: 6 * 3,
  within: 2e-3,
  most: { follower: 50_000 },
});
