import { adaptive } from "./adaptive/adaptive.ts";
import { PARTS } from "./adaptive/parts.ts";
import { duringRun } from "./evaluation/activity.ts";
import { EvaluationError } from "./evaluation/evaluation_error.ts";
import { FallbackAnswer } from "./evaluation/fallback_answer.ts";
import { keep, KEPT_SOLVES } from "./evaluation/kept_solves.ts";
import { attended } from "./evaluation/notebook.ts";
import { ProgressLog } from "./evaluation/progress_log.ts";
import type { PaidSolve, Run } from "./evaluation/run.ts";
import { broken } from "./input/check.ts";
import { checkSolveOptions } from "./input/check_options.ts";
import { checkProblem, fieldsIn, isFront } from "./input/check_problem.ts";
import type { Shape } from "./input/shape.ts";
import { nestedDe } from "./nested_de/leader.ts";
import { type Hooks, noAnswer, openRun, reasonOf } from "./open_run.ts";
import type { NamedOptions, SolveOptions } from "./options.ts";
import type { Game, Named, ProblemInput } from "./problem.ts";
import type { NamedResult, Result } from "./result.ts";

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
export function solve<X, Y>(
  problem: (ProblemInput | Game) & Named<X, Y>,
  options?: NoInfer<NamedOptions<SolveOptions, X, Y>>,
): Promise<NamedResult<X, Y>>;
/** Solves a problem with several followers. */
export function solve(problem: ProblemInput | Game, options?: SolveOptions): Promise<Result>;
/** Solves a problem with one follower. */
export function solve(problem: ProblemInput, options?: SolveOptions): Promise<Result>;
export function solve(problem: ProblemInput | Game, options: object = {}): Promise<unknown> {
  return attended(
    options,
    (options) => duringRun(() => solveWithHooks(problem, options, {})),
    true,
  );
}

export async function solveWithHooks(
  problem: ProblemInput | Game,
  options: SolveOptions,
  hooks: Hooks,
): Promise<Result> {
  if (isFront(problem)) {
    throw new TypeError(
      "leader.objective must be a function for solve; several objectives need solveFront",
    );
  }
  const shape = checkProblem(problem, false);
  const settings = checkSolveOptions(options);
  if (settings.method === "nested-de") checkFitsNestedDe(problem, shape);
  const opened = await openRun(problem, shape, { options, settings, hooks });
  const { gate, pacer, driver, seed } = opened;
  const log = new ProgressLog(gate, opened.warnings, options.onProgress);
  pacer.onTurn = () => log.heartbeat();
  const fallback = new FallbackAnswer();
  driver.observer = (queries) => fallback.observe(queries);
  const solves: PaidSolve[] = [];
  const run: Run = {
    ...opened.run,
    keep: (solve) => keep(solves, solve),
    asOneStep: (task) => log.asOneStep(task),
    report(answer) {
      driver.observer = undefined;
      log.report(answer);
    },
  };
  try {
    const task = settings.method === "adaptive"
      ? adaptive(run, { ...settings, ...opened.course }, hooks.parts ?? PARTS)
      : nestedDe(run, settings);
    const stop = await driver.run(task).catch(reasonOf);
    if (!log.answer && (stop === "aborted" || stop === "budget")) {
      const answer = await fallback.answer(gate, pacer);
      if (answer) log.report(answer);
    }
    if (!log.answer) throw pacer.aborted ? options.signal!.reason : noAnswer(opened, stop);
    log.record();
    const result = {
      ...log.progress()!,
      method: settings.method,
      seed,
      stop,
      history: log.history,
    };
    KEPT_SOLVES.set(result, solves);
    return result;
  } catch (error) {
    if (error instanceof EvaluationError) error.best = log.progress();
    throw error;
  } finally {
    await opened.close();
  }
}

/** The paper's method samples finite boxes uniformly, and ignores ties. */
function checkFitsNestedDe(problem: ProblemInput | Game, shape: Shape): void {
  const refuse = (field: string, rule: string, value: unknown) => {
    throw new RangeError(broken(field, `${rule} for method "nested-de"`, value));
  };
  if (shape.game) {
    refuse("followers", "give way to one follower", fieldsIn(problem).followers.length);
  }
  if (shape.pessimistic) refuse("attitude", 'be "optimistic"', problem.attitude);
  for (const name of ["leader", "follower"] as const) {
    const { bounds, domain } = fieldsIn(problem)[name];
    if (!bounds?.length) refuse(`${name}.bounds`, "have at least one variable", bounds);
    bounds!.forEach((pair, j) => {
      if (!pair.every(Number.isFinite)) refuse(`${name}.bounds[${j}]`, "be finite", pair);
    });
    const { logarithmic } = shape[name];
    if (logarithmic?.length) refuse(`${name}.logarithmic`, "be absent", logarithmic);
    if (shape.hasDomain[name]) refuse(`${name}.domain`, "be absent", domain);
  }
}
