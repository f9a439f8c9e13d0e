// The optima of the pricing models, by mixed-integer reformulations that know their structure.
import { Model } from "../../lib/linear/highs.ts";
import type { Column, Row } from "../../lib/linear/program.ts";
import { dispatchOf, type StorageMarket } from "../../problems/pricing/storage.ts";
import { distances, type TollNetwork } from "../../problems/pricing/tolls.ts";

type Terms = [column: number, coefficient: number][];

class Maximisation {
  readonly #columns: Column[] = [];
  readonly #rows: Row[] = [];

  column(gain: number, lower: number, upper: number, integer = false): number {
    return this.#columns.push({ cost: -gain, lower, upper, integer }) - 1;
  }

  row(terms: Terms, lower: number, upper: number): void {
    const kept = terms.filter(([, value]) => value !== 0);
    this.#rows.push({
      indices: kept.map(([j]) => j),
      values: kept.map(([, value]) => value),
      lower,
      upper,
    });
  }

  optimum(): number {
    using model = new Model({ columns: this.#columns, rows: this.#rows });
    if (model.solve() !== "optimal") throw new Error("the reformulation was not solved");
    return model.point().reduce((sum, value, j) => sum - this.#columns[j].cost * value, 0);
  }
}

/** Strong duality, with a binary for each trip and tolled arc (Labbé, Marcotte and Savard, 1998). */
export function bestRevenue(network: TollNetwork): number {
  const { n, arcs, tolled, cap, od } = network;
  const program = new Maximisation();
  const from = (toll: number) =>
    Array.from(
      { length: n },
      (_, origin) =>
        distances(
          network,
          arcs.map(([, , cost], arc) => cost + (tolled.includes(arc) ? toll : 0)),
          origin,
        ),
    );
  const [free, dearest] = [from(0), from(cap)];
  // The most that a trip would pay on an arc (Dewez, Labbé, Marcotte and Savard, 2008).
  const mostPaid = ([origin, destination]: number[], [tail, head, cost]: number[]) =>
    Math.max(
      0,
      Math.min(
        cap,
        dearest[tail][head] - cost,
        dearest[origin][destination] - free[origin][tail] - cost - free[head][destination],
      ),
    );
  const limits = tolled.map((arc) => Math.max(...od.map((trip) => mostPaid(trip, arcs[arc]))));
  const tolls = limits.map((limit) => program.column(0, 0, limit));
  for (const trip of od) {
    const [origin, destination, demand] = trip;
    const flows = arcs.map((_, arc) => program.column(0, 0, 1, tolled.includes(arc)));
    const potentials = free.map((_, node) => program.column(0, 0, node === origin ? 0 : Infinity));
    const paid = tolled.map(() => program.column(demand, 0, Infinity));
    for (const node of potentials.keys()) {
      const supply = Number(node === origin) - Number(node === destination);
      program.row(
        arcs.map((
          [tail, head],
          arc,
        ) => [flows[arc], Number(tail === node) - Number(head === node)]),
        supply,
        supply,
      );
    }
    for (const [arc, [tail, head, cost]] of arcs.entries()) {
      const k = tolled.indexOf(arc);
      program.row(
        [[potentials[head], 1], [potentials[tail], -1], [tolls[k], k < 0 ? 0 : -1]],
        -Infinity,
        cost,
      );
      if (k < 0) continue;
      program.row([[paid[k], 1], [flows[arc], -mostPaid(trip, arcs[arc])]], -Infinity, 0);
      program.row([[tolls[k], 1], [paid[k], -1]], 0, Infinity);
      program.row([[tolls[k], 1], [paid[k], -1], [flows[arc], limits[k]]], -Infinity, limits[k]);
    }
    const cost: Terms = [
      ...flows.map((flow, arc): Terms[0] => [flow, arcs[arc][2]]),
      ...paid.map((column): Terms[0] => [column, 1]),
    ];
    program.row([...cost, [potentials[destination], -1]], 0, 0);
  }
  return program.optimum();
}

/** The ranges of one hour's injection with their prices. The cost is convex, so tangents meet at its kinks. */
function priceSteps(
  market: StorageMarket,
  hour: number,
): { from: number; to: number; price: number }[] {
  using dispatch = dispatchOf({ ...market, load: [market.load[hour]] });
  const tangent = (x: number) => {
    const solution = dispatch.solve([x]);
    if (solution.status !== "optimal") throw new Error(`hour ${hour} has no dispatch at ${x}`);
    return { x, cost: solution.value, price: dispatch.dual(solution.y, "balance", 0, market.bus) };
  };
  type Tangent = ReturnType<typeof tangent>;
  const between = (a: Tangent, b: Tangent): ReturnType<typeof priceSteps> => {
    if (a.price - b.price < 1e-7) return [{ from: a.x, to: b.x, price: a.price }];
    const kink = tangent((a.cost + a.price * a.x - b.cost - b.price * b.x) / (a.price - b.price));
    if (kink.cost > a.cost - a.price * (kink.x - a.x) + 1e-7) {
      return [...between(a, kink), ...between(kink, b)];
    }
    return [{ from: a.x, to: kink.x, price: a.price }, { from: kink.x, to: b.x, price: b.price }];
  };
  const [drawing, idle, selling] = [-market.P, 0, market.P].map(tangent);
  return [...between(drawing, idle), ...between(idle, selling)];
}

/** A binary for each hour and step of its price. */
export function bestProfit(market: StorageMarket): number {
  const { load, E, S0, eta } = market;
  const program = new Maximisation();
  const drain: Terms = [];
  for (const hour of load.keys()) {
    const choices = priceSteps(market, hour).map(({ from, to, price }): Terms[0] => {
      const [sold, isChosen] = [
        program.column(price, -Infinity, Infinity),
        program.column(0, 0, 1, true),
      ];
      program.row([[sold, 1], [isChosen, -from]], 0, Infinity);
      program.row([[sold, 1], [isChosen, -to]], -Infinity, 0);
      drain.push([sold, from + to > 0 ? 1 / eta : eta]);
      return [isChosen, 1];
    });
    program.row(choices, 1, 1);
    program.row(drain, S0 - E, hour === load.length - 1 ? 0 : S0);
  }
  return program.optimum();
}
