// The tables and figures that only the notebooks on the paper need.
export { agreementTable, rowsTable } from "./agreement_table.ts";
export { archivedPredictionsTable, planArchivedPredictions } from "./archived_predictions.ts";
export { archiveSweepTable, planArchiveSweep } from "./archive_sweep.ts";
export { claimsTable } from "./claims.ts";
export { differencesTable, planDifferences } from "./differences.ts";
export { surrogateFigure } from "./surrogate_figure.ts";
export { sweepFigure } from "./sweep_figure.ts";
export { exploitFigure, tradeoffFigure } from "./tradeoff_figures.ts";
export { recordsFile } from "./records_file.ts";
