import type { Point } from "../../lib/problem.ts";
import { box } from "../test_problem.ts";
import type { Application } from "./application.ts";
import { type Network, travelTime, userEquilibrium } from "./equilibrium.ts";

/** A road network, and what may be built. */
export interface NetworkDesign extends Network {
  /** The links that may grow, by index from 0, each with the price in its investment. */
  projects: readonly { link: number; price: number }[];
  /** The most capacity that one link may gain. */
  maxAdded: number;
  /** The investment is the sum of `price * added ** exponent`. */
  exponent: number;
}

/**
 * The leader adds capacity, for the least total travel time plus investment. The response is the
 * flow on each link at the drivers' equilibrium.
 */
export function designLevels(design: NetworkDesign): Pick<Application, "leader" | "follower"> {
  const { links, projects, maxAdded, exponent } = design;
  const capacitiesAt = (added: Point) => {
    const capacities = links.map(({ capacity }) => capacity);
    projects.forEach(({ link }, i) => capacities[link] += added[i]);
    return capacities;
  };
  const objective = (added: Point, flows: Point) => {
    const capacities = capacitiesAt(added);
    return links.reduce(
      (sum, link, a) => sum + flows[a] * travelTime(link, flows[a], capacities[a]),
      0,
    ) +
      projects.reduce((sum, { price }, i) => sum + price * added[i] ** exponent, 0);
  };
  return {
    leader: { bounds: box(projects.length, 0, maxAdded), objective },
    follower: { respond: (added) => userEquilibrium(design, capacitiesAt(added)) },
  };
}
