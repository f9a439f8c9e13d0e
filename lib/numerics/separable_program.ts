// Branch and bound for a sum of functions of one whole number each, under constraints that are such
// sums too. The bounds are Lagrangian (Fisher, 1981), with multipliers from the root.
import { addTo, dot, filled, type Vector } from "./vector.ts";

const DUAL = { sweeps: 4, halvings: 40 };

export interface SeparableProgram {
  /** For each variable and each of its settings, what it adds to the objective and to each row. */
  readonly terms: readonly (readonly Vector[])[];
  /** The objective and the rows without any term. A row must come to at most 0. */
  readonly constants: Vector;
  /** The rounding of the objective and of each row. */
  readonly tolerances: Vector;
}

/** Up to `most.optima` best settings, and whether the search ended within `most.nodes`. */
export function solveSeparable(
  program: SeparableProgram,
  most: { optima: number; nodes: number },
): { optima: Vector[]; isProved: boolean } {
  const { terms, constants, tolerances } = program;
  const prices = multipliersOf(program);
  // The variable with the most settings comes last, where the rows leave it few.
  const levels = terms.map((settings, j) => ({
    j,
    settings: settings.map((term, setting) => ({ setting, term, cost: dot(prices, term) })).sort((
      a,
      b,
    ) => a.cost - b.cost),
  })).sort((a, b) => a.settings.length - b.settings.length);
  // The least that the variables from each level on can add to each sum, and to the Lagrangian.
  const rests = [{ sums: filled(constants.length, 0), cost: 0 }];
  for (const { settings } of levels.toReversed()) {
    const sums = rests[0].sums.map((sum, r) =>
      sum + settings.reduce((least, { term }) => Math.min(least, term[r]), Infinity)
    );
    rests.unshift({ sums, cost: rests[0].cost + settings[0].cost });
  }
  const [slack, chosen] = [dot(prices, tolerances), filled(terms.length, 0)];
  let [optima, best, nodes]: [Vector[], number, number] = [[], Infinity, 0];
  const branch = (depth: number, sums: Vector, cost: number): void => {
    if (depth === levels.length) {
      if (sums[0] < best - tolerances[0]) [optima, best] = [[], sums[0]];
      if (optima.length < most.optima) optima.push(chosen.slice());
      return;
    }
    const [{ j, settings }, rest] = [levels[depth], rests[depth + 1]];
    for (const { setting, term, cost: own } of settings) {
      const side = optima.length < most.optima ? 1 : -1;
      if (cost + own + rest.cost > best + side * slack || nodes++ > most.nodes) return;
      if (
        sums.some((sum, r) =>
          sum + term[r] + rest.sums[r] > (r === 0 ? best + side * tolerances[0] : tolerances[r])
        )
      ) continue;
      chosen[j] = setting;
      branch(depth + 1, sums.map((sum, r) => sum + term[r]), cost + own);
    }
  };
  branch(0, constants, dot(prices, constants));
  return { optima, isProved: nodes <= most.nodes };
}

/** 1 for the objective, and for each row a multiplier that raises the dual, by bisection of its slope. */
function multipliersOf({ terms, constants }: SeparableProgram): Vector {
  const prices = filled(constants.length, 0).with(0, 1);
  const spreads = filled(constants.length, 0);
  for (const settings of terms) {
    for (const term of settings) addTo(spreads, term.map(Math.abs), 1 / settings.length);
  }
  const slope = (r: number) =>
    terms.reduce(
      (sum, settings) =>
        sum + settings.reduce((a, b) => dot(prices, b) < dot(prices, a) ? b : a)[r],
      constants[r],
    );
  for (let sweep = 0; sweep < DUAL.sweeps; sweep++) {
    for (let r = 1; r < prices.length; r++) {
      prices[r] = 0;
      if (!(slope(r) > 0 && spreads[r] > 0)) continue;
      let [low, high] = [0, 1e3 * spreads[0] / spreads[r]];
      for (let left = DUAL.halvings; left > 0; left--) {
        prices[r] = (low + high) / 2;
        [low, high] = slope(r) > 0 ? [prices[r], high] : [low, prices[r]];
      }
    }
  }
  return prices;
}
