/**
 * Many runs at once: plan them, run them on Web Workers, keep them in a file, and sum them up.
 *
 * The workers need permission to read this module, or to import it when it comes from a URL.
 *
 * @example
 * ```ts
 * import { planRuns, runExperiment, summarise } from "./mod.ts";
 *
 * const specs = planRuns({ problems: ["P14"], settings: [{ method: "nested-de" }], runs: 3 });
 * const [row] = summarise(await runExperiment(specs));
 * console.log(row.solved, row.llfeMedian);
 * ```
 *
 * @module
 */
export { type PaperPlan, planPaper } from "./paper_plan.ts";
export { type Plan, planRuns } from "./plan.ts";
export type { GapCheck, ModuleStamp, RunRecord } from "./record.ts";
export {
  type ExperimentOptions,
  type ExperimentProgress,
  runExperiment,
} from "./run_experiment.ts";
export type { RunSpec, SpecOptions } from "./spec.ts";
export { summarise, type SummaryRow } from "./summary.ts";
export { judge, type Verdict } from "./verdict.ts";
