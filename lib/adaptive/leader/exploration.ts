// The leader's global search.
import { type Task, together } from "../../evaluation/request.ts";
import type { Vector } from "../../numerics/vector.ts";
import { Basins } from "../../search/basins.ts";
import type { Descend, Descent } from "../../search/landscape.ts";
import { type Adviser, survey } from "../../search/survey.ts";
import { descendUnbound } from "../../search/unbound.ts";
import { leaderPlan } from "../plans.ts";
import { descend } from "./descent.ts";
import { indifferentPairs } from "./indifference.ts";
import type { Pair } from "./pair.ts";
import type { LeaderView } from "./view.ts";

const INDIFFERENCES = 3;
/** Descents that find a new minimum less often than this have charted the landscape. */
const UNSEEN_SHARE = 0.3;
/** Evolution takes hundreds of solves, and is left out where each costs more evaluations than this. */
const DEAR_SOLVE = 60;

/** The ends of descents all over the leader's box, `known` among them. */
export function* explore(view: LeaderView, known: readonly Descent<Pair>[]): Task<Descent<Pair>[]> {
  const { context, context: { effort, random, prober } } = view;
  let solveCost: number | undefined;
  function* evaluate(points: readonly Vector[], near?: Pair): Task<Pair[]> {
    const before = prober.followerCalls;
    const pairs = yield* view.coarse.evaluate(points, near);
    solveCost ??= (prober.followerCalls - before) / points.length;
    return pairs;
  }
  const adviser: Adviser<Pair> = {
    suggest: (best) => acrossGap(view, best),
    isEnough: ({ best, unseenShare }) =>
      best!.feasible &&
      (unseenShare < UNSEEN_SHARE / effort || solveCost! > DEAR_SOLVE * effort ** 2),
  };
  const descendFrom: Descend<Pair> = (start, lookout) => descend(view, start, lookout);
  const ends = yield* survey(
    { ...view.coarse, evaluate },
    descendFrom,
    known,
    leaderPlan(context),
    random,
    adviser,
  );
  const count = context.uses("indifference") ? Math.ceil(INDIFFERENCES * effort) : 0;
  return [...ends, ...yield* descendFromAll(view, yield* indifferentPairs(view, count), ends)];
}

/** A start beyond any constraint of the leader's that holds `best` back. */
function* acrossGap(view: LeaderView, best: Pair): Task<Pair[]> {
  if (!best.outcome?.leader.constraints.length || !view.context.uses("gap crossing")) return [];
  return [yield* descendUnbound(view.fine, best, 1e-3)];
}

/** Descents from `starts`, which end early at any of the `known` ends. */
export function descendFromAll(
  view: LeaderView,
  starts: readonly Pair[],
  known: readonly Descent<Pair>[],
): Task<Descent<Pair>[]> {
  const basins = new Basins<Pair>(view.fine.precision);
  basins.add(known);
  return together(starts.map((pair) => descend(view, pair, basins.lookout)));
}
