// Tolls on a network (Labbé, Marcotte and Savard, 1998). The leader earns toll times flow on its
// arcs, and each trip takes a cheapest path.
import { linearFollower } from "../../lib/linear/mod.ts";
import { Random } from "../../lib/numerics/random.ts";
import type { ProblemInput } from "../../lib/problem.ts";

export interface TollNetwork {
  /** The number of nodes. */
  n: number;
  /** From, to and cost. */
  arcs: number[][];
  /** The arcs that may have a toll, of up to `cap`. */
  tolled: number[];
  cap: number;
  /** Origin, destination and demand. */
  od: number[][];
}

export function tollPricing({ n, arcs, tolled, cap, od }: TollNetwork) {
  const drivers = linearFollower({
    columns: [{
      name: "flow",
      over: [od.length, arcs.length],
      cost: (tolls, _trip, arc) => arcs[arc][2] + (tolls[tolled.indexOf(arc)] ?? 0),
    }],
    rows: [{
      name: "balance",
      over: [od.length, n],
      terms: (trip, node) =>
        arcs.map((
          [from, to],
          arc,
        ) => [Number(from === node) - Number(to === node), "flow", trip, arc]),
      equals(_tolls, trip, node) {
        const [origin, destination, demand] = od[trip];
        return demand * (Number(node === origin) - Number(node === destination));
      },
    }],
  });
  return {
    name: "toll network",
    leader: {
      sense: "max",
      bounds: tolled.map(() => [0, cap]),
      objective: (tolls, y) =>
        tolled.reduce(
          (sum, arc, k) =>
            od.reduce((sum, _, trip) => sum + tolls[k] * drivers.value(y, "flow", trip, arc), sum),
          0,
        ),
    },
    follower: drivers,
  } satisfies ProblemInput;
}

/** The cost of a cheapest path from `origin` to each node, by Bellman and Ford. */
export function distances(
  { n, arcs }: TollNetwork,
  costs: readonly number[],
  origin: number,
): number[] {
  const least = Array.from({ length: n }, (_, node) => node === origin ? 0 : Infinity);
  for (let round = 1; round < n; round++) {
    arcs.forEach(([from, to], arc) => least[to] = Math.min(least[to], least[from] + costs[arc]));
  }
  return least;
}

/** A square grid of two-way roads. A quarter of the arcs are tolled and cheap, and every trip has a path without toll. */
export function randomTollNetwork(seed: number, side = 5, trips = 12): TollNetwork {
  const random = new Random(`tolls ${seed}`);
  const n = side * side;
  const arcs: number[][] = [];
  for (let node = 0; node < n; node++) {
    for (
      const next of [node + side, ...(node + 1) % side > 0 ? [node + 1] : []].filter((next) =>
        next < n
      )
    ) {
      arcs.push([node, next, 5 + random.below(21)], [next, node, 5 + random.below(21)]);
    }
  }
  const od = Array.from(
    { length: trips },
    () => [...random.permutation(n).slice(0, 2), 5 + random.below(36)],
  );
  const network: TollNetwork = { n, arcs, tolled: [], cap: 80, od };
  for (const arc of random.permutation(arcs.length)) {
    const costs = arcs.map((_, other) =>
      other === arc || network.tolled.includes(other) ? Infinity : 1
    );
    const leavesFreePaths = od.every(([origin, destination]) =>
      distances(network, costs, origin)[destination] < Infinity
    );
    if (!leavesFreePaths || network.tolled.length >= arcs.length / 4) continue;
    network.tolled.push(arc);
    arcs[arc][2] = 2 + random.below(7);
  }
  return network;
}
