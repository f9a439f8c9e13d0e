import { followerOf, type SolveSettings } from "./adaptive/adaptive.ts";
import { createContext } from "./adaptive/context.ts";
import type { Entry } from "./adaptive/front/front.ts";
import { FrontSearch } from "./adaptive/front/front_search.ts";
import { PARTS } from "./adaptive/parts.ts";
import { duringRun } from "./evaluation/activity.ts";
import { EvaluationError } from "./evaluation/evaluation_error.ts";
import type { Gate } from "./evaluation/gate.ts";
import { attended } from "./evaluation/notebook.ts";
import { HEARTBEAT_MS, pairOf } from "./evaluation/progress_log.ts";
import type { Task } from "./evaluation/request.ts";
import { broken } from "./input/check.ts";
import { checkSolveOptions } from "./input/check_options.ts";
import { checkProblem, fieldsIn } from "./input/check_problem.ts";
import { groupBy } from "./numerics/group_by.ts";
import { type Hooks, noAnswer, type OpenRun, openRun, reasonOf } from "./open_run.ts";
import type { FrontOptions, NamedOptions, SolveOptions } from "./options.ts";
import type { FrontProblem, Named } from "./problem.ts";
import type { FrontPoint, FrontProgress, FrontResult, NamedFront, StopReason } from "./result.ts";

const RESTS_ON_TIE = "Another response is as good for the follower, and worse for the leader.";
const NOTHING_FEASIBLE =
  "No x that was tried met the constraints of both levels, so the front is empty.";

/**
 * Finds the best compromises of a leader with two to four objectives: the points at which none can
 * improve unless another worsens. It rejects as {@linkcode solve} does.
 *
 * @example
 * ```ts
 * import { solveFront } from "../mod.ts";
 *
 * const { points } = await solveFront({
 *   leader: {
 *     bounds: [[0, 100]],
 *     objectives: ([tax], [output]) => [tax * output, output],
 *     senses: ["max", "min"],
 *   },
 *   follower: { respond: ([tax]) => [Math.max(0, (99 - tax) / 4)] },
 * }, { seed: 1, maxEvaluations: { follower: 30 } });
 *
 * for (const { x, values } of points) console.log(x, values);
 * ```
 */
export function solveFront<X, Y>(
  problem: FrontProblem & Named<X, Y>,
  options?: NoInfer<NamedOptions<FrontOptions, X, Y>>,
): Promise<NamedFront<X, Y>>;
/** Finds the front of a problem whose variables are lists. */
export function solveFront(problem: FrontProblem, options?: FrontOptions): Promise<FrontResult>;
export function solveFront(problem: FrontProblem, options: object = {}): Promise<unknown> {
  return attended(
    options,
    (options) => duringRun(() => solveFrontWithHooks(problem, options, {})),
    true,
  );
}

export async function solveFrontWithHooks(
  problem: FrontProblem,
  options: FrontOptions,
  hooks: Hooks,
): Promise<FrontResult> {
  const { objective, objectives } = fieldsIn(problem)?.leader ?? {};
  if (objective && !objectives) {
    throw new TypeError(
      broken(
        "leader.objectives",
        "be a function for solveFront; one objective needs solve",
        objectives,
      ),
    );
  }
  const shape = checkProblem(problem, true);
  const settings = checkSolveOptions(options as SolveOptions);
  if (settings.method !== "adaptive") {
    throw new RangeError(
      broken("method", 'be "adaptive" for a leader with several objectives', settings.method),
    );
  }
  const opened = await openRun(problem, shape, { options, settings, hooks });
  const watched = new WatchedFront(opened, options.onProgress);
  opened.pacer.onTurn = () => watched.heartbeat();
  try {
    const stop = await opened.driver.run(watched.run({ ...settings, ...opened.course })).catch(
      reasonOf,
    );
    if (!watched.search?.closest) {
      throw opened.pacer.aborted ? options.signal!.reason : noAnswer(opened, stop);
    }
    if (watched.search.chosen.length === 0) opened.warnings.add(NOTHING_FEASIBLE);
    return { ...watched.progress(), seed: opened.seed, stop };
  } catch (error) {
    if (error instanceof EvaluationError && watched.search?.chosen.length) {
      error.front = watched.progress();
    }
    throw error;
  } finally {
    await opened.close();
  }
}

/** A search, and its front in the form that users see. */
class WatchedFront {
  search?: FrontSearch;
  #told = { version: 0, at: 0 };

  constructor(readonly opened: OpenRun, readonly onProgress?: (progress: FrontProgress) => void) {}

  *run(settings: SolveSettings): Task<StopReason> {
    const { run } = this.opened;
    const context = createContext(run, settings, PARTS);
    const follower = yield* followerOf(context, run, settings, PARTS);
    const search: FrontSearch = this.search = new FrontSearch(context, follower, run, () => {
      if (search.front.version !== this.#told.version) this.#tell();
    });
    return yield* search.search(settings);
  }

  heartbeat(): void {
    if (performance.now() - this.#told.at > HEARTBEAT_MS) this.#tell();
  }

  #tell(): void {
    if (!this.onProgress || !this.search?.front.entries.length) return;
    this.#told = { version: this.search.front.version, at: performance.now() };
    this.onProgress(this.progress());
  }

  progress(): FrontProgress {
    const { gate, gate: { budget: { used }, failures, shape }, warnings } = this.opened;
    const points = this.search!.chosen.map((entry) => pointOf(entry, gate)).sort((a, b) =>
      a.values[0] - b.values[0]
    );
    const objectives = this.search!.closest?.response?.leader.objectives ?? points[0]?.values ?? [];
    const doubts = groupBy(
      points.flatMap((point) => point.warnings ?? []),
      (warning) => warning,
    );
    const all = [
      ...warnings,
      ...Array.from(
        doubts,
        ([warning, { length }]) => `At ${length} of ${points.length} points: ${warning}`,
      ),
    ];
    return {
      points,
      senses: [...shape.front!.senses ?? objectives.map(() => "min" as const)],
      leader: { evaluations: used.leader, failures: failures.leader },
      follower: { evaluations: used.follower, failures: failures.follower },
      ...all.length > 0 && { warnings: all },
    };
  }
}

function pointOf({ pair, values, isChecked }: Entry, { shape, callers }: Gate): FrontPoint {
  const { y, leader, followers, doubt, worseTie } = pair.response!;
  const warnings = [...doubt ? [doubt] : [], ...worseTie ? [RESTS_ON_TIE] : []];
  return {
    ...pairOf({ ...leader.place ?? { x: pair.x, y }, followers }, shape),
    values: callers.leader.reader.signed(values),
    response: isChecked && !doubt ? "verified" : "solved",
    ...warnings.length > 0 && { warnings },
  };
}
