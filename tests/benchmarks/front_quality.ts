// How near a set of points comes to a known front.
import { separation } from "../../lib/adaptive/front/front.ts";
import type { Vector } from "../../lib/numerics/vector.ts";

/** The true front is thinned to points this far apart, so that its steep parts count by their length. */
const REFERENCE_SPACING: Record<number, number> = { 2: 0.002, 3: 0.02, 4: 0.05 };

/** The inverted generational distance: the mean distance from the true front to the nearest point, in the front's ranges. */
export function scaledIgd(truth: readonly Vector[]): (points: readonly Vector[]) => number {
  const ranges = truth[0].map((_, k) =>
    Math.max(...truth.map((point) => point[k])) - Math.min(...truth.map((point) => point[k]))
  );
  const reference: Vector[] = [];
  for (const point of truth) {
    if (
      reference.every((other) =>
        separation(point, other, ranges) >= REFERENCE_SPACING[point.length]
      )
    ) reference.push(point);
  }
  return (points) =>
    reference.reduce(
      (sum, target) => sum + Math.min(...points.map((point) => separation(point, target, ranges))),
      0,
    ) / reference.length;
}
