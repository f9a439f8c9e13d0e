// The least-cost dispatch of a power grid in the DC approximation, with its nodal prices.

import { diagonal, inverseCholesky } from "../../lib/numerics/matrix.ts";
import { addTo, axis, dot, scaled } from "../../lib/numerics/vector.ts";
import type { Point } from "../../lib/problem.ts";
import { repeat } from "../test_problem.ts";

export interface PowerLine {
  from: number;
  to: number;
  susceptance: number;
  limit: number;
}

/** A connected grid. Buses are counted from 0. */
export interface Grid {
  /** The load at each bus. */
  loads: Point;
  lines: readonly PowerLine[];
  generators: readonly { bus: number; capacity: number }[];
}

export interface Dispatch {
  /** What each generator makes. */
  outputs: number[];
  /** The cost of one more unit of load at each bus. */
  prices: number[];
}

const TOLERANCE = 1e-9;

/** The flow on each line for a unit that is fed in at each bus and taken out at bus 0. */
export function shiftFactors({ loads, lines }: Grid): number[][] {
  const incidence = ({ from, to }: PowerLine) => axis(loads.length, from).with(to, -1).slice(1);
  const laplacian = diagonal(repeat(loads.length - 1, 0));
  for (const line of lines) {
    const ends = incidence(line);
    ends.forEach((sign, i) => addTo(laplacian[i], ends, sign * line.susceptance));
  }
  const inverse = inverseCholesky(laplacian)!;
  return lines.map((line) => {
    const factors = repeat(loads.length - 1, 0);
    for (const row of inverse) addTo(factors, row, line.susceptance * dot(row, incidence(line)));
    return [0, ...factors];
  });
}

/**
 * Lemke's dual simplex method with Bland's rule, for the least `costs · z` over z >= 0 with each
 * row `[...a, b]` meaning `a · z <= b`. As no cost is negative, z = 0 is a dual feasible start.
 */
function dualSimplex(costs: Point, rows: readonly Point[]): { z: number[]; duals: number[] } {
  const n = costs.length;
  const tableau = rows.map((row) => [...row]);
  const reduced = [...costs, 0];
  // Variables 0 to n - 1 are z, and the rest are the rows' slacks.
  const [nonbasic, basic] = [costs.map((_, j) => j), rows.map((_, i) => n + i)];
  while (true) {
    let r = -1;
    tableau.forEach((row, i) => {
      if (row[n] < -TOLERANCE && (r < 0 || basic[i] < basic[r])) r = i;
    });
    if (r < 0) break;
    const row = tableau[r];
    let c = -1;
    for (let j = 0; j < n; j++) {
      if (row[j] > -TOLERANCE) continue;
      const gain = c < 0 ? 1 : reduced[j] / row[j] - reduced[c] / row[c];
      if (gain > 0 || (gain === 0 && nonbasic[j] < nonbasic[c])) c = j;
    }
    if (c < 0) throw new RangeError("the generators and lines cannot serve the load");
    tableau[r] = scaled(row.with(c, 1), 1 / row[c]);
    for (const other of [...tableau, reduced]) {
      const factor = other[c];
      if (other === tableau[r] || factor === 0) continue;
      other[c] = 0;
      addTo(other, tableau[r], -factor);
    }
    [basic[r], nonbasic[c]] = [nonbasic[c], basic[r]];
  }
  return {
    z: costs.map((_, j) => Math.max(0, tableau[basic.indexOf(j)]?.[n] ?? 0)),
    duals: rows.map((_, i) => reduced[nonbasic.indexOf(n + i)] ?? 0),
  };
}

/** The market of a grid: from each generator's bid, of at least 0, to the cheapest dispatch. */
export function marketOf(grid: Grid): (bids: Point) => Dispatch {
  const { loads, lines, generators } = grid;
  // The balance and the lines' limits, each in both directions, as `factors · injections <= limit`.
  const limits = [
    { factors: repeat(loads.length, 1), limit: 0 },
    ...shiftFactors(grid).map((factors, l) => ({ factors, limit: lines[l].limit })),
  ].flatMap(({ factors, limit }) => [{ factors: scaled(factors, -1), limit }, { factors, limit }]);
  const rows = [
    ...limits.map(({ factors, limit }) => [
      ...generators.map(({ bus }) => factors[bus]),
      limit + dot(factors, loads),
    ]),
    ...generators.map(({ capacity }, g) => [...axis(generators.length, g), capacity]),
  ];
  return (bids) => {
    const { z, duals } = dualSimplex(bids, rows);
    const prices = repeat(loads.length, 0);
    limits.forEach(({ factors }, i) => addTo(prices, factors, -duals[i]));
    return { outputs: z, prices };
  };
}
