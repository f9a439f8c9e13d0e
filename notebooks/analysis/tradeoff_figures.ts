// What the surrogate's savings cost, over all problems at once.
import { getProblem } from "../../problems/mod.ts";
import { type RunRecord, summarise } from "../../lib/experiment/mod.ts";
import { paperRowOf } from "../../lib/report/agreement.ts";
import { FLOOR, publishedError } from "../../lib/report/beta_figures.ts";
import { COLOURS, type Figure, figure } from "../../lib/report/figure.ts";
import { Plot } from "../../lib/report/plot.ts";
import { logScale } from "../../lib/report/scales.ts";

/** A few rows lose several hundred percent, and would squeeze the others. */
const LEAST_SAVINGS = -60;

/** A colour for each β, with the legend. */
function paletteOf(betas: readonly (number | null | undefined)[]) {
  // Small dots in vermilion and in orange look alike, so vermilion comes late.
  const { blue, green, orange, purple, sky, grey, vermilion } = COLOURS;
  const colours = [blue, green, orange, purple, sky, grey, vermilion];
  const sorted = [...new Set(betas)].sort((a, b) => Number(a) - Number(b));
  const colourOf = (beta: typeof betas[number]) => colours[sorted.indexOf(beta) % colours.length];
  const legend = sorted.map((beta) => {
    return { label: `β = ${beta}`, colour: colourOf(beta), shape: "dot" as const };
  });
  return { colourOf, legend };
}

/** The median error against the savings, a dot for each row of the tables: ours and the paper's. */
export function tradeoffFigure(records: readonly RunRecord[]): Figure {
  const rows = summarise(records).filter((row) => row.beta !== null && row.optimum !== null);
  const { colourOf, legend } = paletteOf(rows.map((row) => row.beta));
  const dot = (beta: number | null, savings: number | null, error: number) => {
    return { savings: Math.max(LEAST_SAVINGS, savings ?? 0), error, colour: colourOf(beta) };
  };
  const ours = rows.map((row) => dot(row.beta, row.llSavingsPercent, row.errorMedian!));
  const theirs = rows.flatMap((row) => paperRowOf(row) ?? [])
    .map((row) => dot(row.beta, row.llSavingsPercent, publishedError(row).value));
  const y = logScale([...ours, ...theirs].map(({ error }) => error), FLOOR, 6);
  return figure({
    title: "Quality against savings: each dot is one problem, variant and β",
    xLabel: `follower evaluations saved (%); losses beyond ${-LEAST_SAVINGS}% are at the edge`,
    yLabel: "median |F − F*| / max(1, |F*|)",
    legend,
    panels: Object.entries({ "Ours": ours, "The paper": theirs }).map(([title, dots]) => ({
      title,
      plot: {
        x: { domain: [LEAST_SAVINGS, 100], inset: 6 },
        y,
        marks: [
          Plot.ruleX([0], { stroke: COLOURS.grey }),
          Plot.dot(dots, { x: "savings", y: "error", fill: "colour", fillOpacity: 0.8, r: 3.5 }),
        ],
      },
    })),
  });
}

/** For each run that ended better than the optimum: by how much, against the follower's gap. */
export function exploitFigure(records: readonly RunRecord[]): Figure {
  const { colourOf, legend } = paletteOf(records.map((run) => run.options.beta));
  const panels = [...Map.groupBy(records, (run) => run.problem)].map(([title, runs]) => {
    const { optimum, leader: { sense } } = getProblem(title);
    const dots = runs.map(({ leader, check, options }) => ({
      gain: (sense === "max" ? 1 : -1) * (leader.value - optimum.leader),
      gap: check.gap,
      colour: colourOf(options.beta),
    })).filter(({ gain }) => gain > 0);
    const scale = logScale([1, ...dots.flatMap(({ gain, gap }) => [gain, gap])], FLOOR, 5);
    const diagonal = scale.domain.map((end) => [end, end]);
    const marks = [
      Plot.line(diagonal, { stroke: COLOURS.grey, strokeWidth: 1, strokeDasharray: "4 3" }),
      Plot.dot(dots, { x: "gap", y: "gain", fill: "colour", fillOpacity: 0.75 }),
    ];
    return { title, plot: { x: scale, y: scale, marks } };
  });
  return figure({
    title: "What the leader gains beyond its optimum, the follower has lost",
    xLabel: "the follower's gap",
    yLabel: "the leader's gain over F*",
    legend: [...legend, { label: "gain = gap", colour: COLOURS.grey, shape: "dashes" }],
    panels,
  });
}
