// The leader's local search.
import type { Task } from "../../evaluation/request.ts";
import { beats, type Descend, type Lookout, type Precision } from "../../search/landscape.ts";
import { latticeSearch } from "../../search/lattice.ts";
import { sqp } from "../../search/sqp.ts";
import { hintOf } from "../follower/reply.ts";
import { Care } from "../follower/traits.ts";
import { type ModelDescent, modelSearch, type Region } from "../model/search.ts";
import { hintFrom, type Pair, responseGap } from "./pair.ts";
import type { LeaderView } from "./view.ts";

const EXPLORING: Region = { radius: 0.3, least: 1e-4, misses: 10 };
const SQP_TOLERANCE = 1e-6;
/** What the leader feels of the error in a minimum that is too flat for Newton's method. */
const FLAT_BOTTOM_NOISE = 3e-7;
const MAX_CHALLENGES = 3;
const SAME_BRANCH = 0.05;

/** A joint model needs a smooth follower, clear of failures, that takes the leader's side and that we solve. */
export function hasModel({ context: { shape, uses }, traits }: LeaderView, at: Pair): boolean {
  return !at.outcome?.response.isOnWall && !shape.responds && !shape.pessimistic &&
    !traits.isRough && uses("joint model");
}

/** Descends over all coordinates, to moderate precision. */
export function* descend(
  view: LeaderView,
  start: Pair,
  lookout?: Lookout<Pair>,
): Task<ModelDescent> {
  // Two pairs at one x may lie on different branches of the response.
  const onBranch: Lookout<Pair> = (here, ...signs) => {
    const known = lookout?.(here, ...signs);
    const hasBranches = view.traits.hasTraps || view.choice.hasTies;
    return known && (!hasBranches || responseGap(known.sample, here) < SAME_BRANCH)
      ? known
      : undefined;
  };
  const relaxFrom: Descend<Pair> = (sample, watch) => relax(view, sample, EXPLORING, watch);
  const run = (from: Pair) =>
    latticeSearch(view.fine, from, relaxFrom, view.context.random, onBranch);
  let end = yield* run(start);
  for (let left = MAX_CHALLENGES; left > 0; left--) {
    const challenger = yield* challenge(view, end.sample);
    if (!challenger) break;
    end = left > 1 ? yield* run(challenger) : { sample: challenger, stalled: true };
  }
  return end;
}

/** Descends over the continuous coordinates: on joint models, or else by differences of whole solves. */
export function* relax(
  view: LeaderView,
  from: Pair,
  region: Region,
  lookout?: Lookout<Pair>,
): Task<ModelDescent> {
  const { fine, fine: { precision }, context: { spaces: { leader, follower } } } = view;
  const sample = from.fine ? from : yield* view.pairAt(from.u, hintFrom(from));
  const canMove = leader.continuous.length > 0 ||
    (view.choice.hasTies && follower.continuous.length > 0);
  if (!sample.outcome || !canMove) return { sample };
  if (!hasModel(view, sample)) {
    return yield* sqp(fine, sample, { tolerance: SQP_TOLERANCE, lookout });
  }
  const end = yield* modelSearch(view, sample, region, lookout);
  if (!end.isMisled && hasModel(view, end.sample)) return end;
  const blurred: Precision = {
    ...precision,
    noise: (value) => Math.max(precision.noise(value), FLAT_BOTTOM_NOISE),
    roughness: (value) => Math.max(precision.roughness(value), FLAT_BOTTOM_NOISE / 10),
  };
  const options = { tolerance: 10 * SQP_TOLERANCE, lookout };
  return { ...yield* sqp({ ...fine, precision: blurred }, end.sample, options), isMisled: true };
}

/**
 * A pair at the same x whose response the follower prefers, if one is easily found. Otherwise a
 * trap of the follower would pass for a minimum of the leader, and mislead the search. The response of
 * `anchor` is tried first.
 */
export function* challenge(
  view: LeaderView,
  pair: Pair,
  anchor = view.anchor,
): Task<Pair | undefined> {
  if (!view.context.uses("challenges")) return undefined;
  const { record, follower, traits, ties } = view;
  if (!anchor || !pair.outcome || !traits.hasTraps || responseGap(anchor, pair) < 1e-2) {
    return undefined;
  }
  const { x, response } = pair.outcome;
  const [other] = yield* follower.track(x, hintFrom(anchor));
  if (ties.overturns(other.sample, response.sample)) {
    return yield* view.pairAt(pair.u, [hintOf(other)]);
  }
  const isRecord = [anchor, record].every((best) => !best || beats(pair, best, 1e-6));
  if (!isRecord || traits.care >= Care.SURVEY) return undefined;
  const best = yield* follower.glance(x, response);
  if (!best.includes(response)) return yield* view.choose(pair.u, best);
  view.record = pair;
}
