import { selectProblems } from "../../problems/mod.ts";
import { broken, checkChoice, checkKeys, checkObject, checkWholeNumber } from "../input/check.ts";
import { type Reading, READINGS } from "../input/nested_de_settings.ts";
import { isModulePath, tidyModulePath } from "./problem_module.ts";
import { checkSpec, type RunSpec, settingsText, type SpecOptions } from "./spec.ts";

/** A grid of runs: each problem with each of the settings, several times. */
export interface Plan {
  /** Names of problems and suites, in any letter case, and paths of problem modules. */
  problems: readonly string[];
  /** The options of `solve` to compare. */
  settings: readonly SpecOptions[];
  /**
   * The reading of those settings that are of `"nested-de"` and name none.
   * @default {"as-printed"}
   */
  reading?: SpecOptions["reading"];
  /** The number of runs of each problem with each of the settings. */
  runs: number;
  /**
   * The first run's seed. The others count up from it.
   * @default {1}
   */
  seed?: number;
}

export const MAX_RUNS = 500_000;
export const MAX_SEED = 1e15;

export function checkRunCount(count: number): void {
  checkWholeNumber("the total number of runs", count, 0, MAX_RUNS);
}

/** The problems that a list names, in order and without repeats. */
export function expandProblems(list: readonly string[]): string[] {
  if (!Array.isArray(list)) throw new TypeError(broken("problems", "be a list of names", list));
  const expand = (name: string) =>
    isModulePath(name) ? tidyModulePath(name) : selectProblems([name]);
  return [...new Set(list.flatMap(expand))];
}

/**
 * The runs of a grid, by problem, then settings, then seed.
 *
 * @example
 * ```ts
 * import { planRuns } from "./mod.ts";
 *
 * const settings = [{ effort: 1 }, { effort: 2 }];
 * planRuns({ problems: ["smd"], settings, runs: 10 }).length; // 6 × 2 × 10
 * ```
 */
export function planRuns(plan: Plan): RunSpec[] {
  checkObject("plan", plan);
  checkKeys("plan", plan, ["problems", "settings", "reading", "runs", "seed"]);
  const { settings, reading = "as-printed", runs, seed = 1 } = plan;
  const problems = expandProblems(plan.problems);
  if (!Array.isArray(settings)) throw new TypeError(broken("settings", "be an array", settings));
  checkChoice("reading", reading, READINGS);
  checkWholeNumber("runs", runs, 1, MAX_RUNS);
  checkWholeNumber("seed", seed, 0, MAX_SEED);
  checkRunCount(problems.length * settings.length * runs);
  return problems.flatMap((problem) => {
    const cells = settings.map((options) =>
      checkSpec({ problem, options: withReading(options, reading), seed })
    );
    // Settings given twice would count each of their runs twice.
    const distinct = new Map(cells.map((cell) => [settingsText(cell.options), cell]));
    return [...distinct.values()].flatMap((cell) =>
      Array.from({ length: runs }, (_, i) => ({ ...cell, seed: seed + i }))
    );
  });
}

/** As printed is left unsaid, as it is in stored runs. */
export function withReading(options: SpecOptions, reading: Reading): SpecOptions {
  const applies = reading === "as-run" && options?.method === "nested-de" && !options.reading;
  return applies ? { ...options, reading } : options;
}
