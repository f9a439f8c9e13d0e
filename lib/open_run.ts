// What every run needs before its method starts, and the ways in which it ends.
import type { SolveSettings } from "./adaptive/adaptive.ts";
import { ownSearchOf } from "./adaptive/kinds/stated.ts";
import type { Parts } from "./adaptive/parts.ts";
import { Budget, BudgetSpent } from "./evaluation/budget.ts";
import { Driver } from "./evaluation/driver.ts";
import { Gate } from "./evaluation/gate.ts";
import { attachJournal } from "./evaluation/journal/attach.ts";
import { HUGE } from "./evaluation/outcome.ts";
import { Aborted, Pacer } from "./evaluation/pacer.ts";
import type { PaidSolve, Run } from "./evaluation/run.ts";
import type { MethodSettings } from "./input/check_options.ts";
import { checkStartPoints } from "./input/check_point.ts";
import { fieldsIn, unusedGameFields } from "./input/check_problem.ts";
import type { Shape } from "./input/shape.ts";
import { Random } from "./numerics/random.ts";
import type { SolveOptions } from "./options.ts";
import type { AnyProblem } from "./problem.ts";
import type { StopReason } from "./result.ts";

/** What the command line and the ablation need beyond the public options. */
export interface Hooks {
  /** Text beside the functions' own, whose change makes a journal check the problem. */
  source?: string;
  /** Given the live counts, which move long before there is a pair for `onProgress`. */
  watch?: (used: Budget["used"]) => void;
  /** The solves of an earlier run. The first start is the best of them. */
  earlier?: readonly PaidSolve[];
  /** What the adaptive method is put together from. */
  parts?: Parts;
}

export interface OpenRun {
  readonly gate: Gate;
  readonly pacer: Pacer;
  readonly driver: Driver;
  readonly seed: number | string;
  readonly warnings: Set<string>;
  /** A run whose answers go nowhere. */
  readonly run: Run;
  readonly course: Pick<SolveSettings, "starts" | "batch" | "earlier" | "ownSearch">;
  close(): Promise<void> | undefined;
}

/** The seed and the batch are the journal's, unless the options name them. */
export async function openRun(
  problem: AnyProblem,
  shape: Shape,
  { options, settings, hooks, method = settings.method }: {
    options: Omit<SolveOptions, "onProgress">;
    settings: MethodSettings;
    hooks: Hooks;
    /** As a journal knows it. */
    method?: string;
  },
): Promise<OpenRun> {
  const starts = checkStartPoints(settings.start, shape);
  options.signal?.throwIfAborted();
  const budget = new Budget(options.maxEvaluations);
  hooks.watch?.(budget.used);
  const gate = new Gate(
    problem,
    shape,
    settings.equalityTolerance,
    budget,
    settings.responseTolerance,
  );
  const pacer = new Pacer(options.signal);
  const driver = new Driver(gate, pacer, options.concurrency ?? options.batch ?? 1);
  const drawn = options.seed ?? crypto.getRandomValues(new Uint32Array(1))[0];
  const { source, earlier } = hooks;
  const journal = await attachJournal(driver, {
    problem,
    shape,
    options,
    method,
    seed: drawn,
    starts,
    source,
    earlier,
  });
  const seed = journal?.course.seed ?? drawn;
  const batch = journal?.course.batch ?? settings.batch ?? 1;
  const concurrency = driver.concurrency = options.concurrency ?? batch;
  const warnings = new Set([unusedGameFields(problem) ?? []].flat());
  const run: Run = {
    shape,
    budget,
    random: new Random(seed),
    concurrency,
    asOneStep: (task) => task,
    warn: (warning) => warnings.add(warning),
    report() {},
    keep() {},
  };
  const ownSearch = shape.responds ? ownSearchOf(fieldsIn(problem).follower) : undefined;
  const course = { starts, batch, earlier, ownSearch };
  return { gate, pacer, driver, seed, warnings, run, course, close: () => journal?.close() };
}

export function reasonOf(error: unknown): StopReason {
  if (error instanceof Aborted) return "aborted";
  if (error instanceof BudgetSpent) return "budget";
  throw error;
}

export function noAnswer(
  { gate: { budget: { used }, failures, refusals, rejected, shape }, warnings }: OpenRun,
  stop: StopReason,
): Error {
  const faults = (["leader", "follower"] as const).filter((level) => failures[level] > 0).map((
    level,
  ) =>
    `${failures[level]} of ${
      used[level]
    } ${level} evaluations failed, giving NaN, an infinity or a size over ${HUGE}`
  );
  if (refusals > 0) faults.push(`follower.respond returned null at ${refusals} points`);
  if (rejected) faults.push(`${rejected.count} responses lay outside follower.domain`);
  if (used.leader + used.follower === 0 && stop !== "budget") {
    faults.push("no point was found inside the domain");
  }
  if (stop === "budget") faults.push("maxEvaluations ran out");
  const none = `no x that was tried had ${shape.game ? "an equilibrium" : "a response"}`;
  const hints = shape.game ? [...warnings] : [];
  return new Error([`no answer: ${faults.join("; ") || none}`, ...hints].join(". "));
}
