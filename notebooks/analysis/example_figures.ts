// The pictures of the worked examples. They take numbers, so that no example is loaded for them.
import type { Point } from "../../lib/problem.ts";
import { COLOURS, type Figure, figure, type LegendEntry } from "../../lib/report/figure.ts";
import { formatNumber } from "../../lib/report/format.ts";
import { Plot } from "../../lib/report/plot.ts";

interface Road {
  from: string;
  to: string;
  /** The index of its toll, if it has one. */
  toll?: number;
}

const PIXELS_PER_FLOW = 3.5;

/** A road network with its flows, once for each labelled case. */
export function networkFigure(
  places: Readonly<Record<string, Point>>,
  roads: readonly Road[],
  cases: Readonly<Record<string, { tolls: Point; flows: Point }>>,
): Figure {
  const panels = Object.entries(cases).map(([title, { tolls, flows }]) => {
    const links = roads.map(({ from, to, toll }, i) => {
      const [[x1, y1], [x2, y2]] = [places[from], places[to]];
      const price = toll === undefined || tolls[toll] === 0
        ? ""
        : `\ntoll ${tolls[toll].toFixed(1)}`;
      return {
        ...{ x1, y1, x2, y2, x: (x1 + x2) / 2, y: (y1 + y2) / 2 },
        colour: toll === undefined ? COLOURS.sky : COLOURS.orange,
        width: 0.5 + PIXELS_PER_FLOW * flows[i],
        label: flows[i].toFixed(2) + price,
      };
    });
    const points = Object.values(places);
    const halo = { fill: "#222", stroke: "#fff", strokeWidth: 4, fontSize: 13 };
    const marks = [
      Plot.link(links, {
        x1: "x1",
        y1: "y1",
        x2: "x2",
        y2: "y2",
        stroke: "colour",
        strokeWidth: "width",
      }),
      Plot.text(links, { x: "x", y: "y", text: "label", ...halo }),
      Plot.dot(points, { r: 23, fill: "#fff", stroke: "#222" }),
      Plot.text(points, { text: Object.keys(places), fontSize: 12 }),
    ];
    const axis = { axis: null, grid: false, inset: 28 };
    return { title, plot: { x: axis, y: axis, marks, marginLeft: 12, marginBottom: 4 } };
  });
  return figure({
    title: "The drivers' equilibrium",
    xLabel: "width and number: thousands of cars an hour; tolls in minutes",
    yLabel: "",
    legend: [
      { label: "can be tolled", colour: COLOURS.orange, shape: "band" },
      { label: "always free", colour: COLOURS.sky, shape: "band" },
    ],
    panels,
  });
}

/** From light to dark, in one hue. */
const SHADES = ["#f1f6fb", "#d3e4f3", "#a9cce5", "#74b0d6", "#4190c4", "#1c6aad"];
const GRID = 61;

/** The leader's value over two variables, in bands that start at the five `levels`. */
export function landscapeFigure(
  labels: { title: string; xLabel: string; yLabel: string },
  bounds: readonly Point[],
  valueAt: (x: Point) => number,
  levels: readonly [number, number, number, number, number],
  answer: Point,
): Figure {
  const [[x1, x2], [y1, y2]] = bounds;
  const at = (low: number, high: number, i: number) => low + (high - low) * (i + 0.5) / GRID;
  const values = Array.from(
    { length: GRID * GRID },
    (_, n) => valueAt([at(x1, x2, n % GRID), at(y1, y2, Math.floor(n / GRID))]),
  );
  const grid = { x1, y1, x2, y2, width: GRID, height: GRID, value: Plot.identity };
  const marks = [
    Plot.frame({ fill: SHADES[0] }),
    ...levels.map((level, k) =>
      Plot.contour(values, { ...grid, thresholds: [level], fill: SHADES[k + 1] })
    ),
    Plot.dot([answer], { symbol: "diamond2", r: 6, fill: COLOURS.vermilion, stroke: "#fff" }),
  ];
  const bands = SHADES.map((colour, k): LegendEntry => ({
    label: k === 0 ? `under ${formatNumber(levels[0])}` : `from ${formatNumber(levels[k - 1])}`,
    colour,
    shape: "band",
  }));
  return figure({
    ...labels,
    legend: [...bands, { label: "the answer", colour: COLOURS.vermilion, shape: "diamond" }],
    panels: [{ plot: { y: { grid: false }, marks } }],
  });
}

const CURVE_POINTS = 240;

/** Labelled curves of amplitude against frequency, and the worst case that the solver reports. */
export function swayFigure(
  [low, high]: Point,
  curves: Readonly<Record<string, (frequency: number) => number>>,
  worst: Point,
): Figure {
  const frequencies = Array.from(
    { length: CURVE_POINTS + 1 },
    (_, i) => low + (high - low) * i / CURVE_POINTS,
  );
  const colours = [COLOURS.blue, COLOURS.orange, COLOURS.green, COLOURS.purple];
  const series = Object.entries(curves).map(([label, curve], i) => ({
    label,
    colour: colours[i % colours.length],
    points: frequencies.map((frequency) => [frequency, curve(frequency)]),
  }));
  const marks = [
    Plot.ruleY([worst[1]], { stroke: COLOURS.grey, strokeDasharray: "4 3" }),
    ...series.map(({ points, colour }) => Plot.line(points, { stroke: colour, strokeWidth: 2 })),
    Plot.dot([worst], { symbol: "diamond2", r: 6, fill: COLOURS.vermilion, stroke: "#fff" }),
  ];
  return figure({
    title: "How far the structure sways",
    xLabel: "frequency of the force, over the structure's own",
    yLabel: "amplitude, over the deflection at rest",
    legend: [...series, {
      label: "the follower's answer",
      colour: COLOURS.vermilion,
      shape: "diamond",
    }],
    panels: [{ plot: { y: { zero: true, nice: true }, marks } }],
  });
}
