// A store that moves the prices of a power market. It injects x in each hour, or draws it where x is
// negative, and is paid the nodal price at its bus. The operator dispatches the cheapest plants that
// the lines can carry.
import { linearFollower, type Term } from "../../lib/linear/mod.ts";
import { Random } from "../../lib/numerics/random.ts";
import type { Point, ProblemInput } from "../../lib/problem.ts";
import { between } from "../draws.ts";

export interface StorageMarket {
  /** Bus, capacity and cost. */
  gens: number[][];
  /** From, to, susceptance and limit. */
  lines: number[][];
  /** By hour and bus. Load that is shed costs `voll`. */
  load: number[][];
  voll: number;
  /** The store's bus, power, capacity, first charge and efficiency in each direction. */
  bus: number;
  P: number;
  E: number;
  S0: number;
  eta: number;
}

export function dispatchOf({ gens, lines, load, voll, bus: own }: StorageMarket) {
  const [hours, buses] = [load.length, load[0].length];
  const flow = (hour: number, [from, to, susceptance]: Point, sign = 1): Term[] => [
    [sign * susceptance, "angle", hour, from],
    [-sign * susceptance, "angle", hour, to],
  ];
  return linearFollower({
    columns: [
      {
        name: "output",
        over: [hours, gens.length],
        cost: (_x, _hour, g) => gens[g][2],
        upper: (_x, _hour, g) => gens[g][1],
      },
      { name: "shed", over: [hours, buses], cost: voll },
      {
        name: "angle",
        over: [hours, buses],
        lower: (_x, _hour, bus) => bus > 0 ? -Infinity : 0,
        upper: (_x, _hour, bus) => bus > 0 ? Infinity : 0,
      },
    ],
    rows: [{
      name: "balance",
      over: [hours, buses],
      terms: (hour, bus) => [
        [1, "shed", hour, bus],
        ...gens.map(([at], g): Term => [Number(at === bus), "output", hour, g]),
        ...lines.flatMap((line) =>
          flow(hour, line, Number(line[1] === bus) - Number(line[0] === bus))
        ),
      ],
      equals: (x, hour, bus) => load[hour][bus] - (bus === own ? x[hour] : 0),
    }, {
      name: "line",
      over: [hours, lines.length],
      terms: (hour, l) => flow(hour, lines[l]),
      lower: (_x, _hour, l) => -lines[l][3],
      upper: (_x, _hour, l) => lines[l][3],
    }],
    duals: ["balance"],
  });
}

export function storageBidding(market: StorageMarket) {
  const { load, bus, P, E, S0, eta } = market;
  const dispatch = dispatchOf(market);
  return {
    name: "storage",
    leader: {
      sense: "max",
      bounds: load.map(() => [-P, P]),
      // The charge stays within 0 and E, and ends no lower than it began.
      domain(x) {
        let charge = S0;
        const charges = x.map((sold) => charge -= sold > 0 ? sold / eta : sold * eta);
        return [...charges.flatMap((level) => [-level, level - E]), S0 - charge];
      },
      objective: (x, y) =>
        x.reduce((sum, sold, hour) => sum + sold * dispatch.dual(y, "balance", hour, bus), 0),
    },
    follower: dispatch,
  } satisfies ProblemInput;
}

/** A ring of six buses with three chords, and a day with a morning and an evening peak. */
export function randomStorageMarket(seed: number, hours = 24): StorageMarket {
  const random = new Random(`storage ${seed}`);
  const about = (value: number) => Math.round(value * between(random, 0.75, 1.25));
  const shares = [0, 30, 40, 110, 100, 80].map(about);
  const peak = (hour: number, at: number, width: number) =>
    Math.exp(-(((24 * hour / hours - at) / width) ** 2));
  const ends = [[0, 1], [1, 2], [2, 5], [4, 5], [3, 4], [0, 3], [0, 4], [1, 3], [1, 4]];
  return {
    gens: [[0, 150, 12], [0, 80, 19], [1, 100, 25], [1, 60, 33], [2, 70, 42], [5, 60, 55], [
      3,
      50,
      80,
    ], [4, 60, 120]]
      .map(([bus, capacity, cost]) => [bus, about(capacity), about(cost)]),
    lines: ends.map((pair) => [...pair, 3 + random.below(8), about(70)]),
    load: Array.from({ length: hours }, (_, hour) => {
      const level = 0.6 + 0.4 * peak(hour, 10, 4) + 0.6 * peak(hour, 18, 3.5) +
        between(random, 0, 0.05);
      return shares.map((share) => Math.round(share * level));
    }),
    voll: 500,
    bus: 3 + random.below(3),
    P: about(40),
    E: about(160),
    S0: 40,
    eta: 0.9,
  };
}
