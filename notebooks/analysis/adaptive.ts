// The tables and figures that only the notebook on the adaptive method needs. It may change.
export { ablationTable } from "./ablation_table.ts";
export { OTHER_PROBLEMS, TARGET_PROBLEMS, targetsTable } from "./adaptive_targets.ts";
export { costFigure, peersTable, successFigure } from "./comparison.ts";
