// Interdiction cuts (Fischetti, Ljubić, Monaci and Sinnl 2019). Where x only switches columns off,
// and switching off never breaks a row, any feasible y less its interdicted columns is feasible at
// every x. So the follower gets at least that much: f·y' <= Σ f_j y_j (1 - x_j).
import type { Point } from "../../problem.ts";
import { slice } from "../program.ts";
import { atLeast, formOf, type Inequality } from "./inequality.ts";
import type { Constraint, Structure } from "./structure.ts";

export class InterdictionCuts {
  /** For each y, the rows that it uses up, with its coefficient. */
  readonly #uses: [row: number, amount: number][][];

  private constructor(
    readonly structure: Structure,
    /** The rows over y alone, all of the form `a·y <= b` with a >= 0. */
    readonly packing: Constraint[],
    /** For each y, the binary columns that force it to 0. */
    readonly switches: number[][],
    /** For each y, the most that it can be while it is not interdicted. */
    readonly most: number[],
  ) {
    this.#uses = most.map(() => []);
    for (const [i, { form, sign }] of packing.entries()) {
      form.indices.forEach((j, k) => this.#uses[j - structure.n].push([i, sign * form.values[k]]));
    }
  }

  /** Undefined unless the program has the form that the cuts need. */
  static of(structure: Structure): InterdictionCuts | undefined {
    const { n, columns, followerRows, constraints } = structure;
    const ys = columns.slice(n);
    if (structure.linking.length === 0 || ys.some(({ lower }) => lower !== 0)) return undefined;
    const [packing, switches, most] = [
      [] as Constraint[],
      ys.map((): number[] => []),
      ys.map(({ upper }) => upper),
    ];
    const rows = new Set(followerRows);
    for (const constraint of constraints.filter(({ form }) => rows.has(form))) {
      const { form, sign, limit, linking } = constraint;
      const own = slice(form, n);
      if (limit < 0 || own.values.some((value) => sign * value < 0)) return undefined;
      if (!linking) {
        packing.push(constraint);
        continue;
      }
      const [[x], [y]] = [linking.indices, own.indices];
      const { integer, lower, upper } = columns[x];
      const isSwitch = linking.indices.length === 1 && own.indices.length === 1 &&
        sign * linking.values[0] === limit;
      if (!isSwitch || !integer || lower < 0 || upper > 1) return undefined;
      switches[y].push(x);
      const reach = limit / (sign * own.values[0]);
      most[y] = Math.min(most[y], ys[y].integer ? Math.floor(reach + 1e-9) : reach);
    }
    return new InterdictionCuts(structure, packing, switches, most);
  }

  /**
   * A cut for `point`, whose x may be fractional. It starts from `response` or from nothing, and
   * packs the columns that are worth most at x for the room that they take.
   */
  separate(point: Point, response?: Point): Inequality {
    const { n, columns, followerCosts, followerObjective } = this.structure;
    const y = followerCosts.map(() => 0);
    const room = this.packing.map(({ limit }) => limit);
    const pack = (j: number, more: number) => {
      y[j] += more;
      for (const [i, amount] of this.#uses[j]) room[i] -= more * amount;
    };
    const gainful = [...y.keys()].filter((j) => followerCosts[j] < 0);
    if (response) { for (const j of gainful) pack(j, response[j]); }
    const density = followerCosts.map((cost, j) => {
      // The small term ranks interdicted columns too: they cost nothing here, and help elsewhere.
      const left = Math.max(0, this.switches[j].reduce((left, x) => left - point[x], 1)) + 1e-6;
      return -cost * left /
        this.#uses[j].reduce(
          (sum, [i, amount]) => sum + amount / (this.packing[i].limit + 1e-9),
          1e-9,
        );
    });
    for (const j of gainful.sort((a, b) => density[b] - density[a])) {
      const fits = this.#uses[j].reduce(
        (fits, [i, amount]) => Math.min(fits, room[i] / amount),
        this.most[j] - y[j],
      );
      const more = columns[n + j].integer ? Math.floor(fits) : fits;
      if (more > 0 && more < Infinity) pack(j, more);
    }
    const losses = new Map<number, number>();
    let total = 0;
    for (const [j, amount] of y.entries()) {
      if (amount === 0) continue;
      total += followerCosts[j] * amount;
      for (const x of this.switches[j]) {
        losses.set(x, (losses.get(x) ?? 0) + followerCosts[j] * amount);
      }
    }
    const terms = {
      indices: [...losses.keys(), ...followerObjective.indices],
      values: [...losses.values(), ...followerObjective.values],
    };
    return atLeast(formOf(terms, columns), -1, -total);
  }
}
