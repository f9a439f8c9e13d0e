import { FAILED, respond, scoreAll, type SweepingTask, together } from "../evaluation/request.ts";
import type { Run } from "../evaluation/run.ts";
import { clamp, roundIntegers } from "../numerics/box.ts";
import type { Point } from "../problem.ts";
import { FollowerDe, type Response } from "./follower.ts";
import type { NestedDeSettings } from "../input/nested_de_settings.ts";
import { Surrogate } from "./surrogate.ts";

/** A leader's trial on its way to being scored. */
export interface Trial {
  readonly x: Point;
  predicted: boolean;
  /** Null where the follower has none, and absent until it has been sought. */
  response?: Response | null;
}

/** Lines 17 to 21 of Algorithm 1: each trial's `y` is solved and archived, or predicted. */
export class Responder {
  readonly #run: Run;
  readonly #follower: FollowerDe;
  readonly #surrogate: Surrogate;
  readonly #archivedResponses: number;
  readonly #archivesPredictions: boolean;
  #solves = 0;

  constructor(run: Run, settings: NestedDeSettings) {
    this.#run = run;
    this.#follower = new FollowerDe(run.shape.follower, settings);
    this.#surrogate = new Surrogate(settings.k, settings.p);
    this.#archivedResponses = settings.archivedResponses;
    this.#archivesPredictions = settings.archive === "all";
  }

  /** Fills in the responses in order, so that a prediction sees the solves just before it. */
  *answer(trials: readonly Trial[]): SweepingTask<void> {
    if (this.#run.shape.responds) {
      // Asked for all at once, so that `concurrency` applies.
      yield* together(
        trials.filter((trial) => !trial.predicted).map(function* (trial) {
          trial.response = (yield* respond(trial.x)) ?? null;
        }).slice(0, Math.max(1, this.#run.budget.left("follower"))),
      );
    }
    for (const trial of trials) {
      trial.predicted &&= this.#surrogate.size > 0;
      if (trial.response === undefined) {
        trial.response =
          (yield* (trial.predicted ? this.#predict(trial.x) : this.#solve(trial.x))) ??
            null;
      }
      const isArchived = !trial.predicted || this.#archivesPredictions;
      if (trial.response && isArchived) this.#surrogate.add(trial.x, trial.response.y);
    }
  }

  #solve(x: Point): SweepingTask<Response | undefined> {
    if (this.#run.shape.responds) return respond(x);
    const starts = this.#surrogate.responsesNear(x, this.#archivedResponses);
    return this.#follower.solve(x, starts, this.#run.random.fork(this.#solves++));
  }

  /** A prediction costs one follower evaluation, which tells whether it is feasible. */
  *#predict(x: Point): SweepingTask<Response | undefined> {
    const box = this.#run.shape.follower;
    const y = this.#surrogate.predict(x).map((value, j) => clamp(value, box.low[j], box.high[j]));
    roundIntegers(y, box);
    const [score] = yield* scoreAll("follower", x, [y]);
    return score === FAILED ? undefined : { y, score };
  }
}
