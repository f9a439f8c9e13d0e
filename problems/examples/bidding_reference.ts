// The optimum of bidding.ts, found without a solver. Each basis of the dispatch is optimal over a
// polygon of bids, on which the profit is linear; so the best bids are at a corner of one.
import { inverse, times } from "../../lib/numerics/matrix.ts";
import { axis, dot, minus, plus, type Vector } from "../../lib/numerics/vector.ts";
import { BID_CAP, BUSES, LINES, LOADS, OWN, RIVALS } from "./bidding_data.ts";
import type { Reference } from "./references.ts";

const ROUNDING = 1e-9;
/** The balance of each bus, and then the loop. */
const SIDES = [...LOADS, 0];
const at = (bus: string) => axis(SIDES.length, BUSES.indexOf(bus));

/** A cost is over (first bid, second bid, 1). */
const COLUMNS = [
  ...[...OWN, ...RIVALS].map(({ bus, capacity, cost }, g) => ({
    entries: at(bus),
    ends: [0, capacity],
    cost: g < OWN.length ? axis(3, g) : [0, 0, cost],
  })),
  ...LINES.map(({ from, to, limit }, k) => ({
    entries: minus(at(to), at(from)).with(-1, [1, 1, -1][k]),
    ends: [-limit, limit],
    cost: [0, 0, 0],
  })),
];

/** Each column is at its lower end (0), at its upper end (1), or in the basis (2). */
function* bases(states: number[] = []): Generator<number[]> {
  if (states.length < COLUMNS.length) {
    for (const state of [0, 1, 2]) yield* bases([...states, state]);
  } else if (states.filter((state) => state === 2).length === SIDES.length) yield states;
}

/** The bids at which all `rows`, which are over (first bid, second bid, 1), are at least 0. */
function corners(rows: Vector[]): number[][] {
  return rows.flatMap((a, i) =>
    rows.slice(0, i).flatMap((b) => {
      const solver = inverse([a.slice(0, 2), b.slice(0, 2)]);
      return solver ? [[...times(solver, [-a[2], -b[2]]), 1]] : [];
    })
  ).filter((corner) => rows.every((row) => dot(row, corner) >= -ROUNDING));
}

export function biddingReference(): Reference {
  const box = OWN.flatMap((
    { cost },
    g,
  ) => [axis(3, g).with(2, -cost), axis(3, g, -1).with(2, BID_CAP)]);
  let best = { x: [] as number[], value: -Infinity };
  for (const states of bases()) {
    const basic = [...states.keys()].filter((j) => states[j] === 2);
    const solver = inverse(SIDES.map((_, i) => basic.map((j) => COLUMNS[j].entries[i])));
    if (!solver) continue;
    const y = COLUMNS.map(({ ends }, j) => ends[states[j]] ?? 0);
    const left = COLUMNS.reduce((left, { entries }, j) => plus(left, entries, -y[j]), SIDES);
    times(solver, left).forEach((value, k) => y[basic[k]] = value);
    if (COLUMNS.some(({ ends }, j) => y[j] < ends[0] - ROUNDING || y[j] > ends[1] + ROUNDING)) {
      continue;
    }
    /** What the duals make of a column's entries. */
    const worth = (entries: Vector) =>
      times(solver, entries).reduce((sum, rate, k) => plus(sum, COLUMNS[basic[k]].cost, rate), [
        0,
        0,
        0,
      ]);
    const reducedCosts = COLUMNS.flatMap(({ entries, cost }, j) =>
      [[minus(cost, worth(entries))], [minus(worth(entries), cost)], []][states[j]]
    );
    for (const bids of corners([...box, ...reducedCosts])) {
      const value = OWN.reduce(
        (sum, { bus, cost }, g) => sum + (dot(worth(at(bus)), bids) - cost) * y[g],
        0,
      );
      if (value > best.value + ROUNDING) best = { x: bids.slice(0, 2), value };
    }
  }
  return best;
}
