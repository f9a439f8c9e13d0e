// Responses from a search of the follower: a descent from a warm start, and as much of a global
// search as verification has shown this follower to need.
import { type Task, together } from "../../evaluation/request.ts";
import type { Vector } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import type { Plan } from "../../search/global/multistart.ts";
import { continuousSearch, localSearch } from "../../search/local/local_search.ts";
import { firstProbes } from "../../search/models/finite_differences.ts";
import { MOST_TIES, separableSearch } from "../../search/global/separable.ts";
import { evaluateOne, type Landscape } from "../../search/space/landscape.ts";
import { beats, bestOf, ranked } from "../../search/space/sample.ts";
import { COARSE, FINE, SAME_POINT } from "../../search/space/tolerances.ts";
import { type Context, overResponses, RUNAWAY, type Scored } from "../context.ts";
import { ALWAYS_ENUMERATED, followerPlan } from "../plans.ts";
import {
  type FollowerMinimum,
  type Guess,
  guessFrom,
  type Response,
  type ResponseRequest,
} from "./response.ts";
import { TieBreaker, type TieSearch } from "./ties.ts";

const MAX_THOROUGHNESS = 4;
/** Verification tries this many earlier responses, and a solve the latest few. */
const MAX_REMEMBERED = 24;
const RECENT = 4;

export class NestedResponder {
  /** At 0 a solve is local. Each step up doubles the global search that every solve makes. */
  thoroughness = 0;
  /** Whether the follower has shown minima of different values at one x. */
  isMultimodal = false;
  /** Whether verification has gained on a response within its own basin, as a kink allows. */
  isNonsmooth = false;
  /** The solves that found the follower's value to fall without limit, and those that did not. */
  readonly counts = { unbounded: 0, bounded: 0 };
  /** Responses that have been the best at some x, latest first. */
  remembered: Vector[] = [];
  #explorations = 0;
  #isSeparable = true;

  constructor(readonly context: Context, readonly ties = new TieBreaker(context)) {}

  *respond(
    x: Point,
    { tolerance, near, guesses, isExploring, claim }: ResponseRequest,
  ): Task<Response | undefined> {
    const { context, context: { spaces: { follower: space }, random, shape } } = this;
    const landscape = overResponses(context, "follower", x);
    const tabled = yield* this.tabled(landscape, "solve");
    if (tabled.isProved && tabled.minima.length > 0) {
      const { minima } = tabled;
      return yield* this.choose(x, minima, minima[0], minima.length < MOST_TIES ? "none" : "usual");
    }
    if (this.ties.areSeen || this.ties.areNear) tolerance = FINE;
    guesses ??= near?.minimum
      ? [near.minimum, ...near.ties ?? []].slice(0, shape.pessimistic ? 6 : 2).map(guessFrom)
      : [{ point: space.middle(random) }];
    if (isExploring) guesses = yield* this.#likeliest(landscape, guesses);
    const reached = yield* together(
      guesses.map((guess) => this.descend(landscape, guess, tolerance)),
    );
    const minima = [...reached, ...tabled.minima];
    const others = [
      ...near?.minimum && !reached[0].sample.feasible ? [near.minimum.sample.point] : [],
      ...this.isMultimodal ? this.remembered.slice(0, RECENT) : [],
    ];
    const other = others.length > 0 && bestOf(yield* landscape.evaluate(others));
    if (other && this.#beatsAll(other, minima)) {
      minima.push(yield* this.descend(landscape, other, tolerance));
    }
    // A wrong response can hide a good x from the leader, where no verification would ever look.
    if (
      isExploring && this.thoroughness === 0 &&
      (space.size <= 2 || !this.isMultimodal && this.#explorations++ < 3)
    ) {
      const distance = (point: Vector) => space.distance(point, reached[0].sample.point);
      const [far] = space.sample(3, random, reached[0].sample.point).slice(0, 2).sort((a, b) =>
        distance(b) - distance(a)
      );
      const end = yield* this.descend(landscape, { point: far }, COARSE);
      if (distance(end.sample.point) > 0.05) {
        if (this.#beatsAll(end.sample, minima, 1e5)) this.learnOfBasin(end);
        if (!beats(reached[0].sample, end.sample)) minima.push(end);
      }
    }
    const isLost = minima.every(({ sample }) => sample.violation === Infinity);
    const plan = followerPlan(
      context,
      this.thoroughness > 0 || isLost ? 2 ** (this.thoroughness - MAX_THOROUGHNESS) : 0,
    );
    const all = yield* this.search(landscape, minima, plan, tolerance);
    const isClaimed = claim && !space.areNear(claim, reached[0].sample.point, SAME_POINT);
    const preferred = isClaimed
      ? { ...reached[0], sample: yield* evaluateOne(landscape, claim) }
      : reached[0];
    const response = yield* this.choose(
      x,
      all,
      preferred,
      isExploring && minima.length > reached.length ? "wide" : "usual",
    );
    return response && { ...response, reached };
  }

  /** The best whole numbers, for as long as their effects have always added up. */
  *tabled(
    landscape: Landscape<Scored>,
    purpose: "solve" | "verification",
  ): Task<{ minima: FollowerMinimum[]; isProved: boolean }> {
    const { context, context: { spaces: { follower: space } } } = this;
    const isWorthTrying = this.#isSeparable && space.count > ALWAYS_ENUMERATED;
    const found = isWorthTrying
      ? yield* separableSearch(landscape, purpose, context.random)
      : undefined;
    this.#isSeparable = !!found;
    return {
      minima: found?.samples.map((sample) => ({ sample })) ?? [],
      isProved: !!found?.isProved,
    };
  }

  /** Far from the last x, a response that was once the best may be a better start than the nearest. */
  *#likeliest(landscape: Landscape<Scored>, [nearest, ...ties]: readonly Guess[]): Task<Guess[]> {
    const [own, ...others] = yield* landscape.evaluate([
      nearest.point,
      ...this.remembered.slice(0, RECENT),
    ]);
    const best = bestOf([own, ...others]);
    const other = this.isMultimodal && best === own ? others[0] : best;
    const guess = { point: other?.point, variation: nearest.variation };
    return other && other !== own
      ? [...this.isMultimodal ? [nearest] : [], guess, ...ties]
      : [nearest, ...ties];
  }

  *descend(landscape: Landscape<Scored>, guess: Guess, tolerance: number): Task<FollowerMinimum> {
    const [start] = yield* landscape.evaluate([
      guess.point,
      ...firstProbes(landscape.space, guess.point, guess),
    ]);
    return yield* localSearch(landscape, start, this.context, {
      tolerance,
      warm: guess,
      isStrict: this.isNonsmooth,
    });
  }

  /** A global search beside the `known` minima. Those that may be the best are refined to `tolerance`. */
  *search(
    landscape: Landscape<Scored>,
    known: readonly FollowerMinimum[],
    plan: Plan,
    tolerance: number,
    settings = this.context,
  ): Task<FollowerMinimum[]> {
    const { variation } = known[0];
    const options = { tolerance: COARSE, warm: { variation } };
    const found = yield* settings.parts.multistart(
      landscape,
      {
        descend: (start, earlyStop) =>
          localSearch(landscape, start, settings, { ...options, earlyStop }),
        settle: (start) => continuousSearch(landscape, start, settings, options),
      },
      plan,
      settings,
      known,
    );
    if (tolerance >= COARSE || landscape.space.continuous.length === 0) return found;
    const margin = 1e5 * landscape.precision.leastGain(found[0] ?? known[0]);
    const refined = yield* together(found.map(function* (minimum, rank) {
      const isDone = known.includes(minimum) || rank > 12 ||
        beats(found[0].sample, minimum.sample, margin);
      if (isDone) return minimum;
      return yield* continuousSearch(landscape, minimum.sample, settings, {
        tolerance,
        warm: minimum,
      });
    }));
    return ranked(refined);
  }

  /** The response that the best of `minima` give. Of equals, `preferred` stays. */
  *choose(
    x: Point,
    minima: readonly FollowerMinimum[],
    preferred: FollowerMinimum,
    breadth: TieSearch,
  ): Task<Response | undefined> {
    const [best] = minima;
    if (!best) return undefined;
    const { point, value, feasible } = best.sample;
    const space = this.context.spaces.follower;
    const isUnbounded = feasible &&
      (space.hasRunOff(point, RUNAWAY.follower) || (value < -1e140 && space.hasRunOff(point, 10)));
    // Far out in a loose box, rounding can swallow all that y changes, and any y would pass for a tie.
    const rounding = Number.EPSILON * Math.abs(value);
    if (
      feasible && !isUnbounded && this.counts.bounded > 0 && rounding > 1 &&
      best.variation! < 1e3 * rounding
    ) return undefined;
    if (feasible) this.counts[isUnbounded ? "unbounded" : "bounded"]++;
    return isUnbounded ? undefined : yield* this.ties.settle(x, minima, preferred, breadth);
  }

  /** A search has found a better basin than a solve did, so later solves must look further. */
  learnOfBasin(best: FollowerMinimum, wasColdStart = false): void {
    this.isMultimodal = true;
    if (!wasColdStart) this.thoroughness = Math.min(MAX_THOROUGHNESS, this.thoroughness + 1);
    this.remember(best);
  }

  remember({ sample: { point } }: FollowerMinimum): void {
    const space = this.context.spaces.follower;
    const apart = this.remembered.filter((other) => !space.areNear(point, other, 3 * SAME_POINT));
    this.remembered = [point, ...apart].slice(0, MAX_REMEMBERED);
  }

  #beatsAll(sample: Scored, minima: readonly FollowerMinimum[], factor = 1): boolean {
    const { follower } = this.context.precisions;
    return (sample.feasible || minima.every((minimum) => minimum.sample.violation === Infinity)) &&
      minima.every((minimum) =>
        beats(sample, minimum.sample, factor * follower.leastGain(minimum))
      );
  }
}
