// Constraints that are not convex can cut the feasible set into pieces, of which samples miss the
// small ones. A piece that holds a better point lies where the objective is better, so descents
// start there, outside the constraints.
import type { Task } from "../../evaluation/request.ts";
import type { Random } from "../../numerics/random.ts";
import type { Landscape } from "../space/landscape.ts";
import { isDefined, type Sample } from "../space/sample.ts";

/** The chords on which the rows are tested for convexity, and the share of their ends' size that is rounding. */
const CHORDS = 8;
const ROUNDING = 1e-9;
/** A small piece is often cut off by a bound, so this many samples are moved onto the box's faces. */
const ON_FACES = 12;

/** Up to `count` infeasible points, far apart, whose value beats that of `best`. */
export function* startsOutside<S extends Sample>(
  landscape: Landscape<S>,
  samples: readonly S[],
  best: S,
  count: number,
  random: Random,
): Task<S[]> {
  const { space, space: { corners } } = landscape;
  const defined = samples.filter(isDefined);
  if (count === 0 || space.continuous.length === 0 || best.constraints.length === 0) return [];
  if (yield* seemsConvex(landscape, defined)) return [];
  const onFaces = space.sample(ON_FACES, random, best.point).map((point) => {
    const j = space.continuous[random.below(space.continuous.length)];
    return point.with(j, corners[random.below(2)][j]);
  });
  const hopeful = [...defined, ...yield* landscape.evaluate(onFaces)]
    .filter((sample) => !sample.feasible && sample.value < best.value).sort((a, b) =>
      a.value - b.value
    );
  const starts = hopeful.splice(0, 1);
  const room = ({ point }: S) =>
    Math.min(...[best, ...starts].map((other) => space.distance(point, other.point)));
  while (starts.length < count && hopeful.length > 0) {
    starts.push(hopeful.sort((a, b) => room(a) - room(b)).pop()!);
  }
  return starts;
}

function* seemsConvex<S extends Sample>(
  landscape: Landscape<S>,
  samples: readonly S[],
): Task<boolean> {
  const { space } = landscape;
  const chords = samples.slice(0, Math.min(CHORDS, samples.length >> 1)).map((
    sample,
    i,
  ) => [sample, samples.at(-1 - i)!]);
  const middles = yield* landscape.evaluate(
    chords.map(([a, b]) => space.clip(a.point.map((value, j) => (value + b.point[j]) / 2))),
  );
  return chords.every(([a, b], i) =>
    middles[i].constraints.every((value, r) => {
      const [first, second] = [a.constraints[r], b.constraints[r]];
      return 2 * value <= first + second + ROUNDING * (Math.abs(first) + Math.abs(second));
    })
  );
}
