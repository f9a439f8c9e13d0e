import { OWN_SEARCH, ownSearchOf } from "../adaptive/kinds/stated.ts";
import { findModule, loadModule } from "../experiment/problem_module.ts";
import { broken, checkKeys, checkObject } from "../input/check.ts";
import type { AnyLevel } from "../input/check_level.ts";
import { NAMES } from "../input/names.ts";
import type { LevelName } from "../input/shape.ts";
import type { Evaluation, Point, Problem, TieLimit } from "../problem.ts";
import { Coordinator } from "./coordinator.ts";
import type { CoordinatorOptions } from "./options.ts";
import { LocalCopy } from "./outline.ts";
import type { Call } from "./protocol.ts";
import { scopeFinder } from "./scope.ts";

/** Options of {@linkcode queuedProblem}. */
export interface QueuedProblemOptions extends CoordinatorOptions {
  /**
   * The `journal` that is given to `solve`. With it, a rerun after a kill collects the evaluations
   * that the workers have finished since. Without it, they are made again.
   */
  journal?: string;
}

/** A problem whose functions run on the workers of a queue. */
export interface QueuedProblem extends Problem, AsyncDisposable {
  /** Withdraws the unfinished evaluations, and disconnects. `await using` calls it. */
  close(): Promise<void>;
}

/**
 * The default export of the module at a path or file URL, with each evaluation made a job of the
 * queue. `solve` and `verify` give exactly what they give for the module itself. Their option
 * `concurrency` limits the jobs in flight, so set it to at least the workers' threads, and
 * set `batch` of `solve` to their number. For a game or a front, name its type: `queuedProblem<Game>`.
 *
 * @example
 * ```ts
 * import { solve } from "../../mod.ts";
 * import { queuedProblem } from "./mod.ts";
 *
 * async function solveOn(queue: string) {
 *   await using problem = await queuedProblem("my_problem.ts", { queue });
 *   return await solve(problem, { seed: 1, batch: 16, concurrency: 1024 });
 * }
 * ```
 */
export async function queuedProblem<P extends object = Problem>(
  path: string | URL,
  options: QueuedProblemOptions,
): Promise<P & Omit<QueuedProblem, keyof Problem>> {
  return (await openQueued(path, options)).problem as P & QueuedProblem;
}

/** The problem, and what is left out of it: the module's own fields, and the names of `y`. */
export async function openQueued(
  path: string | URL,
  options: QueuedProblemOptions,
): Promise<{ problem: QueuedProblem; isFront: boolean; ignored: string[]; names?: string[] }> {
  checkObject("options", options);
  checkKeys("options", options, ["queue", "patience", "onNotice", "journal"]);
  const { journal } = options;
  if (journal !== undefined && typeof journal !== "string") {
    throw new TypeError(broken("journal", "be the path of a file", journal));
  }
  const local = new LocalCopy(await findModule(String(path)));
  try {
    const { bare, leader, followers, shape, shape: { game }, hasOwnSearch, ...rest } = await local
      .outline();
    if (!shape.hasDomain.leader && !shape.hasDomain.follower && !game) local.close();
    // That search reads the program itself, and only its solves are jobs.
    const own = hasOwnSearch &&
      { [OWN_SEARCH]: ownSearchOf((await loadModule(local.module)).follower) };
    const coordinator = await Coordinator.open(options, await scopeFinder(journal));
    const send = <Reply>(call: Call) => coordinator.send<Reply>({ call }, local.module);
    const queued = (fields: AnyLevel, level: LevelName, player?: number): AnyLevel => ({
      ...fields,
      ...!shape[level].isOpen && { evaluate: (x, y) => send<Evaluation>({ level, player, x, y }) },
      ...(player === undefined ? shape.hasDomain[level] : game!.players[player].hasDomain) &&
        { domain: (x, y) => local.values({ level, player, x, y }) },
    });
    const respond = (x: Point) => send<Point | null>({ level: "follower", x });
    const breakTie = (x: Point, weights: Point, limits?: readonly TieLimit[]) =>
      send<Point | null>({ level: "follower", x, weights, limits });
    const solvers = { ...shape.responds && { respond }, ...shape.breaksTies && { breakTie } };
    const close = () => {
      local.close();
      return coordinator.close();
    };
    const shared = (x: Point, y: Point) =>
      local.values({ level: "follower", x, y, isShared: true });
    const lower = game
      ? {
        followers: followers.map((fields, k) => queued(fields, "follower", k)),
        ...game.equilibrium && { shared, equilibrium: game.equilibrium },
      }
      : { follower: { ...queued(followers[0], "follower"), ...solvers, ...own } };
    const problem = {
      ...bare,
      leader: queued(leader, "leader"),
      ...lower,
      [NAMES]: shape.names,
      close,
      [Symbol.asyncDispose]: close,
    };
    return { problem: problem as unknown as QueuedProblem, isFront: !!shape.front, ...rest };
  } catch (error) {
    local.close();
    throw error;
  }
}
