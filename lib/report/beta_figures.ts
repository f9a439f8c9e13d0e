// The effect of β: one small plot for each problem and variant.
import { getProblem, PAPER_ROWS, type PaperRow } from "../../problems/mod.ts";
import { checkChoice } from "../input/check.ts";
import { type Cell, cellsOf } from "../experiment/cell.ts";
import { judge, type RunRecord } from "../experiment/mod.ts";
import { settingsText } from "../experiment/spec.ts";
import { median, quantile } from "../experiment/statistics.ts";
import { MEASURES, savingsPercent } from "../experiment/summary.ts";
import { FALSE_GAP, relativeTo } from "../experiment/verdict.ts";
import { NESTED_DE_DEFAULTS } from "../input/nested_de_settings.ts";
import { paperRowOf, roundingOf } from "./agreement.ts";
import { COLOURS, type Figure, figure, type LegendEntry, type Panel } from "./figure.ts";
import { readingLabel } from "./format.ts";
import { Plot } from "./plot.ts";
import { logScale } from "./scales.ts";

interface PublishedPoint {
  value: number;
  /** The paper's rounding hides the value, which is at most this. */
  isBound?: boolean;
}

interface BetaPanel extends Panel {
  published: PublishedPoint[];
}

interface Quantity {
  title: string;
  label: string;
  ofRuns(cell: Cell): number[];
  published?(row: PaperRow): PublishedPoint;
  scale(values: number[]): object;
  guide?: { label: string; ends: [number, number] };
}

/** Errors and gaps below this are drawn at it. */
export const FLOOR = 1e-8;
export const X_LABEL = "β, the probability that a response is predicted instead of solved";
const [OUTER_BAND, INNER_BAND] = ["#d9eaf4", "#99c7e0"];

export function publishedError({ problem, ulMedian }: PaperRow): PublishedPoint {
  const optimum = getProblem(problem).optimum.leader;
  const [error, rounding] = [Math.abs(ulMedian - optimum), roundingOf(ulMedian)];
  return { value: relativeTo(optimum, Math.max(error, rounding)), isBound: error < rounding };
}

export const QUANTITIES: Record<"error" | "savings" | "gap", Quantity> = {
  error: {
    title: "Error in the leader's value against β",
    label: "|F − F*| / max(1, |F*|)",
    ofRuns: ({ runs }) => runs.flatMap((run) => judge(run).error ?? []),
    published: publishedError,
    scale: (values) => logScale([...values, 1], FLOOR),
  },
  savings: {
    title: "Follower evaluations saved against β",
    label: "saved against the median at β = 0 (%)",
    ofRuns: ({ runs, baseline = betaOf(runs[0]) === 0 ? runs : [] }) => {
      const cost = median(baseline.map(MEASURES.llfe));
      return runs.map((run) => savingsPercent(MEASURES.llfe(run), cost));
    },
    published: (row) => ({ value: row.llSavingsPercent ?? 0 }),
    scale: (values) => ({ domain: [Math.min(0, ...values), 100], nice: true, ticks: 4 }),
    guide: { label: "savings equal to β", ends: [0, 100] },
  },
  gap: {
    title: "How much better the follower could do, against β",
    label: "the follower's gap",
    ofRuns: ({ runs }) => runs.map((run) => run.check.gap),
    scale: (values) => logScale([...values, 1], FLOOR),
    guide: { label: "above this, the answer is false", ends: [FALSE_GAP, FALSE_GAP] },
  },
};

function betaOf({ options }: Pick<RunRecord, "options">): number {
  return options.beta ?? NESTED_DE_DEFAULTS.beta;
}

/**
 * The leader's error, the follower evaluations saved, or the follower's gap against β, with the
 * spread of the runs and the paper's medians. Savings need runs at β = 0.
 *
 * @example
 * ```ts
 * import { planPaper, runExperiment } from "../experiment/mod.ts";
 * import { betaFigure, show } from "./mod.ts";
 *
 * await show(betaFigure("savings", await runExperiment(planPaper({ problems: ["P13"], runs: 1 }))));
 * ```
 */
export function betaFigure(
  name: "error" | "savings" | "gap",
  records: readonly RunRecord[],
): Figure {
  const quantity = QUANTITIES[checkChoice("name", name, ["error", "savings", "gap"])];
  const panels = panelsOf(records, quantity);
  return figure({
    title: quantity.title,
    xLabel: X_LABEL,
    yLabel: quantity.label,
    panels,
    columns: panels.length > 12 ? 5 : panels.length === 6 ? 3 : undefined,
    legend: legendOf(panels, quantity),
  });
}

export function panelsOf(records: readonly RunRecord[], quantity: Quantity): BetaPanel[] {
  const cells = cellsOf(records.filter((run) => run.options.method === "nested-de"));
  if (cells.length === 0) throw new RangeError('records must hold runs of method "nested-de"');
  const series = Map.groupBy(
    cells,
    ({ problem, options }) => problem + settingsText({ ...options, beta: 0 }),
  );
  const oneReading = new Set(cells.map(readingLabel)).size === 1;
  return [...series.values()].map((cells) => {
    const panel = panelOf(cells, quantity);
    return oneReading ? panel : { ...panel, title: `${panel.title}, ${readingLabel(cells[0])}` };
  });
}

export function legendOf(panels: BetaPanel[], quantity: Quantity): LegendEntry[] {
  const points = panels.flatMap((panel) => panel.published);
  const legend: (LegendEntry | false | undefined)[] = [
    { label: "our median", colour: COLOURS.blue },
    { label: "middle 50% of runs", colour: INNER_BAND, shape: "band" },
    { label: "middle 80%", colour: OUTER_BAND, shape: "band" },
    points.length > 0 && { label: "paper's median", colour: COLOURS.vermilion, shape: "diamond" },
    points.some((point) => point.isBound) &&
    { label: "paper: at most this", colour: COLOURS.vermilion, shape: "hollow diamond" },
    quantity.guide && { label: quantity.guide.label, colour: COLOURS.grey, shape: "dashes" },
  ];
  return legend.filter((entry) => !!entry);
}

function panelOf(cells: Cell[], quantity: Quantity): BetaPanel {
  const [{ problem, options }] = cells;
  const spread = cells.map((cell) => {
    const values = quantity.ofRuns(cell);
    const [p10, p25, p50, p75, p90] = [0.1, 0.25, 0.5, 0.75, 0.9].map((s) => quantile(values, s));
    if (Number.isNaN(p50)) throw new RangeError(`savings on ${problem} need runs at beta 0`);
    return { beta: betaOf(cell), p10, p25, p50, p75, p90 };
  }).sort((a, b) => a.beta - b.beta);
  const published = PAPER_ROWS
    .filter((row) => row === paperRowOf({ problem, options: { ...options, beta: row.beta } }))
    .flatMap((row) => quantity.published ? [{ beta: row.beta, ...quantity.published(row) }] : []);
  const values = [...spread.flatMap((s) => [s.p10, s.p90]), ...published.map((p) => p.value)];
  const { variant = NESTED_DE_DEFAULTS.variant } = options;
  const guide = quantity.guide?.ends.map((value, beta) => [beta, value]) ?? [];
  return {
    title: variant === NESTED_DE_DEFAULTS.variant ? problem : `${problem}, ${variant}`,
    published,
    plot: {
      x: { domain: [0, 1], ticks: [0, 0.5, 1], tickFormat: String, inset: 6 },
      y: quantity.scale([...values, ...quantity.guide?.ends ?? []]),
      marks: [
        Plot.areaY(spread, { x: "beta", y1: "p10", y2: "p90", fill: OUTER_BAND }),
        Plot.areaY(spread, { x: "beta", y1: "p25", y2: "p75", fill: INNER_BAND }),
        Plot.line(guide, { stroke: COLOURS.grey, strokeWidth: 1, strokeDasharray: "4 3" }),
        Plot.line(spread, { x: "beta", y: "p50", stroke: COLOURS.blue, strokeWidth: 2 }),
        Plot.dot(spread, { x: "beta", y: "p50", fill: COLOURS.blue, r: 2.5 }),
        ...[false, true].map((hollow) =>
          Plot.dot(published.filter(({ isBound = false }) => isBound === hollow), {
            ...{ x: "beta", y: "value", symbol: "diamond2", r: 3.5 },
            [hollow ? "stroke" : "fill"]: COLOURS.vermilion,
          })
        ),
      ],
    },
  };
}
