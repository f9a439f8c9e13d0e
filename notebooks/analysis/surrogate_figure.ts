import type { TestProblem } from "../../problems/mod.ts";
import { broken } from "../../lib/input/check.ts";
import { NESTED_DE_DEFAULTS } from "../../lib/input/nested_de_settings.ts";
import { Surrogate } from "../../lib/nested_de/surrogate.ts";
import { COLOURS, type Figure, figure } from "../../lib/report/figure.ts";
import { Plot } from "../../lib/report/plot.ts";

const X_STEPS = 320;
const Y_STEPS = 4000;

function grid([low, high]: readonly number[], steps: number): number[] {
  return Array.from({ length: steps + 1 }, (_, i) => low + (high - low) * i / steps);
}

/** The follower's best feasible point of a fine grid, if there is one. */
function responseAt({ follower }: TestProblem, x: number): number | undefined {
  const sign = follower.sense === "max" ? -1 : 1;
  let [best, least] = [undefined as number | undefined, Infinity];
  for (const y of grid(follower.bounds[0], Y_STEPS)) {
    if (follower.constraints?.([x], [y]).some((value) => value > 0)) continue;
    const value = sign * follower.objective([x], [y]);
    if (value < least) [best, least] = [y, value];
  }
  return best;
}

/** The paper's surrogate after follower solves at `solvedAt`, with one variable at each level. */
export function surrogateFigure(problem: TestProblem, solvedAt: readonly number[]): Figure {
  const sizes = [problem.leader.bounds.length, problem.follower.bounds.length];
  if (sizes.some((size) => size !== 1)) {
    throw new RangeError(broken("problem", "have one variable at each level", sizes));
  }
  const point = (x: number, y: number) => ({ x, y, F: problem.leader.objective([x], [y]) });
  const solveAt = (xs: readonly number[]) =>
    xs.flatMap((x) => {
      const y = responseAt(problem, x);
      return y === undefined ? [] : [point(x, y)];
    });
  const archive = solveAt(solvedAt);
  if (archive.length === 0) {
    throw new RangeError(broken("solvedAt", "hold an x with a response", solvedAt));
  }
  const surrogate = new Surrogate(NESTED_DE_DEFAULTS.k, NESTED_DE_DEFAULTS.p);
  for (const { x, y } of archive) surrogate.add([x], [y]);
  const truth = solveAt(grid(problem.leader.bounds[0], X_STEPS));
  const prediction = truth.map(({ x }) => point(x, surrogate.predict([x])[0]));
  const panel = (title: string, y: "y" | "F", optimum: number[]) => ({
    title,
    plot: {
      y: { nice: true, inset: 8 },
      marks: [
        Plot.ruleY(optimum, { stroke: COLOURS.grey, strokeDasharray: "4 3" }),
        Plot.line(truth, { x: "x", y, stroke: COLOURS.blue, strokeWidth: 2 }),
        Plot.line(prediction, { x: "x", y, stroke: COLOURS.vermilion, strokeWidth: 2 }),
        Plot.dot(archive, { x: "x", y, fill: "#222", r: 4 }),
      ],
    },
  });
  return figure({
    title: `The surrogate on ${problem.name}, after ${archive.length} follower solves`,
    xLabel: "x, the leader's choice",
    yLabel: "y (left) and F (right)",
    legend: [
      { label: "true response", colour: COLOURS.blue },
      { label: "archive", colour: "#222", shape: "dot" },
      { label: "prediction", colour: COLOURS.vermilion },
      { label: "true optimum F*", colour: COLOURS.grey, shape: "dashes" },
    ],
    panels: [
      panel("The follower's response y", "y", []),
      panel("The leader's value F at that response", "F", [problem.optimum.leader]),
    ],
  });
}
