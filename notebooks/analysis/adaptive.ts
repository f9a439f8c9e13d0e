// The tables and figures that only the notebook on the adaptive method needs. It may change.
export { ablationTable } from "./ablation_table.ts";
export { PROBLEMS, setsTable } from "./adaptive_sets.ts";
export { costFigure, peersTable, successFigure } from "./comparison.ts";
export { recordsFile } from "./records_file.ts";
