// What the searches of the leader share: the follower, the pairs solved so far, and the model of them.
import { withinBudget } from "../evaluation/budget.ts";
import type { Task } from "../evaluation/request.ts";
import { inFullRounds } from "../evaluation/rounds.ts";
import type { Answer, Run } from "../evaluation/run.ts";
import type { ResponseStatus } from "../result.ts";
import { KrigingSearch } from "../search/kriging/kriging_search.ts";
import type { Context } from "./context.ts";
import { Incumbent } from "./incumbent.ts";
import type { FollowerKind } from "./kinds/kind.ts";
import { type Pair, Pairs } from "./leader/pairs.ts";
import { bestByResponse } from "./leader/response_model.ts";

export class Study {
  readonly incumbent: Incumbent;
  readonly pairs: Pairs;
  model: KrigingSearch<Pair>;
  #hardness = 0;

  constructor(readonly context: Context, readonly follower: FollowerKind, readonly run: Run) {
    this.incumbent = new Incumbent(context, run.report);
    this.pairs = new Pairs(context, follower, (pair) => this.take(pair), run);
    this.model = this.#newModel();
  }

  /** Told of every solve. */
  take(pair: Pair): void {
    if (this.follower.hardness > this.#hardness) this.forget();
    this.model.tell(pair);
    const { x, response } = pair;
    if (this.context.shape.responds && response?.isFeasible && !response.leader.place) {
      this.run.keep({ x, y: response.y, follower: response.follower });
    }
    if (this.model.isNoisy) this.#reportModelsBest();
    else this.incumbent.offer(pair);
  }

  /** From now on every call is a new draw, and no draw is an answer, however good. */
  expectNoise(): void {
    this.context.cache.isOn = false;
    if (!this.model.isNoisy) this.model.expectNoise();
    this.#reportModelsBest();
  }

  /** The solves so far are in doubt. */
  forget(): void {
    const { isNoisy } = this.model;
    this.#hardness = this.follower.hardness;
    this.model = this.#newModel();
    if (isNoisy) this.model.expectNoise();
  }

  /** Solves up to `count` points that the model proposes. Says whether any of them lay in the domain. */
  *explore(count: number, repeats = 1): Task<boolean> {
    const { model, model: { archive: { count: before } } } = this;
    const points = yield* model.propose(count);
    yield* this.pairs.fine.evaluate(Array(repeats).fill(points).flat());
    return model !== this.model || model.archive.count > before;
  }

  /** Runs a search, with its idle places given to the model, and then frees the reserve. Says whether it ended. */
  *untilSpent(search: Task<void>): Task<boolean> {
    const { batch, budget, spaces } = this.context;
    const isFilled = batch > 1 && spaces.leader.size > 0;
    const hasEnded = yield* withinBudget(
      isFilled ? inFullRounds(search, (places) => this.explore(places), batch, budget) : search,
    );
    budget.reserve = { leader: 0, follower: 0 };
    return hasEnded;
  }

  /** The answer at a noisy pair, whose own draw does not decide whether it is `feasible`. */
  noisyAnswer(pair: Pair, status: ResponseStatus, feasible: boolean): Answer {
    const answer = this.incumbent.answerOf(pair, status);
    return { ...answer, feasible, leader: { ...answer.leader, ...feasible && { violation: 0 } } };
  }

  /** The answer of a noisy run that is cut off. */
  #reportModelsBest(): void {
    const { model, model: { best } } = this;
    if (!best) return;
    const draws = best.draws === 1 ? "only one draw" : `the mean of ${best.draws} draws`;
    const answer = this.noisyAnswer(best.sample, "solved", model.holds(best));
    const warning =
      `Values are noisy, and leader.value is ${draws}, which helped to choose x and so may flatter it.`;
    this.run.report({
      ...answer,
      leader: { ...answer.leader, value: best.means[0] },
      warnings: [...answer.warnings ?? [], warning],
    });
  }

  #newModel(): KrigingSearch<Pair> {
    return new KrigingSearch(this.pairs.fine, this.context.random.fork(`model ${this.#hardness}`), {
      sizeOf: ({ response }) => response?.y.length ?? 0,
      guide: (surface, region) => bestByResponse(this.context, surface, region),
    });
  }
}
