// How widely each global search looks, by dimension and effort.
import type { Plan } from "../search/global/multistart.ts";
import type { Context } from "./context.ts";
import type { FollowerKind } from "./kinds/kind.ts";

/** With more variables than this, a descent's arithmetic is dear, and fewer have to agree. */
const LARGE = 50;
/** A leader with no more settings than this tries them all. */
const ENUMERABLE = 300;

/** Every solve tries all settings of a follower that has no more than this. */
export const ALWAYS_ENUMERATED = 64;

/** `share` is 1 for a verification, less for the search within a solve, and 0 for none. */
export function followerPlan(
  { spaces: { follower: { size } }, effort }: Context,
  share: number,
): Plan {
  const breadth = share * effort;
  const scaled = (count: number, least = 0) =>
    breadth > 0 ? Math.max(least, Math.round(count * breadth)) : 0;
  return {
    enumerable: Math.max(ALWAYS_ENUMERATED, 10_000 * breadth),
    samples: scaled(Math.min(100, 20 + 10 * size), 5),
    leastStarts: scaled(size > LARGE ? 3 : 5, 2),
    mostStarts: scaled(14, 2),
    breadthOnEqualities: 1,
    abreast: Infinity,
    scanPoints: share >= 0.25 ? Math.max(6, scaled(size <= 2 ? 24 : 10)) : 0,
    jumpScanPoints: 0,
    edgeBisections: share >= 1 ? 20 : 0,
    alwaysScans: share >= 1 || size <= 2,
    outsideStarts: share >= 1 ? scaled(5) : 0,
    hops: scaled(6),
  };
}

export function leaderPlan(
  { spaces, effort, shape, budget, batch }: Context,
  { patience, verification }: FollowerKind,
): Plan {
  const { size } = spaces.leader;
  const scaled = (count: number, least = 1) => Math.max(least, Math.round(count * effort));
  return {
    enumerable: scaled(ENUMERABLE, 64),
    samples: scaled(size <= 3 ? 20 : 10, 5),
    leastStarts: scaled(size > LARGE ? 2 : 4, 2),
    mostStarts: scaled(10, 2),
    breadthOnEqualities: 3,
    // Where a verification may overturn responses, each descent should know the outcome of the last.
    abreast: shape.responds || verification.dueShare > 0 ? batch : Infinity,
    scanPoints: scaled(size === 1 ? 8 : 4, 3),
    jumpScanPoints: shape.responds ? scaled(16, 4) : 0,
    alwaysScans: size <= 3 || effort > 1,
    outsideStarts: 0,
    hops: scaled(shape.responds ? 4 : 6),
    work: () => budget.used.follower / (effort * patience),
  };
}

/** Over a searched follower, a joint model does more with continuous variables than their values could. */
export function modelPays({ shape, spaces: { leader }, batch }: Context): boolean {
  if (!shape.responds) return leader.count > ENUMERABLE;
  return leader.integers.length > 0 || batch > 1 || leader.size <= LARGE;
}

/** The solves without a notable gain after which the model hands over. Descents do less for whole numbers. */
export function modelPatience(
  { spaces: { leader: { size, integers } }, effort, batch }: Context,
): number {
  return effort * (integers.length > 0 ? 20 * (size + 5) : 15 * (size + 2)) + 4 * batch;
}
