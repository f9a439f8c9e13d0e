import { checkChoice } from "../../lib/input/check.ts";
import type { Application } from "./application.ts";
import { designLevels, type NetworkDesign } from "./network_design.ts";

/** From, to, free time, congestion, capacity, and the price of a unit of capacity. */
const LINKS = [
  [1, 6, 1, 10, 3, 2],
  [1, 3, 2, 5, 10, 3],
  [6, 1, 3, 3, 9, 5],
  [6, 3, 4, 20, 4, 4],
  [6, 4, 5, 50, 3, 9],
  [3, 1, 2, 20, 2, 1],
  [3, 6, 1, 10, 1, 4],
  [3, 5, 1, 1, 10, 3],
  [4, 6, 2, 8, 45, 2],
  [4, 5, 3, 3, 3, 5],
  [4, 2, 9, 2, 2, 6],
  [5, 3, 4, 10, 6, 8],
  [5, 4, 4, 25, 44, 5],
  [5, 2, 2, 33, 20, 3],
  [2, 4, 5, 5, 1, 6],
  [2, 5, 6, 1, 4.5, 1],
];

export function harkerFrieszDesign(demand: "low" | "high"): NetworkDesign {
  const scale = checkChoice("demand", demand, ["low", "high"]) === "low" ? 1 : 2;
  return {
    links: LINKS.map(([from, to, freeTime, congestion, capacity]) => (
      { from, to, freeTime, congestion, capacity }
    )),
    trips: [{ from: 1, to: 2, demand: 5 * scale }, { from: 2, to: 1, demand: 10 * scale }],
    projects: LINKS.map((row, link) => ({ link, price: row[5] })),
    maxAdded: 10 * scale,
    exponent: 1,
  };
}

/** Six nodes and 16 links, all of which may grow. A local optimum traps many descents. */
export function harkerFriesz(demand: "low" | "high"): Application {
  return {
    ...designLevels(harkerFrieszDesign(demand)),
    name: `harker-friesz-${demand}`,
    source: "Harker and Friesz, 1984",
  };
}

/** The same at high demand, with capacity added in whole lanes. */
export function harkerFrieszLanes(): Application {
  const { leader, ...rest } = harkerFriesz("high");
  return {
    ...rest,
    name: "harker-friesz-lanes",
    leader: { ...leader, integers: [...LINKS.keys()] },
  };
}
