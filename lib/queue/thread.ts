// The Web Worker that carries out orders. However long it computes, the main thread renews locks.
import { broken, checkChoice } from "../check.ts";
import { checkProblem } from "../check_problem.ts";
import { Caller } from "../evaluation/caller.ts";
import { EvaluationError } from "../evaluation/evaluation_error.ts";
import { readResponse } from "../evaluation/outcome.ts";
import { runJob } from "../experiment/job.ts";
import { loadModule, type ProblemModule } from "../experiment/problem_module.ts";
import { checkSpec } from "../experiment/spec.ts";
import { answerPool } from "../experiment/worker_pool.ts";
import type { Box } from "../numerics/box.ts";
import type { Point, Problem } from "../problem.ts";
import type { Call, Order } from "./protocol.ts";

/** An order from the queue, which is not trusted, and a module of this worker's own. */
export interface Assignment {
  order: Order;
  module?: ProblemModule;
}

/** Imported, not spelt as a path, so that `deno pack` finds this file and compiles it. */
export const QUEUE_THREAD: string = import.meta.url;

async function carryOut({ order, module }: Assignment): Promise<unknown> {
  if ("run" in order) {
    // Field by field, so that the order cannot bring a module, or a journal's path, of its own.
    const { spec, history, solved } = order.run;
    return await runJob({ spec: checkSpec(spec), history, solved, module });
  }
  if (!module) throw new TypeError("an evaluation needs a module");
  return await evaluate(await loadModule(module), order.call);
}

async function evaluate(problem: Problem, { level, x, y }: Call): Promise<unknown> {
  const shape = checkProblem(problem);
  checkChoice("level", level, ["leader", "follower"]);
  checkPoint("x", x, shape.leader);
  if (y === undefined) return readResponse(await problem.follower.respond!(x), shape.follower);
  checkPoint("y", y, shape.follower);
  try {
    // The tolerance is for scoring, which the coordinator does.
    return await new Caller(level, problem[level], shape[level], 0).call({ level, x, y });
  } catch (error) {
    // The coordinator's own error names the level and the point.
    throw error instanceof EvaluationError && error.cause instanceof Error ? error.cause : error;
  }
}

/** A simulator may put its arguments on a command line, so they must be nothing but numbers. */
function checkPoint(field: string, point: Point, { low }: Box): void {
  if (Array.isArray(point) && point.length === low.length && point.every(Number.isFinite)) return;
  throw new TypeError(broken(field, `be a list of numbers of length ${low.length}`, point));
}

if (import.meta.main) answerPool(carryOut);
