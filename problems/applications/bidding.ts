import type { Random } from "../../lib/numerics/random.ts";
import { between } from "../draws.ts";
import { repeat } from "../test_problem.ts";
import type { Application, GeneratorOptions } from "./application.ts";
import { type Grid, marketOf } from "./dispatch.ts";
import { generate, listOf } from "./generator.ts";

const BID_CAP = 100;
/** Load that is shed counts as a generator at its bus, so that every bid has a dispatch. */
const SHEDDING_PRICE = 150;

/** A ring with chords. */
function drawLines(buses: number, random: Random): Grid["lines"] {
  return listOf(buses + Math.floor(buses / 3), (l) => {
    const from = l < buses ? l : random.below(buses);
    const to = (from + (l < buses ? 1 : 2 + random.below(buses - 3))) % buses;
    return { from, to, susceptance: between(random, 0.5, 2), limit: between(random, 25, 70) };
  });
}

/**
 * A company bids a price for each of its `size` generators, against rivals who bid their costs, and
 * is paid the nodal prices. The response is its generators' outputs and then the price at each bus.
 * It jumps where the merit order changes, and the profit is flat in a bid that sets no price.
 *
 * ```ts
 * import { strategicBidding } from "../mod.ts";
 *
 * strategicBidding(3).follower.respond([40, 40, 40]); // 3 outputs and 8 prices
 * ```
 */
export function strategicBidding(size: number, options: GeneratorOptions = {}): Application {
  return generate("bidding", size, options, (random) => {
    const buses = 2 * size + 2;
    const loads = listOf(buses, () => between(random, 30, 70));
    const places = random.permutation(buses);
    const own = listOf(size, (g) => (
      { bus: places[g], capacity: between(random, 50, 110), cost: between(random, 10, 30) }
    ));
    // Each bus has a cheap rival and a dear one.
    const rivals = listOf(2 * buses, (g) => ({
      bus: g % buses,
      capacity: between(random, 15, 40),
      cost: g < buses ? between(random, 15, 50) : between(random, 50, 95),
    }));
    const shedding = loads.map((capacity, bus) => ({ bus, capacity }));
    const generators = [...own, ...rivals, ...shedding];
    const clear = marketOf({ loads, lines: drawLines(buses, random), generators });
    const otherBids = [...rivals.map(({ cost }) => cost), ...repeat(buses, SHEDDING_PRICE)];
    return {
      leader: {
        sense: "max",
        bounds: own.map(({ cost }) => [cost, BID_CAP]),
        objective: (_bids, y) =>
          own.reduce((profit, { bus, cost }, g) => profit + (y[size + bus] - cost) * y[g], 0),
      },
      follower: {
        respond(bids) {
          const { outputs, prices } = clear([...bids, ...otherBids]);
          return [...outputs.slice(0, size), ...prices];
        },
      },
    };
  });
}
