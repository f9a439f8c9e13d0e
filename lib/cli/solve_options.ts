import { broken, checkChoice, checkNumber, MAX_TIMEOUT_SECONDS } from "../input/check.ts";
import { checkSolveOptions, MAX_CONCURRENCY } from "../input/check_options.ts";
import type { EvaluationBudget, SolveOptions } from "../options.ts";
import { decimalOf, listOf, wholeNumberOf } from "./arguments.ts";

export const OPTION_FLAGS = [
  "method",
  "seed",
  "budget",
  "batch",
  "concurrency",
  "noisy",
  "journal",
  "journal-check",
  "effort",
  "response-tolerance",
  "beta",
  "variant",
] as const;

export type OptionFlags = Partial<Record<typeof OPTION_FLAGS[number], string>>;

/** The checked options of `solve` that the flags ask for. */
export function solveOptions(flags: OptionFlags): SolveOptions {
  const number = (name: keyof OptionFlags) => flags[name] && decimalOf(`--${name}`, flags[name]);
  const options = {
    method: flags.method,
    seed: flags.seed === undefined ? undefined : seedOf(flags.seed),
    maxEvaluations: flags.budget === undefined ? undefined : budgetOf(flags.budget),
    concurrency: flags.concurrency &&
      wholeNumberOf("--concurrency", flags.concurrency, 1, MAX_CONCURRENCY),
    batch: flags.batch && wholeNumberOf("--batch", flags.batch, 1, MAX_CONCURRENCY),
    noisy: flags.noisy === undefined
      ? undefined
      : checkChoice("--noisy", flags.noisy, ["yes", "no"]) === "yes",
    journal: flags.journal,
    journalCheck: flags["journal-check"],
    effort: number("effort"),
    responseTolerance: number("response-tolerance"),
    beta: number("beta"),
    variant: flags.variant,
  } as SolveOptions;
  try {
    checkSolveOptions(options);
  } catch (cause) {
    // The message starts with the option's name, which the user typed as a flag.
    const message = (cause as Error).message.replace(
      /^([a-z]+)([A-Z])/,
      (_, start, capital) => `${start}-${capital.toLowerCase()}`,
    );
    throw new TypeError(`--${message.replace(/with (?=method|journal)/, "with --")}`, { cause });
  }
  return options;
}

/** A seed that a number would not spell back, such as 007, stays text. */
export function seedOf(text: string): number | string {
  return Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}

export function budgetOf(text: string): EvaluationBudget {
  const limit = (count: string) => wholeNumberOf("--budget", count, 1, Number.MAX_SAFE_INTEGER);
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

/** In milliseconds. */
export function timeoutOf(text: string): number {
  const seconds = checkNumber(
    "--timeout",
    decimalOf("--timeout", text),
    0.001,
    MAX_TIMEOUT_SECONDS,
  );
  return Math.round(seconds * 1000);
}

export const TIMED_OUT = "--timeout passed before any pair was evaluated";
export const CSV_IS_FOR_FRONTS =
  '--format must be "text" or "json" for one objective; received "csv"';
