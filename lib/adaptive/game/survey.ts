// Looks for the equilibria at one x that `attitude` chooses among: from many starts, and from the one
// chosen so far to its neighbours.
import type { Task } from "../../evaluation/request.ts";
import type { Random } from "../../numerics/random.ts";
import type { Vector } from "../../numerics/vector.ts";
import { compare } from "../../search/space/sample.ts";
import type { Space } from "../../search/space/space.ts";
import { overResponses } from "../context.ts";
import { chosenOf, type Option, scored } from "../follower/tie_options.ts";
import type { Equilibria, Equilibrium, Scrutiny } from "./equilibria.ts";
import type { Footing } from "./newton.ts";
import { preferredEquilibria, reachExtremes } from "./selection.ts";

/** A setting of the whole numbers costs this many times more where there are continuous variables too. */
const MIXED_COST = 8;
const STARTS_PER_DIRECTION = 4;
const MOST_MOVES = 20;
const MOST_NEIGHBOURS = 400;
const MOST_TIES = 4;

export interface Breadth extends Scrutiny {
  readonly footings: readonly Footing[];
  /** The number of random starts, and of those to try while none has led to an equilibrium. */
  readonly starts: number;
  readonly rescues: number;
  /** Up to this many settings of the whole numbers are all tested. */
  readonly enumerable: number;
  /** Whether to step on from the chosen equilibrium. */
  readonly selects: boolean;
}

export function* survey(equilibria: Equilibria, breadth: Breadth, random: Random): Task<void> {
  const { context: { spaces: { follower: space } }, found } = equilibria;
  const { footings, footings: [first], starts, rescues } = breadth;
  const isMixed = space.continuous.length > 0;
  const isEnumerated = space.count > 1 &&
    space.count * (isMixed ? MIXED_COST : 1) <= breadth.enumerable;
  if (isMixed || !isEnumerated) {
    for (const footing of footings) yield* equilibria.from(footing, breadth);
    const points = space.sample(starts + rescues, random, first.profile);
    for (const [k, profile] of points.entries()) {
      if (k < starts || found.length === 0) {
        yield* equilibria.from({
          ...first,
          profile: k % 3 === 2 ? cornerNear(space, profile) : profile,
        }, breadth);
      }
    }
  }
  for (
    const profile of isEnumerated ? space.lattice(found[0]?.sample.point ?? first.profile) : []
  ) {
    yield* equilibria.from({ ...first, profile }, breadth, true);
  }
  const settle = (footing: Footing) => equilibria.from(footing, breadth);
  const { stationary } = found[0] ?? {};
  if (breadth.selects && stationary) {
    yield* reachExtremes(stationary, 1 + Math.floor(starts / STARTS_PER_DIRECTION), random, settle);
  }
  let last: Equilibrium | undefined;
  for (let left = MOST_MOVES; left > 0 && found.length > 0; left--) {
    const chosen = yield* chosenAmong(equilibria);
    const here = chosen.minimum as Equilibrium;
    if (here === last) return;
    for (
      const profile of [...here.replies.values()].flatMap(({ ties }) => ties.slice(0, MOST_TIES))
    ) {
      if (isMixed || !isEnumerated) {
        yield* equilibria.from({ ...here.stationary, profile }, breadth);
      }
    }
    if (space.count > 1 && !isEnumerated && (breadth.selects || !isMixed)) {
      yield* tryNeighbours(equilibria, chosen, breadth, random);
    }
    const reached = breadth.selects && here.stationary
      ? yield* preferredEquilibria(
        equilibria.context,
        here.stationary,
        settle,
      )
      : [];
    last = space.integers.length === 0 && reached.at(-1) || here;
  }
}

export function* optionsOf({ context, x, found }: Equilibria): Task<Option[]> {
  return yield* scored(context, x, found);
}

export function* chosenAmong(equilibria: Equilibria): Task<Option> {
  return chosenOf(equilibria.context, yield* optionsOf(equilibria));
}

/** Equilibria in which some followers give up, and others take all, lie at corners. */
function cornerNear({ corners: [low, high], isLoose }: Space, point: Vector): Vector {
  return isLoose
    ? point
    : point.map((value, j) => value - low[j] < high[j] - value ? low[j] : high[j]);
}

/** The profiles whose whole numbers are near those of `point`: all within a step or two, or else those that differ in two at most. */
function neighboursOf(space: Space, point: Vector, most: number): Vector[] {
  const reach = [2, 1].find((reach) => (2 * reach + 1) ** space.integers.length <= most);
  if (reach) return space.lattice(point, reach);
  const steps = space.integers.flatMap((j) =>
    [-1, 1].map((side) => ({ j, value: point[j] + side }))
  )
    .filter(({ j, value }) => value >= space.axes[j].low && value <= space.axes[j].high);
  return steps.flatMap((a, k) =>
    steps.slice(0, k + 1).filter((b) => b === a || b.j !== a.j).map((b) =>
      point.with(a.j, a.value).with(b.j, b.value)
    )
  );
}

/** Tests the neighbours of the chosen equilibrium, until one is an equilibrium that is preferred. */
function* tryNeighbours(
  equilibria: Equilibria,
  chosen: Option,
  breadth: Breadth,
  random: Random,
): Task<void> {
  const { context, context: { shape, spaces: { follower: space } }, x } = equilibria;
  const { stationary, sample: { point } } = chosen.minimum as Equilibrium;
  const isMixed = space.continuous.length > 0;
  const most = MOST_NEIGHBOURS / (isMixed ? MIXED_COST : 1);
  const all = neighboursOf(space, point, most);
  const points = random.permutation(all.length).slice(0, most).map((k) => all[k]);
  const sign = shape.pessimistic ? -1 : 1;
  // Continuous variables will follow, so the leader's value before they do is no guide.
  const wanted = isMixed ? points : (yield* overResponses(context, "leader", x).evaluate(points))
    .filter((sample) => sign * compare(sample, chosen.leader) < 0).sort((a, b) =>
      sign * compare(a, b)
    ).map((sample) => sample.point);
  for (const profile of wanted) {
    if ((yield* equilibria.from({ ...stationary, profile }, breadth, true)) && !isMixed) return;
  }
}
