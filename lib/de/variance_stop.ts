type Points = readonly (readonly number[])[];

/** The variance of variable `j`, taken about the first point, which keeps offsets from cancelling. */
function variance(points: Points, j: number): number {
  const origin = points[0][j];
  let sum = 0;
  let squares = 0;
  for (let i = 1; i < points.length; i++) {
    const offset = points[i][j] - origin;
    sum += offset;
    squares += offset * offset;
  }
  return (squares - sum * sum / points.length) / points.length;
}

/** The stopping rule of equations 7 and 8. */
export class VarianceStop {
  readonly #initial: Float64Array;

  constructor(dimension: number, readonly tolerance: number) {
    this.#initial = new Float64Array(dimension);
  }

  start(points: Points): void {
    for (let j = 0; j < this.#initial.length; j++) this.#initial[j] = variance(points, j);
  }

  /** Whether α, the sum of each variable's variance over its initial one, is below the tolerance. */
  isMet(points: Points): boolean {
    // Two points d apart make a variance of at least d² / 2n, which mostly settles the question.
    const enough = 4 * points.length * this.tolerance;
    for (let j = 0; j < this.#initial.length; j++) {
      const apart = points[1][j] - points[0][j];
      if (this.#initial[j] > 0 && apart * apart > enough * this.#initial[j]) return false;
    }
    let alpha = 0;
    for (let j = 0; j < this.#initial.length && alpha < this.tolerance; j++) {
      // A fixed variable has no variance to lose.
      if (this.#initial[j] > 0) alpha += variance(points, j) / this.#initial[j];
    }
    return alpha < this.tolerance;
  }
}
