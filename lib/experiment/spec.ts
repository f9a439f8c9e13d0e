import { asRunName } from "../../problems/suites/as_run.ts";
import { getProblem, type TestProblem } from "../../problems/mod.ts";
import { broken, checkKeys, checkObject } from "../input/check.ts";
import { checkSolveOptions } from "../input/check_options.ts";
import { METHOD_VERSIONS } from "../method_versions.ts";
import { NESTED_DE_DEFAULTS } from "../input/nested_de_settings.ts";
import type { SolveOptions } from "../options.ts";
import type { Problem } from "../problem.ts";
import { digestOf } from "./digest.ts";
import { isModulePath, tidyModulePath } from "./problem_module.ts";

/** The options of `solve` that are plain data and decide a run's course, the seed apart. */
export type SpecOptions = Omit<
  SolveOptions,
  "seed" | "signal" | "onProgress" | "journal" | "journalCheck" | "concurrency"
>;

/** All that it takes to repeat a run, as plain data. */
export interface RunSpec {
  /** The name of a test problem, or the path of a module whose default export is a problem. */
  problem: string;
  /**
   * The method and its settings. On one of the paper's 25 problems, `reading: "as-run"` also
   * selects the problem's `-as-run` form.
   */
  options: SpecOptions;
  /** The seed. */
  seed: number | string;
}

const NOT_IN_A_SPEC = ["seed", "signal", "onProgress", "journal", "concurrency"] as const;

/** Keys in stored files were made without these, so they enter a key only where they are changed. */
const KEYED_IF_CHANGED = ["reading", "archivedResponses", "repeatedX", "archive"] as const;

/** Checks a spec, and returns it with the problem's name in its proper spelling. */
export function checkSpec(spec: RunSpec): RunSpec {
  checkObject("a run", spec);
  checkKeys("a run", spec, ["problem", "options", "seed"]);
  const { problem, options, seed } = spec;
  checkObject("options", options);
  for (const field of NOT_IN_A_SPEC) {
    const value = (options as SolveOptions)[field];
    if (value !== undefined) throw new TypeError(broken(`options.${field}`, "be absent", value));
  }
  checkSolveOptions({ ...options, seed: seed ?? NaN });
  const name = isModulePath(problem) ? tidyModulePath(problem) : getProblem(problem).name;
  return { problem: name, options, seed };
}

/** The test problem that a spec is solved and checked on. */
export function testProblemOf({ problem, options }: Omit<RunSpec, "seed">): TestProblem {
  return getProblem(options.reading === "as-run" ? asRunName(problem) : problem);
}

/** The settings with defaults filled in, as text: equal for options that mean the same. */
export function settingsText(options: SpecOptions): string {
  const { leader = Infinity, follower = Infinity } = options.maxEvaluations ?? {};
  const settings = Object.entries(checkSolveOptions(options)).filter(([name, value]) =>
    !KEYED_IF_CHANGED.some((field) => field === name && NESTED_DE_DEFAULTS[field] === value)
  );
  return JSON.stringify([settings.sort(([a], [b]) => a < b ? -1 : 1), leader, follower]);
}

/** The version of the method that `options` names. */
export function methodVersion({ method = "adaptive" }: SpecOptions): number {
  return METHOD_VERSIONS[method];
}

/**
 * A digest of the problem's name, its box or its module's text, every setting, the method's version
 * and the seed.
 */
export function runKey(run: RunSpec & { module?: { digest: string } }): Promise<string> {
  const { problem, module, options, seed } = run;
  const form = module ? [module.digest] : formOf(testProblemOf(run));
  return digestOf([problem, ...form, settingsText(options), methodVersion(options), String(seed)]);
}

function formOf({ leader, follower, attitude = "optimistic" }: Problem): unknown[] {
  const levels = [leader, follower].map(({ bounds, sense = "min", integers = [] }) => {
    return [bounds, sense, integers];
  });
  return [levels, attitude];
}
