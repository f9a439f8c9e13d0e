// Where the joint search stands: a pair as a point in x and y, with the follower's rival minima.
// A rival gives the constraint f(x, y) ≤ f(x, rival), as in the discretisation of Blankenship and
// Falk (1976), so the search lands on a switch of the response rather than creeping up to it.
import { FAILED, type Task } from "../../evaluation/request.ts";
import type { Vector } from "../../numerics/vector.ts";
import { continuousSearch } from "../../search/local/local_search.ts";
import { evaluateOne } from "../../search/space/landscape.ts";
import { beats, ranked, type Sample } from "../../search/space/sample.ts";
import { FINE, SAME_POINT } from "../../search/space/tolerances.ts";
import { type Context, overResponses, type Scored } from "../context.ts";
import type { NestedResponder } from "../follower/nested.ts";
import { type FollowerMinimum, type Guess, guessFrom } from "../follower/response.ts";
import type { Pair, Pairs } from "./pairs.ts";

export interface Position extends Sample {
  readonly pair: Pair;
  /** The minimum that is followed. It is the pair's response, or ties with it. */
  readonly minimum: FollowerMinimum;
  readonly rivals: readonly FollowerMinimum[];
  /** Each level's own numbers there. */
  readonly leader: Scored;
  readonly follower: Scored;
}

export class Positions {
  constructor(
    readonly context: Context,
    readonly pairs: Pairs,
    readonly responder: NestedResponder,
  ) {}

  /** `others` are minima at the pair's x that may be rivals. */
  of(
    pair: Pair,
    others: readonly FollowerMinimum[] = [],
    minimum = pair.response!.minimum!,
    score = pair.response!.leader,
  ): Position {
    const { precisions, spaces, parts } = this.context;
    const point = [...pair.point, ...minimum.sample.point];
    const leader = precisions.leader.rate(point, score);
    const isNear = (a: FollowerMinimum, b: FollowerMinimum) =>
      spaces.follower.areNear(a.sample.point, b.sample.point, SAME_POINT);
    const distinct = others.filter((other, k) =>
      other.sample.feasible && minimum.sample.feasible &&
      ![minimum, ...others.slice(0, k)].some((known) => isNear(known, other))
    );
    const closest = ranked(distinct).slice(
      0,
      Math.min(2 + spaces.leader.continuous.length, parts.mostRivals),
    );
    const feasible = leader.feasible && minimum.sample.feasible;
    const rivals = distinct.filter((other) => closest.includes(other));
    return {
      ...leader,
      feasible,
      violation: pair.violation,
      pair,
      minimum,
      rivals,
      leader,
      follower: { ...minimum.sample, point },
    };
  }

  *solve(
    point: Vector,
    guesses: readonly Guess[],
    from: Position,
    tolerance = FINE,
  ): Task<Position> {
    const pair = yield* this.pairs.at(point, { tolerance, guesses, near: from.pair.response });
    if (pair.response) return this.of(pair, pair.response.reached);
    const leader = {
      ...this.context.precisions.leader.rate(from.point, FAILED),
      ...pair,
      point: from.point,
    };
    return { ...from, ...leader, pair, leader };
  }

  /** `here` with the minimum that `seen` leads to at its x, if that is a new one. */
  *withRival(here: Position, seen: FollowerMinimum): Task<Position | undefined> {
    const { context } = this;
    const landscape = overResponses(context, "follower", here.pair.x);
    const start = yield* evaluateOne(landscape, seen.sample.point);
    const minimum = yield* continuousSearch(landscape, start, context, {
      tolerance: FINE,
      warm: seen,
    });
    if (beats(minimum.sample, here.follower, 10 * landscape.precision.leastGain(here.minimum))) {
      this.responder.remember(minimum);
      return yield* this.solve(
        here.pair.point,
        [minimum, here.minimum, ...here.rivals].map(guessFrom),
        here,
      );
    }
    const position = this.of(here.pair, [...here.rivals, minimum], here.minimum, here.leader.score);
    return position.rivals.includes(minimum) ? position : undefined;
  }

  /** `here`, but following `rival`. */
  *following(here: Position, rival: FollowerMinimum): Task<Position> {
    const { score } = yield* evaluateOne(
      overResponses(this.context, "leader", here.pair.x),
      rival.sample.point,
    );
    return this.of(here.pair, [here.minimum, ...here.rivals], rival, score);
  }
}
