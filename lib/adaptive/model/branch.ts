// Follows one minimum of the follower as x moves, even a little past where a rival overtakes it.
import type { Task } from "../../evaluation/request.ts";
import { distance, maxNorm, type Vector } from "../../numerics/vector.ts";
import { bestOf, failed, moved, realGain } from "../../search/landscape.ts";
import { FAIR, FINE, hintOf } from "../follower/reply.ts";
import { type Pair, scorePairs } from "../leader/pair.ts";
import type { LeaderView } from "../leader/view.ts";
import type { JointModel } from "./joint_model.ts";
import { closestRivals, type Position, regret, regretRows, withRegret } from "./rivals.ts";
import type { ModelStep } from "./program.ts";

/** A response this far from its prediction may belong to another basin. */
export const JUMP = 0.05;
/** A rival with less regret than this meets the followed minimum here. */
const MEETING = 1e-7;
/** While steps gain this much, the follower need not be solved to the last digit. */
const FAR_GAIN = 1e-4;

export class Branch {
  here: Position;
  /** The best true pair that has been solved on the way. */
  best: Pair;
  /** The minima that were followed in turn at a switch, since the last real gain. */
  #crossings: { value: number; pairs: Pair[] } = { value: Infinity, pairs: [] };

  constructor(readonly view: LeaderView, start: Pair) {
    this.here = { pair: start, rivals: [] };
    this.best = start;
  }

  get hasCrossed(): boolean {
    return this.#crossings.pairs.length > 0;
  }

  /** `model` with a row for each rival. */
  *constrain(model: JointModel): Task<JointModel> {
    const regrets = yield* regretRows(this.view.context, model, this.here);
    // Points of one valley tie at every x, and so never take over.
    for (const [name, { normal, limit }] of regrets) {
      if (maxNorm(normal) < MEETING && Math.abs(limit) < MEETING) regrets.delete(name);
    }
    this.here = { ...this.here, rivals: this.here.rivals.filter(({ name }) => regrets.has(name)) };
    return { ...model, regrets };
  }

  /**
   * Solves the follower at the end of `step`. Where a known rival has overtaken, the trial stays
   * with the followed minimum, unless the rival's pair `passes` and suits the leader better.
   */
  *attempt(step: ModelStep, passes: (pair: Pair) => boolean): Task<Position> {
    const { view, view: { context, ties }, here: { pair: from, rivals } } = this;
    const { response } = from.outcome!;
    const u = moved(from.u, context.spaces.leader.continuous, step.direction);
    const hints = [
      { ...hintOf(response), u: this.#predicted(step) },
      ...rivals.map(({ minimum }) => hintOf(minimum)),
    ];
    const { tracks: [own, ...tracked], minima, best } = yield* view.follower.follow(
      context.spaces.leader.toPoint(u),
      hints,
      {
        tolerance: rivals.length === 0 && step.gain > FAR_GAIN ? FAIR : FINE,
        // A long prediction may overshoot onto a wall, where the old response is the better start.
        fallback: rivals.length === 0 && maxNorm(step.direction) > JUMP
          ? response.sample.u
          : undefined,
      },
    );
    const known = rivals.map(({ name }, k) => ({ name, minimum: tracked[k] }));
    const place = (pair: Pair): Position => ({
      pair,
      rivals: pair.outcome ? closestRivals(ties, pair.outcome.response, known, minima) : [],
    });
    const chosen = place(yield* view.choose(u, best));
    this.best = bestOf([this.best, chosen.pair]);
    const isChosen = best.some((end) => !ties.areApart(end.sample, own.sample));
    if (isChosen || !own.sample.feasible) return chosen;
    const [pair] = yield* scorePairs(context, u, [own]);
    if (failed(pair)) return chosen;
    const followed = withRegret(place(pair));
    const isForeseen = followed.rivals.every((rival) =>
      regret(own, rival) <= 0 || rivals.some(({ name }) => name === rival.name)
    );
    const suits = passes(chosen.pair) && (chosen.pair.value < pair.value || !passes(followed.pair));
    return isForeseen && !suits ? followed : chosen;
  }

  /** How far the trial's response lies from the prediction of `step`; 0 if there is none. */
  slip(step: ModelStep, { pair: { outcome } }: Position): number {
    if (!outcome) return 0;
    const [predicted, reached] = [this.#predicted(step), outcome.response.sample.u];
    const { integers } = this.view.context.spaces.follower;
    return integers.some((k) => predicted[k] !== reached[k])
      ? Infinity
      : distance(predicted, reached);
  }

  hasJumped(step: ModelStep, trial: Position): boolean {
    return this.slip(step, trial) > JUMP + maxNorm(step.direction);
  }

  /** Adds the minimum that the response of `trial` leads to here, and says whether it is new. */
  *meet(trial: Position): Task<boolean> {
    const { view: { follower, ties }, here: { pair } } = this;
    const { x, response } = pair.outcome!;
    const [minimum] = yield* follower.track(x, [hintOf(trial.pair.outcome!.response)]);
    const rivals = closestRivals(ties, response, this.here.rivals, [minimum]);
    if (!rivals.some((rival) => rival.minimum === minimum)) return false;
    const isStillBest = ties.among([response, minimum]).includes(response);
    this.here = isStillBest ? { pair, rivals } : withRegret({ pair, rivals });
    return true;
  }

  /** At a switch, the value may go on falling on a rival's side. This turns to an untried one. */
  *cross(): Task<boolean> {
    const { view: { context, ties }, here: { pair, rivals } } = this;
    const { response } = pair.outcome!;
    const meeting = rivals.filter((rival) => regret(response, rival) > -MEETING);
    if (meeting.length === 0 || !pair.feasible) return false;
    if (pair.value < this.#crossings.value - 10 * realGain(context.gauges.leader, pair)) {
      this.#crossings = { value: pair.value, pairs: [] };
    }
    const tried = this.#crossings.pairs;
    tried.push(pair);
    for (const { minimum } of meeting) {
      if (tried.some(({ outcome }) => !ties.areApart(outcome!.response.sample, minimum.sample))) {
        continue;
      }
      const [other] = yield* scorePairs(context, pair.u, [minimum]);
      if (other.value > pair.value + 100 * MEETING) continue;
      this.here = withRegret({
        pair: other,
        rivals: closestRivals(ties, minimum, rivals, [response]),
      });
      tried.push(other);
      return true;
    }
    return false;
  }

  #predicted({ direction }: ModelStep): Vector {
    const { leader, follower } = this.view.context.spaces;
    const { sample } = this.here.pair.outcome!.response;
    return moved(sample.u, follower.continuous, direction.slice(leader.continuous.length));
  }
}
