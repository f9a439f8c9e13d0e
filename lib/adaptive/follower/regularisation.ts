// Moves along a continuum of ties, by adding a vanishing multiple of the leader's objective to the
// follower's (Dempe, "Foundations of bilevel programming", 2002, chapter 7).
import { type Task, together } from "../../evaluation/request.ts";
import type { Vector } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import { continuousSearch, localSearch } from "../../search/local/local_search.ts";
import { evaluateOne, type Landscape } from "../../search/space/landscape.ts";
import { compare, isDefined, outputs, type Sample } from "../../search/space/sample.ts";
import { FINE } from "../../search/space/tolerances.ts";
import { type Context, overResponses } from "../context.ts";
import type { FollowerMinimum } from "./response.ts";
import { type Option, pointsAround, spreadOf } from "./tie_options.ts";

/** The multiples, relative to the spreads of the two objectives. A large one first follows a curved valley. */
const WEIGHTS = [1e-2, 1e-5];

/** A number of the leader's to make small. */
type Aim = (leader: Sample) => number;

/** A pessimist must know the largest value and the largest miss of each row, at either end of a face. */
export function tieStarts(
  context: Context,
  options: readonly Option[],
  isWide: boolean,
): [Option, Aim?][] {
  const { shape, spaces: { follower: space } } = context;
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
export function* regularised(
  context: Context,
  x: Point,
  { minimum, leader }: Option,
  aim?: Aim,
): Task<FollowerMinimum> {
  const { spaces: { follower: space } } = context;
  const [ofFollower, ofLeader] = (["follower", "leader"] as const).map((level) =>
    overResponses(context, level, x)
  );
  const both = (points: readonly Vector[]) =>
    together([ofFollower.evaluate(points), ofLeader.evaluate(points)]);
  const measure: Aim = aim ?? ((sample) => isDefined(sample) ? sample.value : NaN);
  const around = yield* both(pointsAround(context, minimum.sample.point));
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
