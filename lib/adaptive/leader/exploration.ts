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
/** A constraint this close to its limit may hold a minimum back. */
const HELD = 1e-3;

/** The ends of descents all over the leader's box, `known` among them. */
export function* explore(view: LeaderView, known: readonly Descent<Pair>[]): Task<Descent<Pair>[]> {
  const { context, context: { effort, random } } = view;
  const ends = yield* survey(
    view.coarse,
    (start, lookout) => descend(view, start, lookout),
    known,
    leaderPlan(context),
    random,
  );
  const count = context.uses("indifference") ? Math.ceil(INDIFFERENCES * effort) : 0;
  const starts = [...yield* indifferentPairs(view, count), ...yield* acrossGap(view, ends)];
  return [...ends, ...yield* descendFromAll(view, starts, ends)];
}

/** A start beyond the constraint that holds the best end, if there are several minima. */
function* acrossGap(view: LeaderView, ends: readonly Descent<Pair>[]): Task<Pair[]> {
  const basins = new Basins<Pair>(view.fine.precision);
  basins.add(ends);
  const isHeld = basins.best?.outcome?.leader.constraints.some((value) => value > -HELD);
  if (!isHeld || basins.groups().length < 4 || !view.context.uses("gap crossing")) return [];
  return [yield* descendUnbound(view.fine, basins.best!, 1e-3)];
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
