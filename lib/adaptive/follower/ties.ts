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
import type { FollowerMinimum, Response } from "./response.ts";

/** The multiples, relative to the spreads of the two objectives. A large one first follows a curved valley. */
const WEIGHTS = [1e-2, 1e-5];

interface Option {
  readonly minimum: FollowerMinimum;
  readonly leader: Scored;
}

/** A number of the leader's to make small. */
type Aim = (leader: Sample) => number;

export class TieBreaker {
  /** Whether responses have ever tied that differ for the leader. */
  areSeen = false;

  constructor(readonly context: Context) {}

  /** `minima` are best first. */
  *settle(
    x: Point,
    minima: readonly FollowerMinimum[],
    preferred: FollowerMinimum,
    isVerifying: boolean,
  ): Task<Response> {
    const { shape, spaces: { follower: space }, precisions } = this.context;
    const [best] = minima;
    // The best may owe its lead to the tolerance of its rows.
    const owed = outputs(best.sample).slice(1).reduce(
      (sum, row, i) => sum + Math.max(0, row * (best.multipliers?.[i] ?? 0)),
      0,
    );
    const margin = 2 * owed + precisions.follower.tie({
      ...best,
      variation: Math.max(best.variation ?? 0, preferred.variation ?? 0),
    });
    const isTie = ({ sample }: FollowerMinimum) =>
      sample.feasible && !beats(best.sample, sample, margin);
    const isOwn = ({ sample }: FollowerMinimum) =>
      space.areNear(sample.point, preferred.sample.point, SAME_POINT);
    const tied = isTie(preferred)
      ? [preferred, ...minima.filter((other) => isTie(other) && !isOwn(other))]
      : minima.filter(isTie);
    const options = yield* this.#score(
      x,
      tied.length === 0 ? [best] : tied,
    );
    this.areSeen ||= options.slice(1).some(({ leader }) => differ(leader, options[0].leader));
    // An optimist's joint model moves along continuous ties by itself.
    const searches = shape.pessimistic || (space.integers.length > 0 && space.count > 64) ||
      isVerifying;
    if (this.areSeen && searches && tied.length > 0) {
      const ends = yield* together(
        this.#starts(options, isVerifying).map(([option, aim]) =>
          this.#regularised(x, option, aim)
        ),
      );
      options.push(...yield* this.#score(x, ends.filter(isTie)));
    }
    const chosen = shape.pessimistic
      ? worstOf(options)
      : options.reduce((a, b) =>
        beats(b.leader, a.leader, precisions.leader.leastGain({ sample: a.leader })) ? b : a
      );
    const { minimum, minimum: { sample } } = chosen;
    return {
      y: space.toUser(sample.point),
      follower: sample.score,
      isFeasible: sample.feasible,
      leader: chosen.leader.score,
      worstRows: shape.pessimistic ? worstRows(chosen, options) : undefined,
      minimum,
      ties: options.map((option) => option.minimum)
        .filter((other, k, all) =>
          [minimum, ...all.slice(0, k)].every(({ sample }) =>
            !space.areNear(sample.point, other.sample.point, 0.05)
          )
        ),
    };
  }

  *#score(x: Point, minima: readonly FollowerMinimum[]): Task<Option[]> {
    const leaders = yield* overResponses(this.context, "leader", x).evaluate(
      minima.map(({ sample }) => sample.point),
    );
    return minima.map((minimum, k) => ({ minimum, leader: leaders[k] }));
  }

  /** A pessimist must know the largest value and the largest miss of each row, at either end of a face. */
  #starts(options: readonly Option[], isVerifying: boolean): [Option, Aim?][] {
    const { shape, spaces: { follower: space } } = this.context;
    const usable = options.filter(({ leader }) => leader.violation < Infinity);
    if (!shape.pessimistic) {
      return usable.toSorted((a, b) => compare(a.leader, b.leader)).slice(0, isVerifying ? 3 : 1)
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
          isVerifying ? 8 : 1,
        );
        return [first, ...farthest].map((option): [Option, Aim] => [option, aim]);
      })
    );
  }

  /** The follower's minimum that `aim` leads to. Without an aim, it is the leader's value within its rows. */
  *#regularised(x: Point, { minimum, leader }: Option, aim?: Aim): Task<FollowerMinimum> {
    const { context, context: { spaces: { follower: space }, random } } = this;
    const [ofFollower, ofLeader] = (["follower", "leader"] as const).map((level) =>
      overResponses(context, level, x)
    );
    const both = (points: readonly Vector[]) =>
      together([ofFollower.evaluate(points), ofLeader.evaluate(points)]);
    const measure: Aim = aim ?? ((sample) => isDefined(sample) ? sample.value : NaN);
    const around = yield* both(space.sample(5, random, minimum.sample.point).slice(0, 4));
    const spread = (values: Vector, from: number) =>
      median(
        values.map((value) => Math.abs(value - from)).filter((size) => size > 0 && size < Infinity),
      ) || 1;
    const ratio = spread(around[0].map((sample) => sample.value), minimum.sample.value) /
      spread(around[1].map(measure), measure(leader));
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
