import { broken, checkChoice, checkNumber, checkWholeNumber } from "../check.ts";
import { checkSolveOptions } from "../check_options.ts";
import type { EvaluationBudget, SolveOptions } from "../options.ts";
import { listOf, numberOf } from "./arguments.ts";

export const OPTION_FLAGS = [
  "method",
  "seed",
  "budget",
  "concurrency",
  "journal",
  "journal-check",
  "effort",
  "beta",
  "variant",
] as const;

type OptionFlags = Partial<Record<typeof OPTION_FLAGS[number], string>>;

/** Timers overflow after 24 days. */
const MAX_TIMEOUT_SECONDS = 2_000_000;

/** The checked options of `solve` that the flags ask for. */
export function solveOptions(flags: OptionFlags): SolveOptions {
  const number = (text?: string) => text === undefined ? undefined : numberOf(text);
  const options = {
    method: flags.method,
    seed: flags.seed === undefined ? undefined : seedOf(flags.seed),
    maxEvaluations: flags.budget === undefined ? undefined : budgetOf(flags.budget),
    concurrency: number(flags.concurrency),
    journal: flags.journal,
    journalCheck: flags["journal-check"],
    effort: number(flags.effort),
    beta: number(flags.beta),
    variant: flags.variant,
  } as SolveOptions;
  try {
    checkSolveOptions(options);
  } catch (cause) {
    // The message starts with the option's name, which the user typed as a flag.
    const message = (cause as Error).message.replace(/^journalCheck/, "journal-check");
    throw new TypeError(`--${message.replace(/with (?=method|journal)/, "with --")}`, { cause });
  }
  return options;
}

/** A seed that a number would not spell back, such as 007, stays text. */
function seedOf(text: string): number | string {
  return Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}

function budgetOf(text: string): EvaluationBudget {
  const limit = (count: string) =>
    checkWholeNumber("--budget", numberOf(count), 1, Number.MAX_SAFE_INTEGER);
  if (!/[=,]/.test(text)) return { leader: limit(text), follower: limit(text) };
  const budget: EvaluationBudget = {};
  for (const item of listOf("--budget", text)) {
    const [name, count, ...more] = item.split("=").map((part) => part.trim());
    if (count === undefined || more.length > 0 || Object.hasOwn(budget, name)) {
      throw new TypeError(broken("--budget", "be N, or leader=N,follower=N", text));
    }
    budget[checkChoice("a level in --budget", name, ["leader", "follower"])] = limit(count);
  }
  return budget;
}

export function timeoutOf(text: string): AbortSignal {
  const seconds = checkNumber("--timeout", numberOf(text), 0.001, MAX_TIMEOUT_SECONDS);
  return AbortSignal.timeout(Math.round(seconds * 1000));
}
