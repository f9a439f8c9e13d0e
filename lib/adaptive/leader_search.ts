// The leader's local and global searches.
import type { Task } from "../evaluation/request.ts";
import { distance } from "../numerics/vector.ts";
import { beats, bestOf, type Descent, realGain } from "../search/landscape.ts";
import { latticeSearch } from "../search/lattice.ts";
import { isRoughAt, polish, poll } from "../search/polish.ts";
import { sqp } from "../search/sqp.ts";
import { survey } from "../search/survey.ts";
import { hintFrom, type LeaderView } from "./leader_view.ts";
import { modelSearch, type Region } from "./model_search.ts";
import type { Pair } from "./pair.ts";
import { leaderPlan } from "./plans.ts";

const EXPLORING: Region = { radius: 0.3, least: 1e-4 };
/** The whole box first: on a linear problem the model then sees the global optimum. */
const FINISHING: Region = { radius: 1, least: 1e-7 };
const SQP_TOLERANCE = 1e-6;
const POLISH_TOLERANCE = 1e-8;
const MAX_FINISHES = 4;

/** A joint model needs a smooth follower that takes the leader's side and that we solve. */
function hasModel({ context: { shape }, follower }: LeaderView): boolean {
  return !shape.responds && !shape.pessimistic && !follower.search.rough;
}

function* relax(view: LeaderView, start: Pair, region: Region): Task<Descent<Pair>> {
  const sample = start.fine ? start : yield* view.pairAt(start.u, hintFrom(start));
  const { leader, follower } = view.context.spaces;
  const canMove = leader.continuous.length > 0 || (view.hasTies && follower.continuous.length > 0);
  if (!sample.outcome || !canMove) return { sample };
  if (hasModel(view)) return yield* modelSearch(view, sample, region);
  return yield* sqp(view.fine, sample, SQP_TOLERANCE);
}

export function descend(view: LeaderView, start: Pair): Task<Descent<Pair>> {
  return latticeSearch(
    view.fine,
    start,
    (from) => relax(view, from, EXPLORING),
    view.context.random,
  );
}

/** The ends of descents all over the leader's box, best first. */
export function explore(view: LeaderView, known: Pair | undefined): Task<Descent<Pair>[]> {
  const { spaces, effort, random } = view.context;
  const plan = leaderPlan(spaces.leader, effort);
  return survey(
    view.coarse,
    (start) => descend(view, start),
    known ? [{ sample: known }] : [],
    plan,
    random,
  );
}

/** Takes the end of a descent to full precision, without derivatives where they mislead. */
export function* finish(view: LeaderView, start: Pair): Task<Pair> {
  const { random } = view.context;
  const { fine } = view;
  let best = start;
  for (let round = 0; round < MAX_FINISHES; round++) {
    const from = best;
    const end = yield* relax(view, from, FINISHING);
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
