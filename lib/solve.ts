import { adaptive } from "./adaptive/adaptive.ts";
import { ownSearchOf } from "./adaptive/kinds/stated.ts";
import { PARTS, type Parts } from "./adaptive/parts.ts";
import { duringRun } from "./evaluation/activity.ts";
import { Budget, BudgetSpent } from "./evaluation/budget.ts";
import { Driver } from "./evaluation/driver.ts";
import { EvaluationError } from "./evaluation/evaluation_error.ts";
import { FallbackAnswer } from "./evaluation/fallback_answer.ts";
import { Gate } from "./evaluation/gate.ts";
import { attachJournal } from "./evaluation/journal/attach.ts";
import { HUGE } from "./evaluation/outcome.ts";
import { Aborted, Pacer } from "./evaluation/pacer.ts";
import { ProgressLog } from "./evaluation/progress_log.ts";
import type { PaidSolve, Run } from "./evaluation/run.ts";
import { broken } from "./input/check.ts";
import { checkSolveOptions } from "./input/check_options.ts";
import { checkProblem, checkStartPoints } from "./input/check_problem.ts";
import type { Shape } from "./input/shape.ts";
import { nestedDe } from "./nested_de/leader.ts";
import { Random } from "./numerics/random.ts";
import type { SolveOptions } from "./options.ts";
import type { Follower, ProblemInput } from "./problem.ts";
import type { Result, StopReason } from "./result.ts";

/**
 * Solves a bilevel problem.
 *
 * It rejects with a `TypeError` or `RangeError` for bad input, before any evaluation; with an
 * {@linkcode EvaluationError} when a function throws or returns the wrong thing; and with an
 * `Error` when no pair at all could be evaluated.
 *
 * @example
 * ```ts
 * import { solve } from "../mod.ts";
 *
 * const result = await solve({
 *   leader: { bounds: [[-3, 4]], objective: ([x], [y]) => (x - 2) ** 2 + y ** 2 },
 *   follower: { bounds: [[-5, 5]], objective: ([x], [y]) => (y - x) ** 2 },
 * }, { seed: 1 });
 *
 * console.log(result.x, result.y); // [1] [1]
 * ```
 */
export function solve(problem: ProblemInput, options: SolveOptions = {}): Promise<Result> {
  return duringRun(() => solveWithHooks(problem, options, {}));
}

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

export async function solveWithHooks(
  problem: ProblemInput,
  options: SolveOptions,
  hooks: Hooks,
): Promise<Result> {
  const shape = checkProblem(problem);
  const settings = checkSolveOptions(options);
  if (settings.method === "nested-de") checkFitsNestedDe(problem, shape);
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
  const log = new ProgressLog(gate, options.onProgress);
  const pacer = new Pacer(options.signal, () => log.heartbeat());
  const driver = new Driver(gate, pacer, options.concurrency ?? options.batch ?? 1);
  const { method } = settings;
  let seed = options.seed ?? crypto.getRandomValues(new Uint32Array(1))[0];
  const { source, earlier } = hooks;
  const journal = await attachJournal(driver, {
    problem,
    shape,
    options,
    method,
    seed,
    starts,
    source,
    earlier,
  });
  seed = journal?.course.seed ?? seed;
  const batch = journal?.course.batch ?? settings.batch ?? 1;
  driver.concurrency = options.concurrency ?? batch;
  const fallback = new FallbackAnswer();
  driver.observer = (queries) => fallback.observe(queries);
  const run: Run = {
    shape,
    budget,
    random: new Random(seed),
    concurrency: driver.concurrency,
    asOneStep: (task) => log.asOneStep(task),
    warn: (warning) => log.warnings.add(warning),
    report(answer) {
      driver.observer = undefined;
      log.report(answer);
    },
  };
  try {
    const task = settings.method === "adaptive"
      ? adaptive(run, {
        ...settings,
        starts,
        batch,
        earlier,
        ownSearch: ownSearchOf(problem.follower),
      }, hooks.parts ?? PARTS)
      : nestedDe(run, settings);
    const stop = await driver.run(task).catch(reasonOf);
    if (!log.answer && (stop === "aborted" || stop === "budget")) {
      const answer = await fallback.answer(gate, pacer);
      if (answer) log.report(answer);
    }
    if (!log.answer) throw pacer.aborted ? options.signal!.reason : noAnswer(gate, stop);
    log.record();
    return { ...log.progress()!, method, seed, stop, history: log.history };
  } catch (error) {
    if (error instanceof EvaluationError) error.best = log.progress();
    throw error;
  } finally {
    await journal?.close();
  }
}

/** The paper's method samples finite boxes uniformly, and ignores ties. */
function checkFitsNestedDe(problem: ProblemInput, shape: Shape): void {
  const refuse = (field: string, rule: string, value: unknown) => {
    throw new RangeError(broken(field, `${rule} for method "nested-de"`, value));
  };
  if (shape.pessimistic) refuse("attitude", 'be "optimistic"', problem.attitude);
  for (const name of ["leader", "follower"] as const) {
    const { bounds, domain }: Partial<Follower> = problem[name];
    if (!bounds?.length) refuse(`${name}.bounds`, "have at least one variable", bounds);
    bounds!.forEach((pair, j) => {
      if (!pair.every(Number.isFinite)) refuse(`${name}.bounds[${j}]`, "be finite", pair);
    });
    const { logarithmic } = shape[name];
    if (logarithmic?.length) refuse(`${name}.logarithmic`, "be absent", logarithmic);
    if (shape.hasDomain[name]) refuse(`${name}.domain`, "be absent", domain);
  }
}

function reasonOf(error: unknown): StopReason {
  if (error instanceof Aborted) return "aborted";
  if (error instanceof BudgetSpent) return "budget";
  throw error;
}

function noAnswer(
  { budget: { used }, failures, refusals, rejected }: Gate,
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
  return new Error(`no answer: ${faults.join("; ") || "no x that was tried had a response"}`);
}
