// A leader that reads the follower's duals. A company bids a price for each of its two plants. The
// operator dispatches the cheapest bids that the lines can carry, and pays each plant the price at
// its bus, which is the dual of that bus's balance.
import { linearFollower } from "../../lib/linear/mod.ts";
import type { Point, ProblemInput } from "../../lib/problem.ts";
import { BID_CAP, BUSES, LINES, LOADS, OWN, RIVALS } from "./bidding_data.ts";

const plants = [
  ...OWN.map((plant, g) => ({ ...plant, bid: (bids: Point) => bids[g] })),
  ...RIVALS.map((plant) => ({ ...plant, bid: plant.cost })),
];
const lines = LINES.map((line) => ({ ...line, name: `${line.from}-${line.to}` }));

/** What the plants at `bus` make, and what the lines bring in. */
const supply = (bus: string) =>
  Object.fromEntries([
    ...plants.filter((plant) => plant.bus === bus).map(({ name }) => [name, 1]),
    ...lines.map(({ name, from, to }) => [name, Number(to === bus) - Number(from === bus)]),
  ]);

const market = linearFollower({
  columns: [
    ...plants.map(({ name, bid, capacity }) => ({ name, cost: bid, upper: capacity })),
    ...lines.map(({ name, limit }) => ({ name, lower: -limit, upper: limit })),
  ],
  rows: [
    ...BUSES.map((bus, b) => ({ name: bus, terms: supply(bus), equals: LOADS[b] })),
    // Kirchhoff's voltage law around the one loop.
    { name: "loop", terms: { "coast-hills": 1, "hills-city": 1, "coast-city": -1 }, equals: 0 },
  ],
  duals: BUSES,
});

const bidding = {
  name: "bidding",
  leader: {
    sense: "max",
    bounds: OWN.map(({ cost }) => [cost, BID_CAP]),
    objective: (_bids, y) =>
      OWN.reduce(
        (profit, { name, bus, cost }) =>
          profit + (market.dual(y, bus) - cost) * market.value(y, name),
        0,
      ),
  },
  follower: market,
} satisfies ProblemInput;

export default bidding;
