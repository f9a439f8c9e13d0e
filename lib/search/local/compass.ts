// Compass search, with a step length for each axis and the pattern move of Hooke and Jeeves (Kolda,
// Lewis and Torczon, "Optimization by direct search", 2003). It needs no smoothness at all.
import type { Task } from "../../evaluation/request.ts";
import { axis, filled, minus, plus } from "../../numerics/vector.ts";
import { evaluateOne, type Landscape } from "../space/landscape.ts";
import { beats, bestOf, type Minimum, type Sample } from "../space/sample.ts";

const FIRST_STEP = 1e-3;
/** A cusp is still far from its value at the length where a smooth minimum has long been reached. */
const LAST_STEP = 1e-12;

/** With `pollsOnce`, a start that no first step improves is taken as a minimum. */
export function* compassSearch<S extends Sample>(
  landscape: Landscape<S>,
  start: Minimum<S>,
  pollsOnce = false,
): Task<Minimum<S>> {
  const { space, precision } = landscape;
  const size = space.continuous.length;
  const leastGain = precision.leastGain(start);
  const steps = filled(size, FIRST_STEP);
  let [here, isBlocked] = [start.sample, false];
  for (let sweep = 0; sweep < 100 && steps.some((step) => step > LAST_STEP); sweep++) {
    const [before, scale] = [here, space.scale(here.point)];
    const along = (k: number, length: number) =>
      space.moved(here.point, axis(size, k, length), scale);
    for (let k = 0; k < size; k++) {
      if (steps[k] <= LAST_STEP) continue;
      const sides = yield* landscape.evaluate([along(k, steps[k]), along(k, -steps[k])], here);
      let best = bestOf(sides);
      if (!beats(best, here, leastGain / 10)) {
        const isLevel = (side: S, share: number) => !beats(here, side, share * leastGain);
        if (steps[k] < 1e-7 && !sides.every((side) => isLevel(side, 1e4))) isBlocked = true;
        steps[k] = sides.every((side) =>
            isLevel(side, 1)
          ) || (steps[k] < 1e-8 && sides.some((side) => !side.feasible))
          ? 0
          : steps[k] / 6;
        continue;
      }
      const sign = best === sides[0] ? 1 : -1;
      while (beats(best, here, leastGain / 10)) {
        here = best;
        best = yield* evaluateOne(landscape, along(k, sign * (steps[k] *= 2)), here);
      }
      steps[k] /= 4;
    }
    if (pollsOnce && sweep === 0 && !beats(here, start.sample, 10 * leastGain)) return start;
    for (let factor = 1; size > 1 && here !== before; factor *= 2) {
      const point = space.clip(plus(here.point, minus(here.point, before.point), factor));
      const further = yield* evaluateOne(landscape, point, here);
      if (!beats(further, here, leastGain)) break;
      here = further;
    }
  }
  // A jump or a wall across the axes stops this search where a slanted step might not be stopped.
  return { sample: here, variation: start.variation, stalled: size > 1 && isBlocked };
}
