// What counts as equal, and as feasible, for one level's numbers.
import type { Score } from "../../evaluation/request.ts";
import type { Vector } from "../../numerics/vector.ts";
import type { Minimum, Sample } from "./sample.ts";
import { FEASIBILITY, LARGEST_TIE, TIE } from "./tolerances.ts";

type Rows = Pick<Score, "constraints" | "equalities">;

export class Precision {
  /** The size of the objective where its noise was last estimated. */
  estimatedAt?: number;
  /** The noise of the constraints, then of the equalities. */
  rowNoise: Vector = [];
  #relativeNoise = Number.EPSILON;
  #leastNoise = 0;
  /** How much each row changes over one unit of scale, where that was last measured. */
  #rowSlopes: Vector = [];

  constructor(readonly equalityTolerance: number) {}

  /** For a landscape that is known to have no noise. */
  static exact(equalityTolerance: number): Precision {
    return new Precision(equalityTolerance).copy();
  }

  /** For a landscape with this noise, but rows of its own. */
  copy(): Precision {
    const copy = new Precision(this.equalityTolerance);
    [copy.estimatedAt, copy.#relativeNoise, copy.#leastNoise] = [
      0,
      this.#relativeNoise,
      this.#leastNoise,
    ];
    return copy;
  }

  get isNoisy(): boolean {
    return this.#leastNoise > 0;
  }

  noise(value: number): number {
    return Math.max(this.#relativeNoise * Math.abs(value), this.#leastNoise);
  }

  /** Rounding to some digits fades with the value, and other noise does not. Two estimates tell. */
  setNoise([noise, ...rowNoise]: Vector, value: number): void {
    this.estimatedAt = Math.abs(value);
    this.rowNoise = rowNoise;
    if (!(noise > 0)) return;
    const relative = Math.min(noise / Math.abs(value), this.isNoisy ? this.#relativeNoise : 1e-3);
    [this.#relativeNoise, this.#leastNoise] = [relative, noise];
  }

  setRowSlopes(slopes: Vector): void {
    this.#rowSlopes = slopes;
  }

  /** Values this close to that of `minimum` are as good. */
  tie({ sample: { value }, variation = 0 }: Minimum): number {
    const size = value < Infinity ? Math.abs(value) : 0;
    return Math.min(TIE * variation, LARGEST_TIE + 1e-12 * size) + 8 * Number.EPSILON * size;
  }

  /** A gain on `minimum` that is neither a tie nor noise. */
  leastGain(minimum: Minimum): number {
    const { value } = minimum.sample;
    return this.tie(minimum) + 4 * this.noise(value < Infinity ? value : 0) + Number.MIN_VALUE;
  }

  /** The one test behind a result's `feasible`, in the user's units. */
  isFeasible({ constraints, equalities }: Rows): boolean {
    return constraints.every((g) => g <= FEASIBILITY) &&
      equalities.every((h) => Math.abs(h) <= this.equalityTolerance);
  }

  /** The searches' test. It is stricter, so that no level gains from the tolerance or from small units. */
  holds({ constraints, equalities }: Rows): boolean {
    for (let i = 0; i < constraints.length; i++) {
      if (constraints[i] > 0 && constraints[i] > this.allowedMiss(i, false)) return false;
    }
    return equalities.every((h, i) =>
      Math.abs(h) <= this.allowedMiss(constraints.length + i, true)
    );
  }

  allowedMiss(row: number, isEquality: boolean): number {
    const { equalityTolerance: tolerance } = this;
    // A tolerance that the user has raised is meant to be used.
    if (isEquality && tolerance > FEASIBILITY) return tolerance;
    return this.#slack(row, isEquality ? tolerance : FEASIBILITY);
  }

  #slack(row: number, most: number): number {
    const slope = this.#rowSlopes[row] || 1;
    return Math.min(
      most,
      Math.max(Math.min(TIE * slope, LARGEST_TIE), 4 * (this.rowNoise[row] ?? 0)),
    );
  }

  rate(point: Vector, score: Score): Sample & { score: Score } {
    const { value, violation, constraints, equalities } = score;
    const feasible = value < Infinity && this.holds({ constraints, equalities });
    let misses = violation;
    if (!feasible && violation < Infinity) {
      misses = 0;
      for (const g of constraints) misses += Math.max(0, g);
      for (const h of equalities) misses += Math.abs(h);
      // An objective that fails where every row holds leaves nothing to mend.
      if (misses === 0) misses = Infinity;
    }
    return { point, value, constraints, equalities, violation: misses, feasible, score };
  }
}
