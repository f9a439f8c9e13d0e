import { checkChoice, checkNumber, show } from "../input/check.ts";
import { VARIANTS } from "../de/variation.ts";
import { planPaper, planRuns, type RunSpec } from "../experiment/mod.ts";
import { MAX_RUNS, MAX_SEED, withReading } from "../experiment/plan.ts";
import { isModulePath } from "../experiment/problem_module.ts";
import { readRecords } from "../experiment/store.ts";
import { type Reading, READINGS } from "../input/nested_de_settings.ts";
import { fitsPaperTables } from "../report/paper_tables.ts";
import { listOf, numberOf, wholeNumberOf } from "./arguments.ts";
import { DEFAULT_RUNS } from "./bench_help.ts";

export const PLAN_FLAGS = [
  "problems",
  "method",
  "reading",
  "variant",
  "beta",
  "effort",
  "runs",
  "seed",
] as const;

export type PlanFlags = Partial<Record<typeof PLAN_FLAGS[number], string>>;

const METHOD_OF_FLAG = {
  reading: "nested-de",
  variant: "nested-de",
  beta: "nested-de",
  effort: "adaptive",
} as const;

/** The runs that the flags of `bench` ask for, with the modules that follow no flag. */
export function benchPlan(flags: PlanFlags, modules: readonly string[] = []): RunSpec[] {
  const stray = modules.find((word) => !isModulePath(word));
  if (stray !== undefined) {
    throw new TypeError(`${show(stray)} follows no option; name problems as in --problems P1,P2`);
  }
  const { method = "nested-de", runs = `${DEFAULT_RUNS}`, seed = "1" } = flags;
  checkChoice("--method", method, ["nested-de", "adaptive"]);
  for (const [flag, owner] of Object.entries(METHOD_OF_FLAG)) {
    if (flag in flags && method !== owner) throw new TypeError(`--${flag} needs --method ${owner}`);
  }
  const each = <T>(flag: keyof PlanFlags, check: (field: string, item: string) => T) =>
    flags[flag] === undefined
      ? undefined
      : listOf(`--${flag}`, flags[flag]).map((item) => check(`--${flag}`, item));
  const problems = [...each("problems", (_, name) => name) ?? [], ...modules];
  const common = {
    problems: problems.length > 0 ? problems : ["paper"],
    runs: wholeNumberOf("--runs", runs, 1, MAX_RUNS),
    seed: wholeNumberOf("--seed", seed, 0, MAX_SEED),
  };
  if (method === "adaptive") {
    // The solver's own check names the range.
    const settings = each("effort", (_, item) => ({ effort: numberOf(item) as number }));
    return planRuns({ ...common, settings: settings ?? [{}] });
  }
  const reading = flags.reading === undefined
    ? undefined
    : checkChoice("--reading", flags.reading, READINGS);
  const specs = planPaper({
    ...common,
    variants: each("variant", (field, item) => checkChoice(field, item, VARIANTS)),
    betas: each("beta", (field, item) => checkNumber(field, numberOf(item), 0, 1)),
  });
  return specs.map((spec) => {
    const usual: Reading = fitsPaperTables(spec) ? "as-run" : "as-printed";
    return { ...spec, options: withReading(spec.options, reading ?? usual) };
  });
}

/**
 * Whether `specs` would put runs as run into a file that has the paper's problems only as printed.
 * Other problems tell nothing: they are as printed by default, and may be all that an interrupted
 * command has recorded.
 */
export async function changesReading(specs: readonly RunSpec[], file: string): Promise<boolean> {
  const isAsRun = ({ options }: RunSpec) => options.reading === "as-run";
  if (!specs.some(isAsRun)) return false;
  const held = [...(await readRecords(file)).values()];
  try {
    return held.some(fitsPaperTables) && !held.some(isAsRun);
  } catch (cause) {
    throw new Error(`${file}: a run's options: ${(cause as Error).message}`, { cause });
  }
}
