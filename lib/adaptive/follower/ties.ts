// Picks one of several equally good responses: the leader's best, or for a pessimist its worst.
import { type Task, together } from "../../evaluation/request.ts";
import type { Point } from "../../problem.ts";
import { beats, outputs } from "../../search/space/sample.ts";
import { SAME_POINT, SAME_RESPONSE } from "../../search/space/tolerances.ts";
import type { Context } from "../context.ts";
import { ALWAYS_ENUMERATED } from "../plans.ts";
import { trueTies } from "./near_ties.ts";
import { regularised, tieStarts } from "./regularisation.ts";
import type { FollowerMinimum, Response } from "./response.ts";
import {
  chosenOf,
  differ,
  matters,
  type Option,
  responseOf,
  scored,
  worstOf,
} from "./tie_options.ts";

/** What makes an error of a response, or a tie, worth notice, as a share of the leader's value. */
const NOTABLE = { error: 1e-5, tie: 1e-4 };
/** Where near ties are known, this many of the minima that seem to tie are examined. */
const MOST_SIFTED = 6;
/** A descent to a kink may end this many tolerances above it. */
const KINK_ERROR = 1e3;
const NEARLY_LEVEL =
  "The follower's objective is nearly level along a change of y that matters to the leader. So y is only as exact as the follower's last digits allow, and is not verified.";

const KINKED_TIE =
  "The follower's objective has a kink at y, where a tie cannot be told from a near tie. So y is not verified.";

/** How far to look for ties: not beyond the given ones, as a solve does, from several starts, or also for near ties. */
export type TieSearch = "none" | "usual" | "wide" | "strict";

export class TieBreaker {
  /** Whether responses have ever tied that differ for the leader. */
  areSeen = false;
  /** Whether the leader has been seen to gain from a response that only nearly ties. */
  areNear = false;

  constructor(readonly context: Context) {}

  /** `minima` are best first. */
  *settle(
    x: Point,
    minima: readonly FollowerMinimum[],
    preferred: FollowerMinimum,
    breadth: TieSearch,
  ): Task<Response> {
    const { context, context: { shape, spaces: { follower: space } } } = this;
    const [best] = minima;
    const margin = this.#margin(best, preferred);
    const isTie = ({ sample }: FollowerMinimum) =>
      sample.feasible && !beats(best.sample, sample, margin);
    const isOwn = ({ sample }: FollowerMinimum) =>
      space.areNear(sample.point, preferred.sample.point, SAME_POINT);
    const tied = isTie(preferred)
      ? [preferred, ...minima.filter((other) => isTie(other) && !isOwn(other))]
      : minima.filter(isTie);
    if (tied.length === 0) return this.#responseOf(yield* scored(context, x, [best]));
    let options = yield* scored(context, x, yield* this.#sifted(x, tied));
    this.areSeen ||= options.slice(1).some(({ leader }) => differ(leader, options[0].leader));
    const isWide = breadth === "wide" || breadth === "strict";
    // An optimist's joint model moves along continuous ties by itself.
    const isDue = shape.pessimistic || isWide || this.areNear ||
      space.count > ALWAYS_ENUMERATED;
    if (this.areSeen && isDue && breadth !== "none") {
      const ends = yield* together(
        tieStarts(context, options, isWide).map(([option, aim]) =>
          regularised(context, x, option, aim)
        ),
      );
      const all = [...ends.filter(isTie), ...options.map(({ minimum }) => minimum)];
      options = this.areNear
        ? yield* scored(context, x, yield* this.#sifted(x, all))
        : [...options, ...yield* scored(context, x, ends.filter(isTie))];
    }
    if (breadth !== "strict") return this.#responseOf(options);
    const close = minima.filter(({ sample }) =>
      sample.feasible && !beats(best.sample, sample, KINK_ERROR * margin)
    );
    const response = yield* this.#examined(x, options, close);
    if (response) return response;
    [this.areNear, this.areSeen] = [true, false];
    // The leader's value is now only as smooth as these responses are exact.
    context.precisions.leader.estimatedAt = undefined;
    return yield* this.settle(x, minima, preferred, breadth);
  }

  /** The response with what it rests on, or undefined if that is a near tie. `close` are the best minima. */
  *#examined(
    x: Point,
    options: readonly Option[],
    close: readonly FollowerMinimum[],
  ): Task<Response | undefined> {
    const { context, context: { shape, spaces: { follower: space } } } = this;
    const chosen = chosenOf(context, options);
    const worstMatters = function* (minima: readonly FollowerMinimum[], share: number) {
      return yield* matters(context, x, chosen, worstOf(yield* scored(context, x, minima)), share);
    };
    const sound = this.areNear
      ? chosen.minimum
      : yield* this.#soundest(x, chosen.minimum, close[0]);
    if (sound.sample !== chosen.minimum.sample && (yield* worstMatters([sound], NOTABLE.error))) {
      return undefined;
    }
    if (shape.pessimistic) return this.#responseOf(options);
    const worst = worstOf(options);
    const isAtStake = yield* matters(context, x, chosen, worst, NOTABLE.tie);
    const isUnsure = sound.ground === "kinked" &&
      (isAtStake || (yield* worstMatters(close.slice(0, MOST_SIFTED), NOTABLE.tie)));
    return {
      ...this.#responseOf(options),
      ...isAtStake &&
        { worseTie: { y: space.toUser(worst.minimum.sample.point), leader: worst.leader.score } },
      ...isUnsure && { doubt: KINKED_TIE },
    };
  }

  /** The search's own tolerance, and what the best may owe to the tolerance of its rows. */
  #margin(best: FollowerMinimum, preferred: FollowerMinimum): number {
    const owed = outputs(best.sample).slice(1).reduce(
      (sum, row, i) => sum + Math.max(0, row * (best.multipliers?.[i] ?? 0)),
      0,
    );
    const variation = Math.max(best.variation ?? 0, preferred.variation ?? 0);
    return 2 * owed + this.context.precisions.follower.tie({ ...best, variation });
  }

  *#sifted(x: Point, minima: FollowerMinimum[]): Task<FollowerMinimum[]> {
    return this.areNear ? yield* trueTies(this.context, x, minima.slice(0, MOST_SIFTED)) : minima;
  }

  /** `chosen` if it is a true tie, and otherwise the response that refutes it. */
  *#soundest(x: Point, chosen: FollowerMinimum, best: FollowerMinimum): Task<FollowerMinimum> {
    const space = this.context.spaces.follower;
    const isNear = ({ sample }: FollowerMinimum, radius: number) =>
      space.areNear(chosen.sample.point, sample.point, radius);
    const [sound] = yield* trueTies(
      this.context,
      x,
      isNear(best, SAME_POINT) ? [chosen] : [chosen, best],
    );
    return isNear(sound, SAME_RESPONSE) ? { ...sound, sample: chosen.sample } : sound;
  }

  #responseOf(options: readonly Option[]): Response {
    const { context, context: { spaces: { follower: space } } } = this;
    const chosen = chosenOf(context, options);
    const { minimum } = chosen;
    const isApart = (other: FollowerMinimum, k: number, all: FollowerMinimum[]) =>
      [minimum, ...all.slice(0, k)].every(({ sample }) =>
        !space.areNear(sample.point, other.sample.point, 0.05)
      );
    return {
      ...responseOf(context, chosen, options),
      ties: options.map((option) => option.minimum).filter(isApart),
      doubt: this.areNear && minimum.ground !== "steep" ? NEARLY_LEVEL : undefined,
    };
  }
}
