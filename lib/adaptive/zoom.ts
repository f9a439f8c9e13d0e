// Bounds of a million that stand for "no bounds" leave the answer in a speck of the box, finer than
// finite differences resolve. Such a speck is searched again as a box of its own.
import type { Shape } from "../evaluation/run.ts";
import type { Box } from "../numerics/box.ts";
import type { Point } from "../problem.ts";
import type { Outcome } from "./leader/pair.ts";

/** A range is narrowed by this factor at most, and to no less than `MARGIN` times the variable. */
const NARROWING = 1e-4;
const MARGIN = 10;

/** Narrower boxes around `outcome`, if the present ones are too wide to place it exactly. */
export function zoomedShape(shape: Shape, outcome: Outcome): Shape | undefined {
  const leader = narrowed(shape.leader, outcome.x);
  const follower = narrowed(shape.follower, outcome.y);
  if (!leader && !follower) return undefined;
  return { ...shape, leader: leader ?? shape.leader, follower: follower ?? shape.follower };
}

function narrowed({ low, high, integers }: Box, centre: Point): Box | undefined {
  const reaches = centre.map((value, j) => {
    const [width, least] = [high[j] - low[j], MARGIN * Math.max(1, Math.abs(value))];
    const isWide = width > 100 * least && !integers.includes(j);
    return isWide ? Math.max(NARROWING * width, least) : Infinity;
  });
  if (reaches.every((reach) => reach === Infinity)) return undefined;
  return {
    low: low.map((end, j) => Math.max(end, centre[j] - reaches[j])),
    high: high.map((end, j) => Math.min(end, centre[j] + reaches[j])),
    integers,
  };
}
