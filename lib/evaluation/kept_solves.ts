// A result is plain data, so the solves behind it are kept beside it, for as long as it lives.
import type { PaidSolve } from "./run.ts";

/** The first and the latest solves are kept: this many of each, and at most this many numbers in all. */
const MOST = { solves: 250, numbers: 2e6 };

export const KEPT_SOLVES = new WeakMap<object, readonly PaidSolve[]>();

/** The first solves lie far apart, and the latest near the answer. */
export function keep(solves: PaidSolve[], solve: PaidSolve): void {
  const most = Math.min(MOST.solves, Math.ceil(MOST.numbers / 2 / (solve.y?.length || 1)));
  if (solves.push(solve) > 2 * most) solves.splice(most, 1);
}
