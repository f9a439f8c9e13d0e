import type { Point } from "../problem.ts";

/** The archive of solved responses, and the k-nearest-neighbour prediction of equation 6. */
export class Surrogate {
  readonly #xs: Point[] = [];
  readonly #ys: Point[] = [];

  constructor(readonly k: number, readonly p: number) {}

  get size(): number {
    return this.#xs.length;
  }

  add(x: Point, y: Point): void {
    this.#xs.push(x);
    this.#ys.push(y);
  }

  /** The archive must not be empty. */
  predict(x: Point): number[] {
    const neighbours = this.#nearest(x, this.k);
    const [closest] = neighbours;
    if (closest.squaredDistance === 0) return closest.y.slice();
    // Weights relative to the closest neighbour's cannot overflow.
    const weights = neighbours.map(({ squaredDistance }) =>
      (closest.squaredDistance / squaredDistance) ** (this.p / 2)
    );
    const total = weights.reduce((sum, weight) => sum + weight);
    // Averaging offsets gives a value that all neighbours share back exactly.
    return closest.y.map((origin, j) =>
      origin + neighbours.reduce((sum, { y }, n) => sum + weights[n] * (y[j] - origin), 0) / total
    );
  }

  /** The responses at the `count` nearest `x`, or all while there are fewer. */
  responsesNear(x: Point, count: number): Point[] {
    return count === 0 ? [] : this.#nearest(x, count).map(({ y }) => y);
  }

  /** The `count` nearest entries, closest first; the older of two at the same distance. */
  #nearest(x: Point, count: number): { y: Point; squaredDistance: number }[] {
    const nearest: { y: Point; squaredDistance: number }[] = [];
    let farthest = Infinity;
    for (let n = 0; n < this.#xs.length; n++) {
      const other = this.#xs[n];
      let squaredDistance = 0;
      for (let j = 0; j < x.length; j++) squaredDistance += (x[j] - other[j]) * (x[j] - other[j]);
      if (squaredDistance >= farthest) continue;
      const place = nearest.findLastIndex((entry) => entry.squaredDistance <= squaredDistance) + 1;
      nearest.splice(place, 0, { y: this.#ys[n], squaredDistance });
      if (nearest.length > count) nearest.pop();
      if (nearest.length === count) farthest = nearest[count - 1].squaredDistance;
    }
    return nearest;
  }
}
