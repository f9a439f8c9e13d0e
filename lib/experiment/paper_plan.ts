import { PAPER_ROWS } from "../../problems/mod.ts";
import { paperName } from "../../problems/suites/as_run.ts";
import { broken, checkKeys, checkObject } from "../input/check.ts";
import type { Variant } from "../options.ts";
import { checkRunCount, expandProblems, planRuns } from "./plan.ts";
import type { RunSpec, SpecOptions } from "./spec.ts";

/** Departures from the paper's experiment. */
export interface PaperPlan {
  /**
   * Names of problems and suites, and paths of problem modules.
   * @default {["paper"]}
   */
  problems?: readonly string[];
  /**
   * The method as the paper prints it, or the method and the problems as its authors ran them.
   * @default {"as-printed"}
   */
  reading?: SpecOptions["reading"];
  /** By default, those that the paper ran on each problem; elsewhere `"target-to-rand"`. */
  variants?: readonly Variant[];
  /**
   * The values of β.
   * @default {[0.8, 0.5, 0.3, 0]}
   */
  betas?: readonly number[];
  /**
   * The number of runs in each row of the tables.
   * @default {30}
   */
  runs?: number;
  /**
   * The first run's seed.
   * @default {1}
   */
  seed?: number;
}

export const PAPER_RUNS = 30;
const PAPER_BETAS = [0.8, 0.5, 0.3, 0];

/**
 * The runs behind the paper's Tables I to VI, in the order of their rows.
 *
 * @example
 * ```ts
 * import { planPaper } from "./mod.ts";
 *
 * planPaper().length; // 3720
 * planPaper({ reading: "as-run" })[0].options.reading; // "as-run"
 * planPaper({ problems: ["SMD2"], betas: [0, 0.9], runs: 5 }).length; // 20: two variants
 * ```
 */
export function planPaper(plan: PaperPlan = {}): RunSpec[] {
  checkObject("plan", plan);
  checkKeys("plan", plan, ["problems", "reading", "variants", "betas", "runs", "seed"]);
  const { problems = ["paper"], variants, betas = PAPER_BETAS, runs = PAPER_RUNS, seed } = plan;
  for (const [field, list] of Object.entries({ variants: variants ?? [], betas })) {
    if (!Array.isArray(list)) throw new TypeError(broken(field, "be an array", list));
  }
  let total = 0;
  return expandProblems(problems).flatMap((problem) => {
    const settings = (variants ?? paperVariants(problem)).flatMap((variant) =>
      betas.map((beta) => ({ method: "nested-de" as const, variant, beta }))
    );
    const specs = planRuns({ problems: [problem], settings, reading: plan.reading, runs, seed });
    checkRunCount(total += specs.length);
    return specs;
  });
}

function paperVariants(problem: string): Variant[] {
  const name = paperName(problem);
  const variants = PAPER_ROWS.filter((row) => row.problem === name).map((row) => row.variant);
  return variants.length > 0 ? [...new Set(variants)] : ["target-to-rand"];
}
