import type { Task } from "../evaluation/request.ts";
import { failed, type Landscape, type Sample } from "./landscape.ts";
import { sqp } from "./sqp.ts";

/**
 * Where a descent that ignores the constraints ends. A constraint that holds a minimum back may only
 * border a gap in the feasible set, and this end may lie beyond it.
 */
export function* descendUnbound<S extends Sample>(
  landscape: Landscape<S>,
  start: S,
  tolerance: number,
): Task<S> {
  const unbound = (sample: S) => ({
    ...sample,
    ...!failed(sample) && { constraints: [], equalities: [], violation: 0, feasible: true },
    original: sample,
  });
  const free: Landscape<Sample & { original: S }> = {
    ...landscape,
    evaluate: function* (points, near) {
      return (yield* landscape.evaluate(points, near?.original)).map(unbound);
    },
  };
  return (yield* sqp(free, unbound(start), { tolerance })).sample.original;
}
