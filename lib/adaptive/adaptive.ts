// The default method's main loop. docs/adaptive.md states the algorithm.
import { BudgetSpent } from "../evaluation/budget.ts";
import type { Task } from "../evaluation/request.ts";
import type { Run } from "../evaluation/run.ts";
import type { Start } from "../options.ts";
import type { StopReason } from "../result.ts";
import { evaluateOne } from "../search/space/landscape.ts";
import { beats, type EarlyStop, type Minimum, ranked } from "../search/space/sample.ts";
import { FINE, SAME_POINT } from "../search/space/tolerances.ts";
import { type AdaptiveSettings, type Context, createContext } from "./context.ts";
import { SCREENING } from "./follower/verification.ts";
import { Incumbent } from "./incumbent.ts";
import type { FollowerKind } from "./kinds/kind.ts";
import { FIRST_RADIUS, LeaderDescents } from "./leader/descents.ts";
import { type Pair, Pairs } from "./leader/pairs.ts";
import type { Parts } from "./parts.ts";
import { leaderPlan } from "./plans.ts";
import { remeasured } from "./remeasure.ts";

const MAX_ROUNDS = 4;
/** The most of a budget that is kept back for the last verification. */
const RESERVE = 0.35;

type End = Minimum<Pair>;

export function* adaptive(run: Run, settings: AdaptiveSettings, parts: Parts): Task<StopReason> {
  const method = new Method(createContext(run, settings, parts), run, parts);
  const wasFinished = yield* withinBudget(method.search(settings.start));
  run.budget.reserve = { leader: 0, follower: 0 };
  if (!wasFinished) yield* withinBudget(method.verifyCandidate());
  yield* withinBudget(method.conclude());
  return wasFinished ? "converged" : "budget";
}

function* withinBudget(task: Task<void>): Task<boolean> {
  try {
    yield* task;
    return true;
  } catch (error) {
    if (error instanceof BudgetSpent) return false;
    throw error;
  }
}

class Method {
  readonly #incumbent: Incumbent;
  readonly #follower: FollowerKind;
  readonly #pairs: Pairs;
  readonly #local: LeaderDescents;

  constructor(readonly context: Context, run: Run, readonly parts: Parts) {
    this.#incumbent = new Incumbent(context, run.report);
    this.#follower = parts.follower(context);
    this.#pairs = new Pairs(context, this.#follower, (pair) => this.#incumbent.offer(pair), run);
    this.#local = this.#follower.descents(this.#pairs);
  }

  *search(start?: Start): Task<void> {
    const { context } = this;
    const descents = {
      descend: (pair: Pair, earlyStop?: EarlyStop<Pair>) => this.#descend(pair, earlyStop),
      settle: (pair: Pair) => this.#local.settle(pair),
    };
    const first = yield* this.#firstPair(start);
    yield* this.parts.probeScales(this.#pairs.fine, first, FIRST_RADIUS);
    let known = [yield* this.#descend(first)];
    if (known[0].stalled) context.spaces.leader.narrowAround(known[0].sample.point);
    const plan = leaderPlan(context, this.#follower.patience);
    for (let round = 0; round < MAX_ROUNDS && !this.#incumbent.hasRunOff; round++) {
      const { hardness } = this.#follower;
      yield* this.#finish(
        yield* this.parts.multistart(this.#pairs.coarse, descents, plan, context, known),
      );
      // If the follower has proved harder than was thought, the search so far saw wrong responses.
      if (this.#follower.hardness === hardness) return;
      const { verified } = this.#incumbent;
      known = verified ? [yield* this.#descend(verified)] : [];
    }
  }

  get #canVerify(): boolean {
    return this.#follower.verification.isPossible;
  }

  *#firstPair(start?: Start): Task<Pair> {
    const { spaces, random, budget } = this.context;
    // Should even this pair cost too much, the fallback answer needs one evaluation of the leader.
    budget.reserve = { leader: this.#canVerify && budget.limit.leader > 1 ? 1 : 0, follower: 0 };
    const guesses = start?.y && [{ point: spaces.follower.fromUser(start.y) }];
    const point = start && (yield* this.#pairs.intoDomain(spaces.leader.fromUser(start.x)));
    let pair = point
      ? yield* this.#pairs.at(point, { tolerance: FINE, guesses })
      : yield* evaluateOne(this.#pairs.fine, spaces.leader.middle(random));
    this.#keepBack();
    if (
      start && pair.response && this.#canVerify &&
      budget.reserve.follower < RESERVE * budget.limit.follower
    ) pair = yield* this.#verify(pair);
    return pair;
  }

  /** Reserves enough of the budget for a last verification, where it has that much to spare. */
  #keepBack(): void {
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
      if (!this.#canVerify || !incumbent.isPromising(sample)) continue;
      const checked = yield* this.#verify(sample);
      if (this.#hasChanged(sample, checked) && checked.response) {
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
      this.#keepBack();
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
    if (this.#canVerify && best && best !== verified) yield* this.#verify(best);
  }

  *conclude(): Task<void> {
    const incumbent = this.#incumbent;
    const { best } = incumbent;
    this.#follower.checkBounded(!!best);
    if (incumbent.hasRunOff) {
      throw new Error(
        "the leader is unbounded: its value went on improving as a variable without a bound grew",
      );
    }
    if (best) {
      yield* remeasured(
        this.context,
        incumbent.answerOf(best, best === incumbent.verified ? "verified" : "solved"),
        incumbent.report,
      );
    }
  }
}
