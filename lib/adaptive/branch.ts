// Follows one minimum of the follower as x moves, even a little past where a rival overtakes it.
import type { Task } from "../evaluation/request.ts";
import type { Vector } from "../numerics/vector.ts";
import { failed } from "../search/landscape.ts";
import type { Minimum } from "./follower_search.ts";
import { type Hint, hintOf } from "./follower_solver.ts";
import type { LeaderView } from "./leader_view.ts";
import type { Pair } from "./pair.ts";
import { closestRivals, regret, type Rival } from "./rivals.ts";

export interface Position {
  /** Where the followed minimum is not the follower's choice, its regret counts as a violation. */
  readonly pair: Pair;
  readonly rivals: readonly Rival[];
}

/** The follower's true choice at `u`, and the minimum that `hint` leads to if that is another. */
export function* followBranch(
  view: LeaderView,
  u: Vector,
  hint: Hint,
  rivals: readonly Rival[],
  tolerance: number,
  fallback?: Vector,
): Task<{ chosen: Position; followed?: Position }> {
  const { follower, follower: { search } } = view;
  const x = view.context.spaces.leader.toPoint(u);
  const hints = [hint, ...rivals.map(({ minimum }) => hintOf(minimum))];
  const { tracks: [own, ...moved], minima, best } = yield* follower.follow(
    x,
    hints,
    tolerance,
    fallback,
  );
  const known = rivals.map(({ name }, k) => ({ name, minimum: moved[k] }));
  const place = (pair: Pair): Position => ({
    pair,
    rivals: pair.outcome ? closestRivals(search, pair.outcome.response, known, minima) : [],
  });
  const chosen = place(yield* view.choose(u, best));
  if (!own.sample.feasible || best.some((end) => !search.areApart(end.sample, own.sample))) {
    return { chosen };
  }
  const [pair] = yield* view.score(u, [own], true);
  return failed(pair) ? { chosen } : { chosen, followed: withRegret(place(pair)) };
}

/** `position` with one more rival, if a descent from `hint` finds one at its x. */
export function* meetRival(
  view: LeaderView,
  position: Position,
  hint: Hint,
): Task<Position | undefined> {
  const { search } = view.follower;
  const { x, response } = position.pair.outcome!;
  const [minimum] = yield* view.follower.track(x, [hint]);
  const rivals = closestRivals(search, response, position.rivals, [minimum]);
  if (!rivals.some((rival) => rival.minimum === minimum)) return undefined;
  const met = { pair: position.pair, rivals };
  return search.ties([response, minimum]).includes(response) ? met : withRegret(met);
}

/** The position from which `rival` is followed instead. */
export function* crossTo(view: LeaderView, from: Position, rival: Rival): Task<Position> {
  const [pair] = yield* view.score(from.pair.u, [rival.minimum], true);
  const left: Minimum = from.pair.outcome!.response;
  const rivals = closestRivals(view.follower.search, rival.minimum, from.rivals, [left]);
  return failed(pair) ? from : withRegret({ pair, rivals });
}

function withRegret({ pair, rivals }: Position): Position {
  const regrets = rivals.map((rival) => regret(pair.outcome!.response, rival));
  const violation = Math.max(pair.violation, ...regrets);
  return { pair: { ...pair, violation, feasible: false }, rivals };
}
