// The default method's main loop. docs/adaptive.md states the algorithm.
import { withinBudget } from "../evaluation/budget.ts";
import type { Task } from "../evaluation/request.ts";
import type { PaidSolve, Run } from "../evaluation/run.ts";
import type { Start } from "../options.ts";
import type { Point } from "../problem.ts";
import type { StopReason } from "../result.ts";
import { evaluateOne } from "../search/space/landscape.ts";
import { bestOf, isDefined } from "../search/space/sample.ts";
import { type AdaptiveSettings, type Context, createContext } from "./context.ts";
import { ExactSearch } from "./exact_search.ts";
import { GameFollower } from "./kinds/game.ts";
import type { FollowerKind } from "./kinds/kind.ts";
import { NoisyFollower } from "./kinds/noisy.ts";
import type { OwnSearch } from "./kinds/stated.ts";
import { FIRST_RADIUS } from "./leader/descents.ts";
import type { Pair } from "./leader/pairs.ts";
import { followerVaries, NoiseCheck, NoiseFound } from "./noise/check.ts";
import { NoisySearch } from "./noise/noisy_search.ts";
import type { Parts } from "./parts.ts";
import { Study } from "./study.ts";

/** Noise is sought at the best of this many points, as it may vanish where nothing is sold or built. */
const FIRST_POINTS = 4;
/** Below this budget, a solve is too dear to keep back for a second look for noise. */
const SECOND_LOOK_BUDGET = 60;

export interface SolveSettings extends AdaptiveSettings {
  starts: readonly Start[];
  ownSearch?: OwnSearch;
  /** The solves of an earlier run. The first start is the best of them. */
  earlier?: readonly PaidSolve[];
}

export function* adaptive(run: Run, settings: SolveSettings, parts: Parts): Task<StopReason> {
  const context = createContext(run, settings, parts);
  const follower = yield* followerOf(context, run, settings, parts);
  const study = new Study(context, follower, run);
  if (follower instanceof NoisyFollower || settings.noisy) study.expectNoise();
  return (yield* new Method(study, settings, parts).run()) ? "converged" : "budget";
}

/** The kind of follower that this is, which takes a look at its functions to tell. */
export function* followerOf(
  context: Context,
  { warn }: Run,
  settings: SolveSettings,
  parts: Parts,
): Task<FollowerKind> {
  const x = yield* surveyDomains(context, settings.starts[0]);
  const mayVary = settings.noisy !== false && !!x;
  if (context.shape.game) {
    const game = new GameFollower(context, warn);
    if (mayVary) yield* game.refuseNoise(x);
    return game;
  }
  return mayVary && (yield* followerVaries(context, x))
    ? new NoisyFollower(context, warn)
    : parts.follower(context, settings.ownSearch);
}

/** Finds the bands of both domains. Gives an x at which a searched follower may be evaluated, if there is one. */
function* surveyDomains(context: Context, start?: Start): Task<Point | undefined> {
  const { domains, shape, spaces: { leader: space } } = context;
  const random = context.random.fork("noise");
  yield* domains.findLeadersBands(random);
  if (shape.responds) return undefined;
  const point = yield* domains.entered(start ? space.fromUser(start.x) : space.middle(random), {
    ...context,
    random,
  });
  const [{ violation, moved = point }] = yield* domains.ofLeader([point]);
  if (violation > 0) return undefined;
  yield* domains.findFollowersBands(space.toUser(moved), random);
  return space.toUser(moved);
}

class Method {
  readonly #exact: ExactSearch;
  readonly #noisy: NoisySearch;
  readonly #check: NoiseCheck;

  constructor(readonly study: Study, readonly settings: SolveSettings, readonly parts: Parts) {
    const check = this.#check = new NoiseCheck(study);
    this.#exact = new ExactSearch(study, function* () {
      if (settings.noisy !== false && !settings.ownSearch) yield* check.repeatAtJump();
    });
    this.#noisy = new NoisySearch(study);
  }

  /** Says whether the search ended by itself. */
  *run(): Task<boolean> {
    const { study } = this;
    let wasFinished = yield* study.untilSpent(this.#search());
    if (!study.model.isNoisy) {
      yield* withinBudget(this.#exact.verifyCandidate());
      yield* withinBudget(this.#concludeExact());
      if (!study.model.isNoisy) return wasFinished;
      wasFinished = yield* study.untilSpent(this.#noisy.search());
    }
    yield* withinBudget(this.#noisy.conclude());
    return wasFinished;
  }

  *#search(): Task<void> {
    const { study, study: { pairs, context }, settings: { earlier = [], starts, noisy }, parts } =
      this;
    const inherited = yield* pairs.recalled(earlier);
    for (const pair of inherited) study.model.tell(pair);
    const first = yield* this.#firstPair();
    yield* parts.probeScales(pairs.fine, first, FIRST_RADIUS);
    const isModelled = context.spaces.leader.size > 0 &&
      (study.model.isNoisy || parts.modelPays(context));
    const wanted = FIRST_POINTS - study.model.archive.count;
    if (isModelled && wanted > 0) yield* study.explore(wanted);
    if (inherited.length > 0) yield* this.#inherit(first, inherited);
    else if (noisy !== false && study.model.best) {
      yield* this.#check.repeat(study.model.best.sample);
    }
    if (study.model.isNoisy) {
      // The short probe was lost in the noise, whose size is now known.
      yield* parts.probeScales(pairs.fine, first, FIRST_RADIUS, this.#check.differences);
      return yield* this.#noisy.search();
    }
    this.#keepBack();
    const { best: start, isComplete } = yield* study.follower.lead(
      pairs,
      starts.length > 0 ? yield* this.#exact.secured(first) : first,
    );
    if (isComplete) return;
    try {
      yield* this.#exact.search(
        isModelled ? bestOf([start, ...yield* this.#exact.followModel()]) : start,
      );
    } catch (error) {
      if (!(error instanceof NoiseFound)) throw error;
      yield* this.#noisy.search();
    }
  }

  /** The best of the starts, or a pair near the middle. */
  *#firstPair(): Task<Pair> {
    const { pairs, context: { shape, spaces, random, budget } } = this.study;
    // Should even this pair cost too much, the fallback answer needs one evaluation of the leader.
    budget.reserve = { leader: !shape.responds && budget.limit.leader > 1 ? 1 : 0, follower: 0 };
    const { starts } = this.settings;
    const first = starts.length > 0
      ? bestOf(yield* pairs.atStarts(starts))
      : yield* evaluateOne(pairs.fine, spaces.leader.middle(random));
    this.#keepBack();
    return first;
  }

  #keepBack(): void {
    const { model, context: { budget } } = this.study;
    if (model.isNoisy) return this.#noisy.keepBack();
    this.#exact.keepBack();
    if (this.#check.isInDoubt && budget.limit.follower >= SECOND_LOOK_BUDGET) {
      budget.reserve.follower ||= 1;
    }
  }

  /** An earlier run's solves are believed if `first` has the value that it had, or if noise explains the change. */
  *#inherit(first: Pair, inherited: readonly Pair[]): Task<void> {
    const { study, study: { context, run }, settings: { earlier = [], noisy } } = this;
    const before = inherited.find(({ point }) =>
      context.spaces.leader.areNear(point, first.point, 0)
    );
    const isSame = !!before && isDefined(first) && !this.#check.differ(before, first);
    if (!isSame && noisy !== false) yield* this.#check.repeat(first);
    if (study.model.isNoisy) return;
    if (!isSame) {
      run.warn("The earlier run's solves were not used, as its best x now has another value.");
      study.forget();
      study.take(first);
    } else if (context.shape.responds) earlier.forEach((solve) => context.cache.remember(solve));
  }

  /** Refuses an unbounded problem, and repeats the answer's evaluation, which may yet show noise. */
  *#concludeExact(): Task<void> {
    const { incumbent, incumbent: { best }, follower, model } = this.study;
    follower.checkBounded(!!best);
    if (incumbent.hasRunOff) {
      throw new Error(
        "the leader is unbounded: its value went on improving as a variable without a bound grew",
      );
    }
    if (!best || this.settings.noisy === false) return;
    yield* this.#check.repeat(best, this.#check.isInDoubt);
    if (model.isNoisy || !this.#check.hasSeenJitter) return;
    const answer = incumbent.answerOf(best, best === incumbent.verified ? "verified" : "solved");
    yield* this.#noisy.estimate(best, answer, this.#check.isInDoubt);
  }
}
