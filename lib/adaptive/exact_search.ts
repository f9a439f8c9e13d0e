// The leader's search where values are exact: descents in a multistart, whose best ends are verified.
import type { Task } from "../evaluation/request.ts";
import { beats, bestOf, type EarlyStop, type Minimum, ranked } from "../search/space/sample.ts";
import { SAME_POINT } from "../search/space/tolerances.ts";
import type { Context } from "./context.ts";
import { SCREENING } from "./follower/verification.ts";
import type { Incumbent } from "./incumbent.ts";
import type { FollowerKind } from "./kinds/kind.ts";
import type { LeaderDescents } from "./leader/descents.ts";
import type { Pair, Pairs } from "./leader/pairs.ts";
import { leaderPlan, modelPatience } from "./plans.ts";
import type { Study } from "./study.ts";

const MAX_ROUNDS = 4;
/** The most of a budget that is kept back for the last verification. */
export const RESERVE = 0.35;
/** How often the search takes up a better pair from the proposals that filled its rounds, and how much better. */
const ADOPTIONS = { most: 3, gain: 1e-6 };

type End = Minimum<Pair>;

export class ExactSearch {
  readonly #incumbent: Incumbent;
  readonly #follower: FollowerKind;
  readonly #pairs: Pairs;
  readonly #local: LeaderDescents;
  readonly context: Context;
  /** The best pair that was taken to full precision. */
  #finished?: Pair;

  /** `lookForNoise` runs between steps, and may end the search by throwing. */
  constructor(readonly study: Study, readonly lookForNoise: () => Task<void>) {
    ({
      context: this.context,
      incumbent: this.#incumbent,
      follower: this.#follower,
      pairs: this.#pairs,
    } = study);
    this.#local = this.#follower.descents(this.#pairs);
  }

  /** Rounds of the model's proposals, until it has led as far as it can. Gives its best pair, if any. */
  *followModel(): Task<Pair[]> {
    const { study, context: { batch } } = this;
    const patience = modelPatience(this.context);
    while (
      study.model.idle < patience && !this.#incumbent.hasRunOff && (yield* study.explore(batch))
    ) yield* this.lookForNoise();
    // The best may be another run's, which this one has not seen as a pair.
    return yield* this.#pairs.fine.evaluate(study.model.best ? [study.model.best.point] : []);
  }

  *search(first: Pair): Task<void> {
    const { context } = this;
    const descents = {
      descend: (pair: Pair, earlyStop?: EarlyStop<Pair>) => this.#descend(pair, earlyStop),
      settle: (pair: Pair) => this.#local.settle(pair),
    };
    let known = [yield* this.#descend(first)];
    if (known[0].stalled) context.spaces.leader.narrowAround(known[0].sample.point);
    const plan = leaderPlan(context, this.#follower);
    for (let round = 0; round < MAX_ROUNDS && !this.#incumbent.hasRunOff; round++) {
      const { hardness } = this.#follower;
      yield* this.#finish(
        yield* context.parts.multistart(this.#pairs.coarse, descents, plan, context, known),
      );
      if (this.#follower.hardness === hardness) yield* this.#searchBeyond();
      // If the follower has proved harder than was thought, the search so far saw wrong responses.
      if (this.#follower.hardness === hardness) break;
      const { verified } = this.#incumbent;
      known = verified ? [yield* this.#descend(verified)] : [];
    }
    for (let left = context.batch > 1 ? ADOPTIONS.most : 0; left > 0; left--) {
      const [found, own] = [this.#incumbent.best, this.#finished];
      if (!found || !own || !beats(found, own, ADOPTIONS.gain * Math.abs(own.value))) return;
      yield* this.#finish([yield* this.#descend(found)]);
    }
  }

  *#searchBeyond(): Task<void> {
    const { best, hasRunOff } = this.#incumbent;
    const pair = best && !hasRunOff && (yield* this.#local.beyondDescents(best));
    if (pair) yield* this.#finish([{ sample: pair }, yield* this.#descend(pair)]);
  }

  get #canVerify(): boolean {
    return this.#follower.verification.isPossible;
  }

  /** A start must hold as an answer whatever follows, so it is verified if the budget allows. */
  *secured(start: Pair): Task<Pair> {
    const { reserve, limit } = this.context.budget;
    const isAffordable = reserve.follower < RESERVE * limit.follower;
    return start.response && this.#canVerify && isAffordable ? yield* this.#verify(start) : start;
  }

  /** Reserves enough of the budget for a last verification, where it has that much to spare. */
  keepBack(): void {
    const { budget, budget: { limit } } = this.context;
    const cost = this.#follower.verification.expectedCost;
    const spare = (wanted: number, limit: number) =>
      limit < Infinity ? Math.floor(Math.min(wanted, RESERVE * limit)) : 0;
    budget.reserve = {
      leader: spare(Math.min(8, limit.leader / 20), limit.leader),
      follower: spare(
        cost <= 1.3 * RESERVE * limit.follower ? cost : SCREENING * cost / 2,
        limit.follower,
      ),
    };
  }

  /** A local search. Where the follower may have several basins, a new best end is verified at once. */
  *#descend(start: Pair, earlyStop?: EarlyStop<Pair>): Task<End> {
    const { verification } = this.#follower;
    let end = yield* this.#local.descend(start, earlyStop);
    yield* this.lookForNoise();
    const isDue = ({ sample }: End) =>
      verification.dueShare > 0 && this.#incumbent.isPromising(sample) &&
      sample.response?.isFeasible;
    for (let left = 3; left > 0 && isDue(end); left--) {
      const checked = yield* this.#verify(end.sample, verification.dueShare);
      if (!this.#hasChanged(end.sample, checked)) return { ...end, sample: checked };
      if (left === 1) return { sample: checked, stalled: true };
      end = yield* this.#local.descend(checked, earlyStop);
    }
    return end;
  }

  /** Finishes and verifies the ends in order, until none is left that could beat the verified pair. */
  *#finish(ends: readonly End[]): Task<void> {
    const incumbent = this.#incumbent;
    let queue = ends.filter((end) => end.sample.response && !end.abandoned);
    for (let rank = 0; rank < 12 && (queue = ranked(queue)).length > 0; rank++) {
      const end = queue.shift()!;
      const best = incumbent.best;
      // A descent that has stalled may yet lead below the best, unless it has reached just that.
      const isLongShot = rank < this.#follower.longShots * this.context.effort && end.stalled &&
        best &&
        !beats(best, end.sample, 0.02 * (end.variation ?? 0)) &&
        beats(best, end.sample, 1e3 * this.context.precisions.leader.leastGain(end));
      if (rank > 0 && !isLongShot && !(this.#canVerify && incumbent.isPromising(end.sample))) {
        continue;
      }
      const { sample } = yield* this.#local.finish(end);
      this.#finished = bestOf([sample, this.#finished ?? sample]);
      if (!this.#canVerify || !incumbent.isPromising(sample)) continue;
      const checked = yield* this.#verify(sample);
      if (this.#hasChanged(sample, checked) && checked.response) {
        // The last steps may have crossed a switch of the response that the end itself kept to.
        const isSpared = sample !== end.sample && incumbent.isPromising(end.sample) &&
          !this.context.spaces.follower.areNear(
            end.sample.response!.minimum!.sample.point,
            checked.response.minimum!.sample.point,
            SAME_POINT,
          );
        if (isSpared) yield* this.#verify(end.sample);
        queue.push(yield* this.#local.descend(checked));
      }
    }
    // Ever further back, as neighbours of a pair that failed are likely to fail too.
    for (
      let back = 2;
      !incumbent.verified?.feasible && back <= 2 * incumbent.earlier.length;
      back *= 2
    ) {
      yield* this.#verify(incumbent.earlier.at(-back) ?? incumbent.earlier[0]);
    }
    if (incumbent.verified) incumbent.confirm(incumbent.verified);
  }

  /** The pair that is true at the x of `pair`. Only a whole search makes it a verified one. */
  *#verify(pair: Pair, share = 1): Task<Pair> {
    const [incumbent, pairs] = [this.#incumbent, this.#pairs];
    const response = yield* this.#follower.verification.verify(
      pair.x,
      pair.response!,
      share,
      () => incumbent.refute(pair),
    );
    const checked = pairs.of(pair.point, response);
    if (this.#hasChanged(pair, checked)) {
      incumbent.refute(pair);
      pairs.restartFrom(checked);
    }
    if (share === 1) incumbent.confirm(checked);
    else incumbent.offer(checked);
    if (this.context.budget.reserve.leader + this.context.budget.reserve.follower > 0) {
      this.keepBack();
    }
    return checked;
  }

  #hasChanged(pair: Pair, checked: Pair): boolean {
    const [before, after] = [pair.response!.minimum!, checked.response?.minimum];
    const { spaces, precisions } = this.context;
    if (!after || pair.feasible !== checked.feasible) return true;
    return !spaces.follower.areNear(before.sample.point, after.sample.point, SAME_POINT) &&
        pair.value !== checked.value ||
      beats(after.sample, before.sample, 1e4 * precisions.follower.leastGain(before));
  }

  /** Spends what is left of a budget on the best pair that has not been verified. */
  *verifyCandidate(): Task<void> {
    const { best, verified } = this.#incumbent;
    if (this.#canVerify && best && best !== verified && !this.#incumbent.hasRunOff) {
      yield* this.#verify(best);
    }
  }
}
