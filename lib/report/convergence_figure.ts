import { broken, checkObject, show } from "../input/check.ts";
import type { HistoryEntry } from "../result.ts";
import { COLOURS, type Figure, figure } from "./figure.ts";
import { Plot } from "./plot.ts";
import { logScale } from "./scales.ts";

/** Distances below this are drawn at it. */
const FLOOR = 1e-12;

/**
 * The leader's best feasible value against the follower's evaluations, for each labelled result
 * or record. Given the optimum, it shows the distance from that on a logarithmic scale.
 *
 * @example
 * ```ts
 * import { solve } from "../../mod.ts";
 * import { getProblem } from "../../problems/mod.ts";
 * import { convergenceFigure, show } from "./mod.ts";
 *
 * const result = await solve(getProblem("P1"), { method: "nested-de", seed: 1 });
 * await show(convergenceFigure({ "nested DE": result }, 100));
 * ```
 */
export function convergenceFigure(
  results: Readonly<Record<string, { history?: readonly HistoryEntry[] }>>,
  optimum?: number,
): Figure {
  checkObject("results", results);
  const colours = Object.values(COLOURS);
  const series = Object.entries(results).map(([label, result], i) => {
    if (!Array.isArray(result?.history)) {
      throw new TypeError(broken(`results[${show(label)}]`, "have a history", result));
    }
    const points = result.history.filter((entry) => entry.feasible).map((entry) => [
      entry.followerEvaluations,
      optimum === undefined ? entry.value : Math.abs(entry.value - optimum),
    ]);
    return { label, colour: colours[i % colours.length], points };
  });
  const all = series.flatMap(({ points }) => points);
  const marks = series.flatMap(({ points, colour }) => [
    Plot.line(points, { stroke: colour, strokeWidth: 2, curve: "step-after" }),
    Plot.dot(points.slice(-1), { fill: colour, r: 4 }),
  ]);
  const x = logScale(all.map(([evaluations]) => evaluations), 1, 10);
  const y = optimum === undefined ? { nice: true } : logScale(all.map(([, d]) => d), FLOOR, 7);
  return figure({
    title: "Convergence of the best feasible pair",
    xLabel: "follower evaluations",
    yLabel: optimum === undefined ? "the leader's value" : "distance from the optimal value",
    legend: series,
    panels: [{ plot: { x, y, marks, marginLeft: 60 } }],
  });
}
