import { checkKeys, checkObject } from "../check.ts";
import type { LevelName } from "../evaluation/request.ts";
import { findModule } from "../experiment/problem_module.ts";
import type { Evaluation, Level, Point, Problem } from "../problem.ts";
import { Coordinator } from "./coordinator.ts";
import type { CoordinatorOptions } from "./options.ts";
import { outlineOf } from "./outline.ts";
import type { Call } from "./protocol.ts";

/** A problem whose functions run on the workers of a queue. */
export interface QueuedProblem extends Problem, AsyncDisposable {
  /** Withdraws the evaluations that wait, and disconnects. `await using` calls it. */
  close(): Promise<void>;
}

/**
 * The default export of the module at a path or file URL, with each evaluation made a job of the
 * queue. `solve` and `verify` give exactly what they give for the module itself. Their option
 * `concurrency` limits the jobs in flight, so set it to at least the workers' threads.
 *
 * @example
 * ```ts
 * import { solve } from "../../mod.ts";
 * import { queuedProblem } from "./mod.ts";
 *
 * async function solveOn(queue: string) {
 *   await using problem = await queuedProblem("my_problem.ts", { queue });
 *   return await solve(problem, { seed: 1, concurrency: 1024 });
 * }
 * ```
 */
export async function queuedProblem(
  path: string | URL,
  options: CoordinatorOptions,
): Promise<QueuedProblem> {
  checkObject("options", options);
  checkKeys("options", options, ["queue", "patience", "onNotice"]);
  const module = await findModule(String(path));
  const { responds, ...outline } = await outlineOf(module);
  const coordinator = await Coordinator.open(options);
  const send = <Reply>(call: Call) => coordinator.send<Reply>({ call }, module);
  const queued = (level: LevelName): Level => {
    return { ...outline[level], evaluate: (x, y) => send<Evaluation>({ level, x, y }) };
  };
  const respond = (x: Point) => send<Point | null>({ level: "follower", x });
  const close = () => coordinator.close();
  return {
    ...outline,
    leader: queued("leader"),
    follower: { ...queued("follower"), ...responds && { respond } },
    close,
    [Symbol.asyncDispose]: close,
  };
}
