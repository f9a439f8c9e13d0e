import type { Point } from "../problem.ts";

/** The archive of solved responses, and the k-nearest-neighbour prediction of equation 6. */
export class Surrogate {
  /** Every x, end to end, so that a search reads memory in order. */
  #xs = new Float64Array(0);
  readonly #ys: Point[] = [];

  constructor(readonly k: number, readonly p: number) {}

  get size(): number {
    return this.#ys.length;
  }

  add(x: Point, y: Point): void {
    const start = this.size * x.length;
    if (start + x.length > this.#xs.length) {
      const larger = new Float64Array(2 * (start + x.length));
      larger.set(this.#xs);
      this.#xs = larger;
    }
    this.#xs.set(x, start);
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
    const [xs, own, { length }] = [this.#xs, Float64Array.from(x), x];
    // The latest entries are mostly the nearest, so few others get past them.
    for (let n = this.size - 1; n >= 0; n--) {
      let squaredDistance = 0;
      for (let j = 0, at = n * length; j < length; j++, at++) {
        squaredDistance += (own[j] - xs[at]) * (own[j] - xs[at]);
      }
      if (squaredDistance > farthest) continue;
      let place = nearest.length;
      while (place > 0 && nearest[place - 1].squaredDistance >= squaredDistance) place--;
      nearest.splice(place, 0, { y: this.#ys[n], squaredDistance });
      if (nearest.length > count) nearest.pop();
      if (nearest.length === count) farthest = nearest[count - 1].squaredDistance;
    }
    return nearest;
  }
}
