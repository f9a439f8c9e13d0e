// The tables and figures that only the notebooks on the paper need. Unlike mod.ts, it may change.
export { agreementTable } from "./agreement_table.ts";
export { claimsTable } from "./claims.ts";
export { diagnosisTable } from "./diagnosis_table.ts";
export { planReadings, readingsTable, whatIfTable } from "./readings.ts";
export { surrogateFigure } from "./surrogate_figure.ts";
export { exploitFigure, tradeoffFigure } from "./tradeoff_figures.ts";
export { runWhatIfs } from "./what_ifs.ts";
export { sweepFigure } from "../../lib/report/beta_figures.ts";
