import { PARTS } from "../../lib/adaptive/parts.ts";
import { Random } from "../../lib/numerics/random.ts";
import { Precision } from "../../lib/search/space/precision.ts";
import { Space } from "../../lib/search/space/space.ts";

export const settings = (seed = 1) => ({ random: new Random(seed), parts: PARTS });

/** A landscape that calls its functions at once, and counts the points. */
export function landscapeOf({ bounds, integers = [], objective, constraints = () => [] }) {
  const [low, high] = [0, 1].map((end) => bounds.map((pair) => pair[end]));
  const precision = new Precision(1e-6);
  const at = (point) =>
    precision.rate(point, {
      value: objective(point),
      constraints: constraints(point),
      equalities: [],
      violation: 0,
    });
  const landscape = {
    space: Space.of({ low, high, integers }, 1e20),
    precision,
    count: 0,
    at,
    *evaluate(points) {
      yield [];
      landscape.count += points.length;
      return points.map(at);
    },
  };
  return landscape;
}

export function run(task) {
  for (let step = task.next();; step = task.next()) if (step.done) return step.value;
}
