// The leader's local and global searches.
import { type Task, together } from "../evaluation/request.ts";
import { distance } from "../numerics/vector.ts";
import { beats, bestOf, type Descend, type Lookout, realGain } from "../search/landscape.ts";
import { latticeSearch } from "../search/lattice.ts";
import { isRoughAt, polish, poll } from "../search/polish.ts";
import { sqp } from "../search/sqp.ts";
import { survey } from "../search/survey.ts";
import { indifferentPairs } from "./indifference.ts";
import { hintFrom, type LeaderView } from "./leader_view.ts";
import { type ModelDescent, modelSearch, type Region } from "./model_search.ts";
import { type Pair, responseGap } from "./pair.ts";
import { leaderPlan } from "./plans.ts";

const EXPLORING: Region = { radius: 0.3, least: 1e-4 };
/** The whole box first: on a linear problem the model then sees the global optimum. */
const FINISHING: Region = { radius: 1, least: 1e-7 };
const SQP_TOLERANCE = 1e-6;
const POLISH_TOLERANCE = 1e-8;
const MAX_FINISHES = 4;
const SAME_BRANCH = 0.05;
const INDIFFERENCES = 3;

/** A joint model needs a smooth follower that takes the leader's side and that we solve. */
function hasModel({ context: { shape }, follower }: LeaderView): boolean {
  return !shape.responds && !shape.pessimistic && !follower.search.rough;
}

function* relax(
  view: LeaderView,
  start: ModelDescent,
  region: Region,
  lookout?: Lookout<Pair>,
): Task<ModelDescent> {
  const from = start.sample;
  const sample = from.fine ? from : yield* view.pairAt(from.u, hintFrom(from));
  const { leader, follower } = view.context.spaces;
  const canMove = leader.continuous.length > 0 || (view.hasTies && follower.continuous.length > 0);
  if (!sample.outcome || !canMove) return { sample };
  if (hasModel(view)) return yield* modelSearch(view, { ...start, sample }, region, lookout);
  return yield* sqp(view.fine, sample, { tolerance: SQP_TOLERANCE, lookout });
}

export function descend(
  view: LeaderView,
  start: Pair,
  lookout?: Lookout<Pair>,
): Task<ModelDescent> {
  // Two pairs at one x may lie on different branches of the response.
  const onBranch: Lookout<Pair> = (here, expected) => {
    const known = lookout?.(here, expected);
    return known && responseGap(known.sample, here) < SAME_BRANCH ? known : undefined;
  };
  const relaxFrom: Descend<Pair> = (sample, watch) => relax(view, { sample }, EXPLORING, watch);
  return latticeSearch(view.fine, start, relaxFrom, view.context.random, onBranch);
}

/** The ends of descents all over the leader's box. */
export function* explore(view: LeaderView, known: Pair | undefined): Task<ModelDescent[]> {
  const { spaces, effort, random } = view.context;
  const ends = yield* survey(
    view.coarse,
    (start, lookout) => descend(view, start, lookout),
    known ? [{ sample: known }] : [],
    leaderPlan(spaces.leader, effort),
    random,
  );
  const indifferent = yield* indifferentPairs(view, Math.ceil(INDIFFERENCES * effort));
  return [...ends, ...yield* together(indifferent.map((pair) => descend(view, pair)))];
}

/** Takes the end of a descent to full precision, without derivatives where they mislead. */
export function* finish(view: LeaderView, start: ModelDescent): Task<Pair> {
  const { random } = view.context;
  const { fine } = view;
  let best = start.sample;
  for (let round = 0; round < MAX_FINISHES; round++) {
    const from = best;
    const end = yield* relax(view, round === 0 ? start : { sample: from }, FINISHING);
    best = from.fine ? bestOf([end.sample, from]) : end.sample;
    if (!best.outcome) break;
    const gain = realGain(fine.precision, best);
    const polled = yield* poll(fine, best, random);
    const isRough = end.stalled || (!hasModel(view) && (yield* isRoughAt(fine, best, random)));
    if (beats(polled, best, gain) && round === 0) {
      best = polled;
      continue;
    }
    if (!isRough && !beats(polled, best, gain)) break;
    view.tilts ||= view.hasTies;
    best = yield* polish(fine, polled, POLISH_TOLERANCE, random);
    if (distance(best.u, polled.u) < 1e-2) break;
  }
  return best;
}
