// The thread that carries out orders. However long it computes, the main thread renews locks.
import { Caller } from "../evaluation/caller.ts";
import { EvaluationError } from "../evaluation/evaluation_error.ts";
import { isList, readResponse } from "../evaluation/outcome.ts";
import { doubtOf, SHORTEST_PROCESS_MS, STOP_LAG_MS } from "../evaluation/pacer.ts";
import { FAILED } from "../evaluation/request.ts";
import { checkLimits } from "../evaluation/tie_limits.ts";
import { runJob } from "../experiment/job.ts";
import { loadModule, type ProblemModule } from "../experiment/problem_module.ts";
import { checkSpec } from "../experiment/spec.ts";
import { isThreadOf } from "../experiment/thread.ts";
import { answerPool } from "../experiment/worker_pool.ts";
import { broken, checkChoice, checkWholeNumber } from "../input/check.ts";
import { checkProblem } from "../input/check_problem.ts";
import { MAX_RESPONSE_LENGTH } from "../input/shape.ts";
import type { Box } from "../numerics/box.ts";
import type { Point, Problem } from "../problem.ts";
import { type Call, encode, type Order } from "./protocol.ts";

/** An order from the queue, which is not trusted, and a module of this worker's own. */
export interface Assignment {
  order: Order;
  module?: ProblemModule;
}

export interface Outcome {
  /** Encoded. */
  reply: string;
  /** How long to hold it back, in case a stop has spoiled it. */
  doubtMs: number;
}

/** A failure that waited for no process is hardly a stop's work, and such failures may be many. */
const QUICK_FAILURE_DOUBT_MS = 10;

/** Imported, not spelt as a path, so that `deno pack` finds this file and compiles it. */
export const QUEUE_THREAD: string = import.meta.url;

async function carryOut({ order, module }: Assignment): Promise<Outcome> {
  if ("run" in order) {
    // Field by field, so that the order cannot bring a module, or a journal's path, of its own.
    const { spec, history, solved } = order.run;
    const record = await runJob({ spec: checkSpec(spec), history, solved, module });
    return { reply: encode(record), doubtMs: module ? STOP_LAG_MS : 0 };
  }
  if (!module) throw new TypeError("an evaluation needs a module");
  const problem = await loadModule(module);
  const began = performance.now();
  const { value, hasFailed } = await evaluate(problem, order.call);
  const ms = performance.now() - began;
  const isQuickFailure = hasFailed && ms < SHORTEST_PROCESS_MS;
  const doubtMs = isQuickFailure ? QUICK_FAILURE_DOUBT_MS : doubtOf(hasFailed, ms);
  return { reply: encode(value), doubtMs };
}

/** Tolerances are the coordinator's to apply, so a response is passed on as it was given. */
async function evaluate(
  problem: Problem,
  { level, player, x, y, weights, limits }: Call,
): Promise<{ value: unknown; hasFailed: boolean }> {
  const shape = checkProblem(problem);
  checkChoice("level", level, ["leader", "follower"]);
  checkPoint("x", x, shape.leader);
  if (y === undefined) {
    const { follower } = problem;
    if (weights !== undefined) checkPoint("weights", weights, shape.follower);
    if (limits !== undefined) checkLimits(limits, weights?.length);
    const given: unknown =
      await (weights ? follower.breakTie!(x, weights, limits) : follower.respond!(x));
    const list = isList(given) && Array.from(given);
    const isPoint = list && list.every((item) => typeof item === "number");
    const value = isPoint ? list : readResponse(given, shape.follower);
    return { value, hasFailed: !value?.every(Number.isFinite) };
  }
  checkPoint("y", y, shape.follower);
  if (player !== undefined) {
    checkWholeNumber("player", player, 0, (shape.game?.players.length ?? 0) - 1);
  }
  try {
    // The coordinator calls `shared` itself.
    const caller = new Caller(Object.create(problem, { shared: { value: undefined } }), shape, {
      level,
      player,
    }, 0);
    const outcome = await caller.call({ level, x, y });
    const { objective, objectives, constraints, equalities } = outcome;
    const goal = objectives
      ? { objectives }
      : { objective: shape.front && level === "leader" ? NaN : objective };
    return {
      value: { ...goal, constraints, equalities },
      hasFailed: caller.reader.score(outcome) === FAILED,
    };
  } catch (error) {
    // The coordinator's own error names the level and the point.
    throw error instanceof EvaluationError && error.cause instanceof Error ? error.cause : error;
  }
}

/** A simulator may put its arguments on a command line, so they must be nothing but numbers. */
function checkPoint(field: string, point: Point, { low, isOpen }: Box): void {
  const fits = isOpen ? point?.length <= MAX_RESPONSE_LENGTH : point?.length === low.length;
  if (Array.isArray(point) && fits && point.every(Number.isFinite)) return;
  const length = isOpen ? `at most ${MAX_RESPONSE_LENGTH}` : low.length;
  throw new TypeError(broken(field, `be a list of numbers of length ${length}`, point));
}

if (isThreadOf(import.meta)) answerPool(carryOut);
