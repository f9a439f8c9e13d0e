// The leader's local and global searches.
import { type Task, together } from "../evaluation/request.ts";
import { distance } from "../numerics/vector.ts";
import {
  beats,
  bestOf,
  type Descend,
  type Lookout,
  type Precision,
  realGain,
} from "../search/landscape.ts";
import { Basins } from "../search/basins.ts";
import { latticeSearch } from "../search/lattice.ts";
import { polish, poll, pollPoints, textureAt } from "../search/polish.ts";
import { sqp } from "../search/sqp.ts";
import { survey } from "../search/survey.ts";
import { Care, hintOf } from "./follower_solver.ts";
import { indifferentPairs } from "./indifference.ts";
import { hintFrom, type LeaderView } from "./leader_view.ts";
import { type ModelDescent, modelSearch, type Region } from "./model_search.ts";
import { type Pair, responseGap } from "./pair.ts";
import { leaderPlan } from "./plans.ts";

const EXPLORING: Region = { radius: 0.3, least: 1e-4, misses: 14 };
/** The whole box first: on a linear problem the model then sees the global optimum. */
const FINISHING: Region = { radius: 1, least: 1e-7, misses: 60 };
const SQP_TOLERANCE = 1e-6;
const POLISH_TOLERANCE = 1e-8;
/** What the leader feels of the error in a minimum that is too flat for Newton's method. */
const FLAT_BOTTOM_NOISE = 3e-7;
const MAX_CHALLENGES = 3;
const MAX_FINISHES = 4;
const SAME_BRANCH = 0.05;
const INDIFFERENCES = 3;

/** A joint model needs a smooth follower that takes the leader's side and that we solve. */
function hasModel({ context: { shape }, follower }: LeaderView): boolean {
  return !shape.responds && !shape.pessimistic && !follower.search.rough;
}

function* relax(
  view: LeaderView,
  from: Pair,
  region: Region,
  lookout?: Lookout<Pair>,
): Task<ModelDescent> {
  const sample = from.fine ? from : yield* view.pairAt(from.u, hintFrom(from));
  const { leader, follower } = view.context.spaces;
  const canMove = leader.continuous.length > 0 || (view.hasTies && follower.continuous.length > 0);
  if (!sample.outcome || !canMove) return { sample };
  const end: ModelDescent | undefined = hasModel(view)
    ? yield* modelSearch(view, sample, region, lookout)
    : undefined;
  if (end && !end.isMisled) return end;
  const { fine, fine: { precision } } = view;
  if (!end) return yield* sqp(fine, sample, { tolerance: SQP_TOLERANCE, lookout });
  const blurred: Precision = {
    ...precision,
    noise: (value) => Math.max(precision.noise(value), FLAT_BOTTOM_NOISE),
    roughness: (value) => Math.max(precision.roughness(value), FLAT_BOTTOM_NOISE / 10),
  };
  const options = { tolerance: 1e-5, lookout };
  return { ...yield* sqp({ ...fine, precision: blurred }, end.sample, options), isMisled: true };
}

export function* descend(
  view: LeaderView,
  start: Pair,
  lookout?: Lookout<Pair>,
): Task<ModelDescent> {
  // Two pairs at one x may lie on different branches of the response.
  const onBranch: Lookout<Pair> = (here, ...signs) => {
    const known = lookout?.(here, ...signs);
    const hasBranches = view.follower.hasTraps || view.hasTies;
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

/**
 * A pair at the same x whose response the follower prefers, if one is easily found. Otherwise a
 * trap of the follower would pass for a minimum of the leader, and mislead the search.
 */
function* challenge(view: LeaderView, pair: Pair): Task<Pair | undefined> {
  const { anchor, follower } = view;
  if (!anchor || !pair.outcome || !follower.hasTraps || responseGap(anchor, pair) < 1e-2) {
    return undefined;
  }
  const { x, response } = pair.outcome;
  const [other] = yield* follower.track(x, hintFrom(anchor));
  if (follower.search.overturns(other.sample, response.sample)) {
    return yield* view.pairAt(pair.u, [hintOf(other)]);
  }
  if (follower.care >= Care.SURVEY || !view.claimsRecord(pair)) return undefined;
  const best = yield* follower.glance(x, response);
  if (!best.includes(response)) return yield* view.choose(pair.u, best);
  view.record = pair;
}

/** The ends of descents all over the leader's box. */
export function* explore(view: LeaderView, known: readonly ModelDescent[]): Task<ModelDescent[]> {
  const { spaces, effort, random } = view.context;
  const ends = yield* survey(
    view.coarse,
    (start, lookout) => descend(view, start, lookout),
    known,
    leaderPlan(spaces.leader, effort),
    random,
  );
  const indifferent = yield* indifferentPairs(view, Math.ceil(INDIFFERENCES * effort));
  const basins = new Basins<Pair>(view.fine.precision);
  basins.add(ends);
  const further = indifferent.map((pair) => descend(view, pair, basins.lookout));
  return [...ends, ...yield* together(further)];
}

/** Pairs at the same x whose responses lie elsewhere on its face, where the model may see no slope. */
function* pollFace(view: LeaderView, pair: Pair): Task<Pair[]> {
  if (!view.hasFaces || view.tilts) return [];
  const { spaces: { follower }, random } = view.context;
  const { u } = pair.outcome!.response.sample;
  const hints = pollPoints(u, follower.continuous, [0.3, 0.15, 0.15, 0.05], random);
  return yield* together(hints.map((hint) => view.pairAt(pair.u, [{ u: hint }])));
}

/**
 * Takes the end of a descent to full precision, without derivatives where they mislead. A stall
 * needs no such help if it `isConfirmed`: another descent has ended at the very same value.
 */
export function* finish(view: LeaderView, start: ModelDescent, isConfirmed: boolean): Task<Pair> {
  const { random } = view.context;
  const { fine } = view;
  let best = start.sample;
  if (hasModel(view) && best.outcome?.response.isLevel !== true) {
    best = yield* view.pairAt(best.u, hintFrom(best));
  }
  for (let round = 0; round < MAX_FINISHES; round++) {
    const from = best;
    // On a kink the gradient is of neither side, so a search that starts there would stall.
    const end: ModelDescent = round === 0 && start.isOnKink
      ? { sample: from }
      : yield* relax(view, from, FINISHING);
    best = from.fine ? bestOf([end.sample, from]) : end.sample;
    const { anchor } = view;
    const isRepeat = anchor && start.sample !== anchor && distance(best.u, anchor.u) < 1e-2 &&
      best.feasible && !beats(best, anchor, 0) && !beats(start.sample, anchor, 0);
    if (!best.outcome || isRepeat) break;
    const gain = realGain(fine.precision, best);
    const polled = bestOf([yield* poll(fine, best, random), ...yield* pollFace(view, best)]);
    const isRough = end.stalled || end.isMisled ||
      (!hasModel(view) && (yield* textureAt(fine, best, random)) !== "smooth");
    if (beats(polled, best, gain) && (round === 0 || polled.u === best.u)) {
      best = polled;
      continue;
    }
    const isUnchanged = isConfirmed && !beats(best, start.sample, 10 * gain);
    if ((!isRough || isUnchanged) && !beats(polled, best, gain)) break;
    view.tilts ||= view.hasFaces;
    best = yield* polish(fine, polled, POLISH_TOLERANCE, random);
    if (distance(best.u, polled.u) < 1e-2) break;
  }
  return best;
}
