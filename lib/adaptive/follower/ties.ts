// Picks one of several equally good responses: the leader's best, or for a pessimist its worst.
// Along a continuum it adds a vanishing multiple of the leader's objective to the follower's, which
// is the regularisation of Dempe ("Foundations of bilevel programming", 2002, chapter 7).
import { type Task, together } from "../../evaluation/request.ts";
import { median, type Vector } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import { continuousSearch, localSearch } from "../../search/local/local_search.ts";
import { evaluateOne, type Landscape } from "../../search/space/landscape.ts";
import { beats, compare, isDefined, outputs, type Sample } from "../../search/space/sample.ts";
import { FINE, SAME_POINT } from "../../search/space/tolerances.ts";
import { type Context, overResponses, type Scored } from "../context.ts";
import { trueTies } from "./near_ties.ts";
import type { FollowerMinimum, Response } from "./response.ts";

/** The multiples, relative to the spreads of the two objectives. A large one first follows a curved valley. */
const WEIGHTS = [1e-2, 1e-5];

/** What makes an error of a response, or a tie, worth notice: a share of the leader's value, plus some of its spread. */
const NOTABLE = { error: 1e-5, tie: 1e-4, ofSpread: 0.2 };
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

interface Option {
  readonly minimum: FollowerMinimum;
  readonly leader: Scored;
}

/** A number of the leader's to make small. */
type Aim = (leader: Sample) => number;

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
    const { shape, spaces: { follower: space } } = this.context;
    const [best] = minima;
    const margin = this.#margin(best, preferred);
    const isTie = ({ sample }: FollowerMinimum) =>
      sample.feasible && !beats(best.sample, sample, margin);
    const isOwn = ({ sample }: FollowerMinimum) =>
      space.areNear(sample.point, preferred.sample.point, SAME_POINT);
    const tied = isTie(preferred)
      ? [preferred, ...minima.filter((other) => isTie(other) && !isOwn(other))]
      : minima.filter(isTie);
    if (tied.length === 0) return this.#responseOf(yield* this.#score(x, [best]));
    let options = yield* this.#score(x, yield* this.#sifted(x, tied));
    this.areSeen ||= options.slice(1).some(({ leader }) => differ(leader, options[0].leader));
    const isWide = breadth === "wide" || breadth === "strict";
    // An optimist's joint model moves along continuous ties by itself.
    const isDue = shape.pessimistic || isWide || this.areNear ||
      (space.integers.length > 0 && space.count > 64);
    if (this.areSeen && isDue && breadth !== "none") {
      const ends = yield* together(
        this.#starts(options, isWide).map(([option, aim]) => this.#regularised(x, option, aim)),
      );
      const all = [...ends.filter(isTie), ...options.map(({ minimum }) => minimum)];
      options = this.areNear
        ? yield* this.#score(x, yield* this.#sifted(x, all))
        : [...options, ...yield* this.#score(x, ends.filter(isTie))];
    }
    if (breadth !== "strict") return this.#responseOf(options);
    const chosen = this.#chosen(options);
    const sound = this.areNear ? chosen.minimum : yield* this.#soundest(x, chosen.minimum, best);
    const hasMoved = sound.sample !== chosen.minimum.sample;
    if (
      hasMoved &&
      (yield* this.#matters(x, chosen, (yield* this.#score(x, [sound]))[0], NOTABLE.error))
    ) {
      [this.areNear, this.areSeen] = [true, false];
      // The leader's value is now only as smooth as these responses are exact.
      this.context.precisions.leader.estimatedAt = undefined;
      return yield* this.settle(x, minima, preferred, breadth);
    }
    const worst = worstOf(options);
    const isAtStake = !shape.pessimistic && (yield* this.#matters(x, chosen, worst, NOTABLE.tie));
    const worseTie = isAtStake
      ? { y: space.toUser(worst.minimum.sample.point), leader: worst.leader.score }
      : undefined;
    const close = minima.filter(({ sample }) =>
      sample.feasible && !beats(best.sample, sample, KINK_ERROR * margin)
    ).slice(0, MOST_SIFTED);
    const isUnsure = sound.ground === "kinked" && !shape.pessimistic &&
      (isAtStake ||
        (yield* this.#matters(x, chosen, worstOf(yield* this.#score(x, close)), NOTABLE.tie)));
    return { ...this.#responseOf(options), worseTie, ...isUnsure && { doubt: KINKED_TIE } };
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
    return isNear(sound, 100 * FINE) ? { ...sound, sample: chosen.sample } : sound;
  }

  /** Whether two responses differ for the leader by this `share` of its value and of its spread over y. */
  *#matters(x: Point, { leader: a }: Option, { leader: b }: Option, share: number): Task<boolean> {
    const { context, context: { precisions: { leader: precision } } } = this;
    const isFeasible = (sample: Sample) => isDefined(sample) && precision.isFeasible(sample);
    if (context.spaces.follower.areNear(a.point, b.point, 100 * FINE)) return false;
    if (isFeasible(a) !== isFeasible(b)) return true;
    const excess = Math.abs(a.value - b.value) / share - Math.abs(a.value);
    if (!(excess > 0)) return false;
    const around = yield* overResponses(context, "leader", x).evaluate(this.#around(a.point));
    return excess > NOTABLE.ofSpread * spreadOf(around.map(({ value }) => value), a.value);
  }

  #around(point: Vector): Vector[] {
    return this.context.spaces.follower.sample(5, this.context.random, point).slice(0, 4);
  }

  #chosen(options: readonly Option[]): Option {
    const { shape, precisions } = this.context;
    return shape.pessimistic
      ? worstOf(options)
      : options.reduce((a, b) =>
        beats(b.leader, a.leader, precisions.leader.leastGain({ sample: a.leader })) ? b : a
      );
  }

  #responseOf(options: readonly Option[]): Response {
    const { shape, spaces: { follower: space } } = this.context;
    const chosen = this.#chosen(options);
    const { minimum, minimum: { sample } } = chosen;
    const isApart = (other: FollowerMinimum, k: number, all: FollowerMinimum[]) =>
      [minimum, ...all.slice(0, k)].every(({ sample }) =>
        !space.areNear(sample.point, other.sample.point, 0.05)
      );
    return {
      y: space.toUser(sample.point),
      follower: sample.score,
      isFeasible: sample.feasible,
      leader: chosen.leader.score,
      worstRows: shape.pessimistic ? worstRows(chosen, options) : undefined,
      minimum,
      ties: options.map((option) => option.minimum).filter(isApart),
      doubt: this.areNear && minimum.ground !== "steep" ? NEARLY_LEVEL : undefined,
    };
  }

  *#score(x: Point, minima: readonly FollowerMinimum[]): Task<Option[]> {
    const leaders = yield* overResponses(this.context, "leader", x).evaluate(
      minima.map(({ sample }) => sample.point),
    );
    return minima.map((minimum, k) => ({ minimum, leader: leaders[k] }));
  }

  /** A pessimist must know the largest value and the largest miss of each row, at either end of a face. */
  #starts(options: readonly Option[], isWide: boolean): [Option, Aim?][] {
    const { shape, spaces: { follower: space } } = this.context;
    const usable = options.filter(({ leader }) => leader.violation < Infinity);
    if (!shape.pessimistic) {
      return usable.toSorted((a, b) => compare(a.leader, b.leader)).slice(0, isWide ? 3 : 1)
        .map((option) => [option]);
    }
    const like = usable[0]?.leader;
    return (like ? outputs(like) : []).flatMap((_, r) =>
      (r <= like.constraints.length ? [-1] : [-1, 1]).flatMap((sign) => {
        const aim: Aim = (leader) => sign * outputs(leader, like)[r];
        const [first, ...rest] = usable.toSorted((a, b) => aim(a.leader) - aim(b.leader));
        const distance = ({ minimum }: Option) =>
          space.distance(minimum.sample.point, first.minimum.sample.point);
        const farthest = rest.sort((a, b) => distance(b) - distance(a)).slice(
          0,
          isWide ? 8 : 1,
        );
        return [first, ...farthest].map((option): [Option, Aim] => [option, aim]);
      })
    );
  }

  /** The follower's minimum that `aim` leads to. Without an aim, it is the leader's value within its rows. */
  *#regularised(x: Point, { minimum, leader }: Option, aim?: Aim): Task<FollowerMinimum> {
    const { context, context: { spaces: { follower: space } } } = this;
    const [ofFollower, ofLeader] = (["follower", "leader"] as const).map((level) =>
      overResponses(context, level, x)
    );
    const both = (points: readonly Vector[]) =>
      together([ofFollower.evaluate(points), ofLeader.evaluate(points)]);
    const measure: Aim = aim ?? ((sample) => isDefined(sample) ? sample.value : NaN);
    const around = yield* both(this.#around(minimum.sample.point));
    const ratio = spreadOf(around[0].map((sample) => sample.value), minimum.sample.value) /
      spreadOf(around[1].map(measure), measure(leader));
    const precision = ofFollower.precision.copy();
    let { point } = minimum.sample;
    for (const weight of space.continuous.length > 0 ? WEIGHTS : WEIGHTS.slice(-1)) {
      const sum: Landscape = {
        space,
        precision,
        *evaluate(points) {
          const [own, others] = yield* both(points);
          return own.map((sample, i) => {
            const value = sample.value + weight * ratio * measure(others[i]);
            const constraints = aim
              ? sample.constraints
              : [...sample.constraints, ...others[i].constraints];
            const equalities = aim
              ? sample.equalities
              : [...sample.equalities, ...others[i].equalities];
            return precision.rate(sample.point, {
              ...sample,
              value: isNaN(value) ? Infinity : value,
              constraints,
              equalities,
            });
          });
        },
      };
      ({ point } = (yield* localSearch(sum, yield* evaluateOne(sum, point), context, {
        tolerance: 100 * FINE,
      })).sample);
    }
    const warm = { variation: minimum.variation };
    return yield* continuousSearch(ofFollower, yield* evaluateOne(ofFollower, point), context, {
      tolerance: FINE,
      warm,
    });
  }
}

function spreadOf(values: Vector, from: number): number {
  return median(
    values.map((value) => Math.abs(value - from)).filter((size) => size > 0 && size < Infinity),
  ) || 1;
}

function differ(a: Sample, b: Sample): boolean {
  const others = outputs(b);
  return outputs(a, b).some((value, r) =>
    Math.abs(value - others[r]) > 1e-6 * (Math.abs(value) + Math.abs(others[r]))
  );
}

/** A response that breaks the leader's rows is the worst there is. */
function worstOf(options: readonly Option[]): Option {
  return options.reduce((worst, option) =>
    compare(option.leader, worst.leader) > 0 ? option : worst
  );
}

function worstRows({ leader }: Option, options: readonly Option[]): Response["worstRows"] {
  const largest = (read: (sample: Sample) => number) =>
    Math.max(...options.map((option) => read(option.leader) ?? -Infinity));
  return {
    constraints: leader.constraints.map((_, i) => largest((sample) => sample.constraints[i])),
    equalities: leader.equalities,
  };
}
