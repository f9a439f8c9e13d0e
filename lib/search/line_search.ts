import type { Task } from "../evaluation/request.ts";
import { clamp } from "../numerics/box.ts";
import { maxNorm, type Vector } from "../numerics/vector.ts";
import { failed, type Landscape, moved, type Sample } from "./landscape.ts";

const MAX_BACKTRACKS = 8;
/** A gain this far above the prediction shows that the model is too stiff. */
const TOO_STIFF = 1.15;

export interface Line<S> {
  start: S;
  /** Over the continuous coordinates. */
  direction: Vector;
  merit: (sample: S) => number;
  /** The fall of merit that the model predicts for the whole step. */
  predicted: number;
  /** A rise of merit this small may be noise, and does not reject the whole step. */
  slack: number;
  /** Steps shorter than this are not worth an evaluation. */
  shortest: number;
  /** Another direction to try when the whole step, which gave `trial`, fails. */
  correct: (trial: S) => Vector | undefined;
}

/** A point of lower merit along the line, with the share of the step taken, if there is one. */
export function* lineSearch<S extends Sample>(
  landscape: Landscape<S>,
  { start, direction, merit, predicted, slack, shortest, correct }: Line<S>,
): Task<{ sample: S; share: number } | undefined> {
  function* at(step: Vector, share: number): Task<S> {
    const u = moved(start.u, landscape.space.continuous, step, share);
    return (yield* landscape.evaluate([u], start))[0];
  }
  const gainAt = (sample: S) => failed(sample) ? -Infinity : merit(start) - merit(sample);
  const length = maxNorm(direction);
  let sample = yield* at(direction, 1);
  if (gainAt(sample) >= 1e-4 * predicted - slack) {
    let share = 1;
    if (gainAt(sample) <= TOO_STIFF * predicted + slack) return { sample, share };
    for (; share * length < 0.5; share *= 3) {
      const further = yield* at(direction, 3 * share);
      if (gainAt(further) <= gainAt(sample) + slack) break;
      sample = further;
    }
    return { sample, share };
  }
  const corrected = failed(sample) ? undefined : correct(sample);
  if (corrected) {
    const second = yield* at(corrected, 1);
    if (gainAt(second) >= 1e-4 * predicted - slack) return { sample: second, share: 1 };
  }
  for (let share = 1, tries = 0; tries < MAX_BACKTRACKS; tries++) {
    // The least of the parabola through the two ends, with the predicted slope at the start.
    const fall = 2 * predicted * share;
    share *= failed(sample) ? 0.4 : clamp(fall / (2 * (fall - gainAt(sample))), 0.1, 0.5);
    if (!(share * length >= shortest) || predicted * share < slack / 4) return undefined;
    sample = yield* at(direction, share);
    if (gainAt(sample) > 1e-4 * predicted * share) return { sample, share };
  }
}
