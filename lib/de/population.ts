import { type Box, doubles, sampleInto } from "../numerics/box.ts";
import type { Random } from "../numerics/random.ts";
import { isNoWorse } from "./selection.ts";

/** Points with their scores, in buffers that last for a whole run. */
export class Population {
  readonly points: number[][] = [];
  readonly values: Float64Array;
  readonly violations: Float64Array;

  constructor(size: number, dimension: number) {
    for (let i = 0; i < size; i++) this.points.push(doubles(dimension));
    this.values = new Float64Array(size);
    this.violations = new Float64Array(size);
  }

  sample(box: Box, random: Random): void {
    for (const point of this.points) sampleInto(point, box, random);
  }

  /** The index of the best member by Deb's rules; the first of equals. */
  best(): number {
    const { values, violations } = this;
    let best = 0;
    for (let i = 1; i < values.length; i++) {
      if (!isNoWorse(values[best], violations[best], values[i], violations[i])) best = i;
    }
    return best;
  }

  /** Replaces member `i` by trial `i` if that is no worse, and says whether it did. */
  challenge(trials: Population, i: number): boolean {
    const { points, values, violations } = this;
    const value = trials.values[i];
    const violation = trials.violations[i];
    if (!isNoWorse(value, violation, values[i], violations[i])) return false;
    const loser = points[i];
    points[i] = trials.points[i];
    trials.points[i] = loser;
    values[i] = value;
    violations[i] = violation;
    return true;
  }
}
