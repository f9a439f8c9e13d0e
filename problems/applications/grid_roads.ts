// Roads on a grid: which to widen, and which to delay.
import type { Random } from "../../lib/numerics/random.ts";
import { dot } from "../../lib/numerics/vector.ts";
import type { Point } from "../../lib/problem.ts";
import { between } from "../draws.ts";
import type { Application, GeneratorOptions } from "./application.ts";
import { type Link, type Network, travelTime, type Trip, userEquilibrium } from "./equilibrium.ts";
import { atMostChosen, generate, listOf } from "./generator.ts";

const TRIPS = 6;
const CHOSEN_SHARE = { widened: 0.3, delayed: 0.1 };

/** The smallest near-square grid with at least `least` one-way links, and trips across it. */
function drawGrid(least: number, random: Random): Network {
  let [rows, columns] = [2, 2];
  while (2 * (2 * rows * columns - rows - columns) < least) [rows, columns] = [columns, rows + 1];
  const count = rows * columns;
  const links = listOf(count, (k) => k + 1).flatMap((node) => {
    const neighbours = [
      ...node % columns > 0 ? [node + 1] : [],
      ...node + columns <= count ? [node + columns] : [],
    ];
    return neighbours.flatMap((other) => [[node, other], [other, node]]).map(([from, to]) => {
      const freeTime = between(random, 1, 4);
      return { from, to, freeTime, congestion: 0.15 * freeTime, capacity: between(random, 3, 8) };
    });
  });
  const trips = listOf(TRIPS, () => {
    const from = 1 + random.below(Math.floor(count / 2));
    const ends = random.below(2) ? [from, count + 1 - from] : [count + 1 - from, from];
    return { from: ends[0], to: ends[1], demand: between(random, 4, 10) };
  });
  return { links, trips };
}

/**
 * Discrete network design. Of `size` congested roads on a grid, at most three in ten may have their
 * capacity doubled, for the least total travel time. The response is the drivers' equilibrium.
 *
 * ```ts
 * import { roadWidening } from "../mod.ts";
 *
 * roadWidening(20).leader.integers?.length; // 20
 * ```
 */
export function roadWidening(size: number, options: GeneratorOptions = {}): Application {
  return generate("widening", size, options, (random) => {
    const network = drawGrid(1.5 * size, random);
    const { links } = network;
    const base = links.map(({ capacity }) => capacity);
    const loads = userEquilibrium(network, base).map((flow, a) => flow / base[a]);
    const candidates = [...links.keys()].sort((a, b) => loads[b] - loads[a]).slice(0, size).sort((
      a,
      b,
    ) => a - b);
    const capacitiesAt = (x: Point) =>
      base.map((capacity, a) => capacity * (1 + (x[candidates.indexOf(a)] ?? 0)));
    return {
      leader: {
        ...atMostChosen(size, CHOSEN_SHARE.widened),
        objective: (x, flows) =>
          dot(
            flows,
            capacitiesAt(x).map((capacity, a) => travelTime(links[a], flows[a], capacity)),
          ),
      },
      follower: { respond: (x) => userEquilibrium(network, capacitiesAt(x)) },
    };
  });
}

/** Bellman and Ford's method. */
function shortestTime(links: readonly Link[], times: Point, { from, to }: Trip): number {
  const reached = new Map([[from, 0]]);
  for (let hasChanged = true; hasChanged;) {
    hasChanged = false;
    links.forEach((link, a) => {
      const time = (reached.get(link.from) ?? Infinity) + times[a];
      if (time >= (reached.get(link.to) ?? Infinity)) return;
      reached.set(link.to, time);
      hasChanged = true;
    });
  }
  return reached.get(to)!;
}

/**
 * Shortest-path interdiction. At most one in ten of `size` arcs of a grid may be delayed, for the
 * longest mean journey. The response is the time of each trip on its fastest route.
 *
 * ```ts
 * import { pathInterdiction } from "../mod.ts";
 *
 * pathInterdiction(40).leader.sense; // "max"
 * ```
 */
export function pathInterdiction(size: number, options: GeneratorOptions = {}): Application {
  return generate("interdiction", size, options, (random) => {
    const { links, trips } = drawGrid(size, random);
    const delays = links.map(() => between(random, 3, 10));
    const demands = trips.map(({ demand }) => demand);
    return {
      leader: {
        ...atMostChosen(size, CHOSEN_SHARE.delayed),
        sense: "max",
        objective: (_x, times) => dot(demands, times) / demands.reduce((a, b) => a + b),
      },
      follower: {
        respond(x) {
          const times = links.map(({ freeTime }, a) => freeTime + delays[a] * (x[a] ?? 0));
          return trips.map((trip) => shortestTime(links, times, trip));
        },
      },
    };
  });
}
