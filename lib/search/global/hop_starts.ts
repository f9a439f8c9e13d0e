// Where basin hopping goes next, as the minima so far suggest.
import type { Random } from "../../numerics/random.ts";
import { bowlBottom } from "../../numerics/trend.ts";
import { minus, plus, type Vector } from "../../numerics/vector.ts";
import type { Sample } from "../space/sample.ts";
import type { Space } from "../space/space.ts";

/** `minima` are best first. The bottom of their trend is given once, and added to `tried`. */
export function hopStarts(
  space: Space,
  minima: readonly Sample[],
  tried: Vector[],
  random: Random,
): Vector[] {
  const points = minima.map(({ point }) => point);
  const bottom = trendBottom(space, minima);
  if (bottom && ![...tried, ...points].some((point) => space.areNear(point, bottom, 0.02))) {
    tried.push(bottom);
    return [bottom];
  }
  const known = points.slice(0, 8);
  const [best, scale] = [known[0], space.scale(known[0])];
  const spacing = Math.min(0.3, ...known.slice(1).map((point) => space.distance(point, best)));
  const pick = () => known[random.below(known.length)];
  const shaken = () =>
    best.map((value, j) => value + spacing * scale[j] * random.normal() * random.uniform());
  // Minima often repeat at a regular spacing, which the differences of known ones show.
  const shifted = (from: Vector) => plus(best, minus(from, pick()));
  return Array.from(
    { length: 4 + space.size },
    (_, i) => space.clip(i % 2 === 1 ? shaken() : shifted(i % 4 === 0 ? best : pick())),
  )
    .filter((point) => known.every((other) => !space.areNear(point, other, spacing / 3)));
}

/** Minima often lie in a funnel. This is the bottom of a bowl through the best of them. */
function trendBottom(space: Space, minima: readonly Sample[]): Vector | undefined {
  const fitted = minima.filter((sample) => sample.feasible).slice(0, 3 * space.size + 3);
  if (fitted.length < space.size + 3 || space.integers.length > 0) return undefined;
  const [{ point: best }] = fitted;
  const scale = space.scale(best);
  const step = bowlBottom(
    fitted.map(({ point }) => space.continuous.map((j) => (point[j] - best[j]) / scale[j])),
    fitted.map(({ value }) => value),
  );
  return step && space.moved(best, step, scale);
}
