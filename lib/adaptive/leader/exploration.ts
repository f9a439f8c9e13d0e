// The leader's global search.
import { type Task, together } from "../../evaluation/request.ts";
import { Basins } from "../../search/basins.ts";
import type { Descent } from "../../search/landscape.ts";
import { survey } from "../../search/survey.ts";
import { descendUnbound } from "../../search/unbound.ts";
import { leaderPlan } from "../plans.ts";
import { descend } from "./descent.ts";
import { indifferentPairs } from "./indifference.ts";
import type { Pair } from "./pair.ts";
import type { LeaderView } from "./view.ts";

const INDIFFERENCES = 3;

/** The ends of descents all over the leader's box, `known` among them. */
export function* explore(view: LeaderView, known: readonly Descent<Pair>[]): Task<Descent<Pair>[]> {
  const { context, context: { effort, random } } = view;
  const ends = yield* survey(
    view.coarse,
    (start, lookout) => descend(view, start, lookout),
    known,
    leaderPlan(context),
    random,
    (best) => acrossGap(view, best),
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
