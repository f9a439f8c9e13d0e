/**
 * Tables and figures of results, and their display in a notebook on Deno's Jupyter kernel.
 *
 * @example
 * ```ts
 * import { planPaper, runExperiment } from "../experiment/mod.ts";
 * import { betaFigure, outcomeTable, show } from "./mod.ts";
 *
 * const records = await runExperiment(planPaper({ problems: ["P13"], runs: 1 }));
 * await show(outcomeTable(records));
 * await show(betaFigure("error", records));
 * ```
 *
 * @module
 */
export { betaFigure } from "./beta_figures.ts";
export { convergenceFigure } from "./convergence_figure.ts";
export {
  COLOURS,
  type Figure,
  figure,
  type FigureLayout,
  type LegendEntry,
  type Panel,
} from "./figure.ts";
export { frontFigure } from "./front_figure.ts";
export { frontTable } from "./front_table.ts";
export { type PageOptions, reportPage } from "./page.ts";
export type { Outcome, Showable } from "./parts.ts";
export { responseFigure, sweepFigure } from "./sweep_figures.ts";
export { liveProgress, show, type ShowOptions } from "./notebook.ts";
export { outcomeTable } from "./outcome_table.ts";
export { paperTable, type TableNumber } from "./paper_tables.ts";
export type { ComparedCell, Table, TableCell } from "./table.ts";
