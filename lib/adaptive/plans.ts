// How widely each global search looks, by dimension and effort.
import type { Plan } from "../search/global/multistart.ts";
import type { Context } from "./context.ts";

/** With more variables than this, a descent's arithmetic is dear, and fewer have to agree. */
const LARGE = 50;

/** `share` is 1 for a verification, less for the search within a solve, and 0 for none. */
export function followerPlan(
  { spaces: { follower: { size } }, effort }: Context,
  share: number,
): Plan {
  const breadth = share * effort;
  const scaled = (count: number, least = 0) =>
    breadth > 0 ? Math.max(least, Math.round(count * breadth)) : 0;
  return {
    enumerable: Math.max(64, 2500 * Math.sqrt(breadth)),
    samples: scaled(Math.min(100, 20 + 10 * size), 5),
    leastStarts: scaled(size > LARGE ? 3 : 5, 2),
    mostStarts: scaled(14, 2),
    scanPoints: share >= 0.25 ? Math.max(6, scaled(size <= 2 ? 24 : 10)) : 0,
    alwaysScans: share >= 1 || size <= 2,
    hops: scaled(6),
    evolutions: share >= 1 ? scaled(1, 1) : 0,
  };
}

/** `patience` is the follower evaluations that may pass without a notable gain. */
export function leaderPlan({ spaces, effort, shape, budget }: Context, patience: number): Plan {
  const { size } = spaces.leader;
  const scaled = (count: number, least = 1) => Math.max(least, Math.round(count * effort));
  return {
    enumerable: scaled(300, 64),
    samples: scaled(size <= 3 ? 20 : 10, 5),
    leastStarts: scaled(size > LARGE ? 2 : 4, 2),
    mostStarts: scaled(10, 2),
    scanPoints: scaled(size === 1 ? 8 : 4, 3),
    alwaysScans: size <= 3 || effort > 1,
    hops: scaled(shape.responds ? 4 : 6),
    evolutions: shape.responds && effort < 2 ? 0 : scaled(2),
    work: () => budget.used.follower / (effort * patience),
  };
}
