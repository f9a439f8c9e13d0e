// The sweeps of an explanation, with a panel for each variable of x.
import type { Explanation, Sweep } from "../explain/explanation.ts";
import { broken, checkWholeNumber } from "../input/check.ts";
import { COLOURS, type Figure, figure, type LegendEntry, type Panel } from "./figure.ts";
import { Plot } from "./plot.ts";

/** The panels of a figure, and the entries of y that are drawn: those that move most. */
const MOST_PANELS = 48;
const MOST_RESPONSES = 6;
const SWITCH: LegendEntry = {
  label: "the response switches",
  colour: COLOURS.grey,
  shape: "dashes",
};

function sweepsOf(explanation: Explanation): Sweep[] {
  if (!Array.isArray(explanation?.sweeps) || explanation.sweeps.length === 0) {
    throw new TypeError(
      broken("explanation", "be a result of explain with at least one sweep", explanation),
    );
  }
  return explanation.sweeps.slice(0, MOST_PANELS);
}

/** `series` are lines, in which NaN is a gap. Choices get dots alone, as nothing lies between them. */
function panelOf(
  { names }: Explanation,
  { index, scale, points, switches }: Sweep,
  series: readonly { colour: string; values: readonly number[] }[],
  extra: readonly Plot.Markish[] = [],
): Panel {
  const isChoice = Array.isArray(scale);
  const isJump = (k: number) =>
    switches.some(({ kind, between }) => kind === "jump" && between[0] === points[k].at);
  const marks = series.flatMap(({ colour, values }) => {
    const dots = values.map((value, k) => [points[k].at, value]);
    const line = dots.flatMap((dot, k) => isJump(k) ? [dot, [dot[0], NaN]] : [dot]);
    return [
      ...isChoice ? [] : [Plot.line(line, { stroke: colour, strokeWidth: 1.5 })],
      Plot.dot(dots, { fill: colour, r: isChoice ? 4 : 1.8 }),
    ];
  });
  const rules = Plot.ruleX(switches.map(({ between: [a, b] }) => (a + b) / 2), {
    stroke: SWITCH.colour,
    strokeDasharray: "4 3",
  });
  const wholeTicks = (value: number) => Number.isInteger(value) ? `${value}` : "";
  const x = isChoice ? { type: "point", tickFormat: (k: number) => scale[k] } : {
    type: scale === "log" ? "log" : "linear",
    ticks: 5,
    ...scale === "whole" && { tickFormat: wholeTicks },
  };
  return {
    title: names.x[index],
    plot: {
      marginLeft: 56,
      x,
      y: { nice: true },
      marks: [...isChoice ? [] : [rules], ...marks, ...extra],
    },
  };
}

/**
 * The leader's value as each variable of `x` moves. For a front, `objective` counts from 0.
 *
 * @example
 * ```ts
 * import { explain, solve } from "../../mod.ts";
 * import { getProblem } from "../../problems/mod.ts";
 * import { show, sweepFigure } from "./mod.ts";
 *
 * const problem = getProblem("P1");
 * await show(sweepFigure(await explain(problem, await solve(problem, { seed: 1 }))));
 * ```
 */
export function sweepFigure(explanation: Explanation, objective = 0): Figure {
  const sweeps = sweepsOf(explanation);
  const count = objectivesIn(explanation);
  checkWholeNumber("objective", objective, 0, count - 1);
  const subject = count > 1 ? `objective ${objective + 1}` : "value";
  const hasBroken = sweeps.some(({ points }) =>
    points.some(({ feasible, values }) => !feasible && values.length > 0)
  );
  return figure({
    title: `The leader's ${subject} as each variable moves, with the others at the answer`,
    xLabel: "the variable that moves",
    yLabel: `the leader's ${subject}`,
    columns: Math.min(3, sweeps.length),
    legend: [
      { label: "a solve", colour: COLOURS.blue, shape: "dot" },
      { label: "the answer", colour: COLOURS.green, shape: "diamond" },
      ...hasBroken
        ? [{
          label: "breaks the leader's constraints",
          colour: COLOURS.vermilion,
          shape: "dot" as const,
        }]
        : [],
      ...sweeps.some(({ switches }) => switches.length > 0) ? [SWITCH] : [],
    ],
    panels: sweeps.map((sweep) => {
      const values = sweep.points.map(({ values }) => values[objective] ?? NaN);
      const where = (holds: (point: Sweep["points"][number]) => boolean) =>
        sweep.points.flatMap((point, k) => holds(point) ? [[point.at, values[k]]] : []);
      return panelOf(explanation, sweep, [{ colour: COLOURS.blue, values }], [
        Plot.dot(where(({ feasible }) => !feasible), { fill: COLOURS.vermilion, r: 3.5 }),
        Plot.dot(where(({ at }) => at === explanation.x[sweep.index]), {
          fill: COLOURS.green,
          symbol: "diamond2",
          r: 6,
        }),
      ]);
    }),
  });
}

export function objectivesIn({ sweeps }: Explanation): number {
  return Math.max(
    1,
    ...sweeps.map(({ points }) => Math.max(...points.map(({ values }) => values.length))),
  );
}

/**
 * The response as each variable of `x` moves. It draws the six entries of `y` that move most.
 *
 * @example
 * ```ts
 * import { explain, solve } from "../../mod.ts";
 * import { getProblem } from "../../problems/mod.ts";
 * import { responseFigure, show } from "./mod.ts";
 *
 * const problem = getProblem("P1");
 * await show(responseFigure(await explain(problem, await solve(problem, { seed: 1 }))));
 * ```
 */
export function responseFigure(explanation: Explanation): Figure {
  const [sweeps, { y: names }] = [sweepsOf(explanation), explanation.names];
  const responses = sweeps.flatMap(({ points }) => points.flatMap(({ y }) => y ? [y] : []));
  const ranges = names.map((_, j) =>
    Math.max(...responses.map((y) => y[j])) - Math.min(...responses.map((y) => y[j]))
  );
  const drawn = [...names.keys()].sort((a, b) => ranges[b] - ranges[a]).slice(0, MOST_RESPONSES)
    .sort((a, b) => a - b)
    .map((j, k) => ({ j, label: names[j], colour: Object.values(COLOURS)[k] }));
  return figure({
    title: `The response as each variable moves${
      names.length > drawn.length
        ? `: the ${drawn.length} of ${names.length} values that move most`
        : ""
    }`,
    xLabel: "the variable that moves",
    yLabel: "the response",
    columns: Math.min(3, sweeps.length),
    legend: [...drawn, ...sweeps.some(({ switches }) => switches.length > 0) ? [SWITCH] : []],
    panels: sweeps.map((sweep) =>
      panelOf(
        explanation,
        sweep,
        drawn.map(({ j, colour }) => ({
          colour,
          values: sweep.points.map(({ y }) => y?.[j] ?? NaN),
        })),
      )
    ),
  });
}
