import { type Box, doubles, sampleInto } from "../numerics/box.ts";
import type { Random } from "../numerics/random.ts";
import { isNoWorse } from "./selection.ts";

/** Points with their scores, in buffers that last for a whole run. */
export class Population {
  readonly points: number[][] = [];
  readonly values: Float64Array;
  readonly violations: Float64Array;
  readonly #winners: Int32Array;

  constructor(size: number, dimension: number) {
    for (let i = 0; i < size; i++) this.points.push(doubles(dimension));
    this.values = new Float64Array(size);
    this.violations = new Float64Array(size);
    this.#winners = new Int32Array(size);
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
    const wins = isNoWorse(
      trials.values[i],
      trials.violations[i],
      this.values[i],
      this.violations[i],
    );
    if (wins) this.#replace(trials, i);
    return wins;
  }

  /** `challenge` for every member. Who wins cannot be foreseen, so winners are picked by index and not by a branch. */
  challengeAll(trials: Population): void {
    const { points, values, violations } = this;
    const winners = this.#winners;
    let count = 0;
    for (let i = 0; i < points.length; i++) {
      winners[count] = i;
      count += violations[i] + trials.violations[i] === 0
        ? Number(trials.values[i] <= values[i])
        : Number(trials.violations[i] <= violations[i]);
    }
    for (let k = 0; k < count; k++) this.#replace(trials, winners[k]);
  }

  #replace(trials: Population, i: number): void {
    const loser = this.points[i];
    this.points[i] = trials.points[i];
    trials.points[i] = loser;
    this.values[i] = trials.values[i];
    this.violations[i] = trials.violations[i];
  }
}
