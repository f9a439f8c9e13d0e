import type { RunRecord } from "../../lib/experiment/mod.ts";
import { legendOf, panelsOf, QUANTITIES, X_LABEL } from "../../lib/report/beta_figures.ts";
import { type Figure, figure } from "../../lib/report/figure.ts";

/** Savings above errors, with a column for each of up to eight problems. */
export function sweepFigure(records: readonly RunRecord[]): Figure {
  const panels = (["savings", "error"] as const).flatMap((name) =>
    panelsOf(records, QUANTITIES[name])
      .map((panel) => ({ ...panel, title: `${panel.title}: ${name}` }))
  );
  return figure({
    title: "What the paper's surrogate saves, and what it spoils",
    xLabel: X_LABEL,
    yLabel: ["evaluations saved (%)", "relative error in F"],
    panels,
    columns: panels.length / 2,
    legend: legendOf(panels, QUANTITIES.savings),
  });
}
