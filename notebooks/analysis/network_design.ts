// The pictures of the notebook on network design.
import { median } from "../../lib/experiment/statistics.ts";
import type { Point } from "../../lib/problem.ts";
import { COLOURS, type Figure, figure } from "../../lib/report/figure.ts";
import { Plot } from "../../lib/report/plot.ts";
import { logScale } from "../../lib/report/scales.ts";
import type { Link } from "../../problems/applications/equilibrium.ts";

/** Links by their flow over their capacity. */
const LOADS = [
  { label: "unused", colour: "#c8c8c8", below: 1e-6 },
  { label: "flow within capacity", colour: COLOURS.sky, below: 1 },
  { label: "up to twice the capacity", colour: COLOURS.orange, below: 2 },
  { label: "over twice the capacity", colour: COLOURS.vermilion, below: Infinity },
];
/** In the units of the places: how far each direction is drawn to the right of the road's middle. */
const LANE = 0.055;
const LABEL = 0.29;
const LEAST_LABELLED = 0.05;

/** A network of one-way links, once for each labelled design. `places` has each node's position. */
export function capacityFigure(
  places: Readonly<Record<number, Point>>,
  links: readonly Link[],
  designs: Readonly<Record<string, { added: Point; flows: Point }>>,
): Figure {
  const panels = Object.entries(designs).map(([title, { added, flows }]) => {
    const arrows = links.map(({ from, to, capacity }, a) => {
      const [[x1, y1], [x2, y2]] = [places[from], places[to]];
      const length = Math.hypot(x2 - x1, y2 - y1);
      const at = (share: number, right: number) => [
        x1 + share * (x2 - x1) + right * (y2 - y1) / length,
        y1 + share * (y2 - y1) - right * (x2 - x1) / length,
      ];
      const total = capacity + added[a];
      return {
        ends: [at(0, LANE), at(1, LANE)],
        middle: at(0.5, LABEL),
        colour: LOADS.find(({ below }) => flows[a] / total < below)!.colour,
        width: 1.3 * Math.sqrt(total),
        label: added[a] < LEAST_LABELLED ? "" : `+${added[a].toFixed(1)}`,
      };
    });
    const nodes = Object.values(places);
    const marks = [
      ...arrows.map(({ ends, colour, width }) =>
        Plot.line(ends, { stroke: colour, strokeWidth: width, strokeLinecap: "butt" })
      ),
      Plot.text(arrows.map(({ middle }) => middle), {
        text: arrows.map(({ label }) => label),
        fontSize: 13,
        fontWeight: 600,
      }),
      Plot.dot(nodes, { r: 15, fill: "#fff", stroke: "#222" }),
      Plot.text(nodes, { text: Object.keys(places), fontSize: 13 }),
    ];
    const axis = { axis: null, grid: false, inset: 16 };
    return { title, plot: { x: axis, y: axis, marks, marginLeft: 12, marginBottom: 4 } };
  });
  return figure({
    title: "The network at the drivers' equilibrium",
    xLabel: "traffic keeps right; width: capacity; number: capacity added",
    yLabel: "",
    legend: LOADS.map((load) => ({ ...load, shape: "band" })),
    panels,
  });
}

/** A run's best value each time it changed, with the number of solves made by then. */
export type Trace = readonly (readonly [solves: number, value: number])[];

/** The runs that `deno task bench:applications --saved` has kept of one problem and batch, by peer. */
export async function readPeers(
  path: string,
  problem: string,
  batch?: number,
): Promise<Record<string, Trace[]>> {
  const peers: Record<string, Trace[]> = {};
  for (const line of (await Deno.readTextFile(path)).trim().split("\n")) {
    const { key, run } = JSON.parse(line);
    if (key.problem === problem && key.peer && key.batch === batch) {
      (peers[key.peer] ??= []).push(run.records);
    }
  }
  return peers;
}

/** The median over the runs of the best value after this many solves. */
export function medianAfter(traces: readonly Trace[], solves: number): number {
  return median(traces.map((trace) => trace.findLast(([made]) => made <= solves)?.[1] ?? Infinity));
}

const LEAST_EXCESS = 1e-3;
const SERIES_COLOURS = [COLOURS.blue, COLOURS.sky, COLOURS.vermilion, COLOURS.orange, COLOURS.grey];

/** For each labelled problem, how far each solver is above the best known value as solves, or rounds of them, are made. */
export function solvesFigure(
  problems: Readonly<Record<string, { best: number; traces: Record<string, Trace[]> }>>,
  budget: number,
  unit = "equilibrium solves",
): Figure {
  const legend = Object.keys(Object.values(problems)[0].traces)
    .map((label, i) => ({ label, colour: SERIES_COLOURS[i % SERIES_COLOURS.length] }));
  const panels = Object.entries(problems).map(([title, { best, traces }]) => {
    const curves = legend.map(({ label }) =>
      Array.from({ length: budget }, (_, i) => {
        return [i + 1, 100 * (medianAfter(traces[label], i + 1) / best - 1)];
      }).filter(([, excess], i, all) => i === budget - 1 || excess !== all[i - 1]?.[1])
    );
    const marks = curves.map((points, i) =>
      Plot.line(points, { stroke: legend[i].colour, strokeWidth: 2, curve: "step-after" })
    );
    const y = logScale([0, ...curves.flat().map(([, excess]) => excess)], LEAST_EXCESS, 7);
    return { title, plot: { x: { domain: [0, budget] }, y, marks: marks.reverse() } };
  });
  return figure({
    title: `Cost against ${unit}: the median run`,
    xLabel: unit,
    yLabel: "% above the best known cost",
    legend,
    panels,
  });
}
