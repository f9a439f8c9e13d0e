import { bfgsUpdate } from "./bfgs.ts";
import { clamp } from "./box.ts";
import { diagonal, type Matrix, times } from "./matrix.ts";
import { dot, norm, scaled, type Vector } from "./vector.ts";

/** A coordinate's own curvature is believed within these multiples of the mean. */
const LEAST_SHARE = 1e-4;
const MOST_SHARE = 100;
/** A coordinate that takes less than this share of the squared steps has not shown its curvature. */
const UNSEEN = 1e-8;
/** The weight of a step in the diagonal, beside that of the next. */
const FADING = 0.5;

/**
 * A Hessian from steps and the changes of gradient over them. It is rebuilt each time, by BFGS
 * updates of a diagonal fitted to the same steps: plain BFGS takes many steps to unlearn a first
 * guess that is too stiff in some coordinates.
 */
export class SecantMemory {
  #pairs: { step: Vector; change: Vector }[] = [];

  constructor(readonly capacity: number) {}

  get isEmpty(): boolean {
    return this.#pairs.length === 0;
  }

  add(step: Vector, change: Vector): void {
    const length = norm(step);
    if (!(length > 0) || !Number.isFinite(norm(change))) return;
    const pair = { step: scaled(step, 1 / length), change: scaled(change, 1 / length) };
    this.#pairs = [...this.#pairs, pair].slice(-this.capacity);
  }

  copy(): SecantMemory {
    const copy = new SecantMemory(this.capacity);
    copy.#pairs = this.#pairs;
    return copy;
  }

  /** Positive semidefinite, but for rounding. `guess` is the diagonal before any step, and gives its shape afterwards. */
  hessian(guess: Vector): Matrix {
    const pairs = this.#pairs;
    const sum = (term: (step: Vector, change: Vector) => number) =>
      pairs.reduce((total, { step, change }) => FADING * total + term(step, change), 0);
    const guessed = sum((step) => dot(step, step.map((entry, k) => entry * guess[k])));
    const level = pairs.length === 0 ? 1 : Math.max(sum(dot) / guessed, 1e-3);
    const entries = guess.map((entry, k) => {
      const seen = sum((step) => step[k] ** 2);
      const own = sum((step, change) => step[k] * change[k]) / seen;
      const mean = level * entry;
      return seen > UNSEEN && own > 0 ? clamp(own, LEAST_SHARE * mean, MOST_SHARE * mean) : mean;
    });
    return pairs.reduce<Matrix>(
      // A damped update by negative curvature would stiffen other directions.
      (hessian, { step, change }) =>
        bfgsUpdate(
          hessian,
          step,
          dot(step, change) > 0 ? change : scaled(times(hessian, step), 0.1),
        ),
      diagonal(entries),
    );
  }
}
