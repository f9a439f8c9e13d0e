import type { Point } from "../problem.ts";

/** The archive of solved responses, and the k-nearest-neighbour prediction of equation 6. */
export class Surrogate {
  readonly #xs: Point[] = [];
  readonly #ys: Point[] = [];
  /** Of each entry from the `x` last asked about. */
  readonly #squaredDistances: number[] = [];

  constructor(readonly k: number | "all", readonly p: number) {}

  get size(): number {
    return this.#xs.length;
  }

  add(x: Point, y: Point): void {
    this.#xs.push(x);
    this.#ys.push(y);
  }

  /** The archive must not be empty. */
  predict(x: Point): number[] {
    const { k, p } = this;
    const distances = this.#squaredDistances;
    const nearest = this.#nearest(x, k === "all" ? 1 : k);
    const [least, origin] = [distances[nearest[0]], this.#ys[nearest[0]]];
    if (least === 0) return origin.slice();
    const offsets = new Float64Array(origin.length);
    let total = 0;
    for (let i = 0; i < (k === "all" ? distances : nearest).length; i++) {
      const n = k === "all" ? i : nearest[i];
      // Weights relative to the closest neighbour's cannot overflow. A power is slow, even of 1.
      const weight = p === 2 ? least / distances[n] : (least / distances[n]) ** (p / 2);
      const y = this.#ys[n];
      total += weight;
      // Averaging offsets gives a value that all neighbours share back exactly.
      for (let j = 0; j < y.length; j++) offsets[j] += weight * (y[j] - origin[j]);
    }
    return origin.map((value, j) => value + offsets[j] / total);
  }

  /** The responses at the `count` nearest `x`, or all while there are fewer. */
  responsesNear(x: Point, count: number): Point[] {
    return count === 0 ? [] : this.#nearest(x, count).map((n) => this.#ys[n]);
  }

  /** The places of the `count` nearest entries, closest first; the older of two equally near. */
  #nearest(x: Point, count: number): number[] {
    const distances = this.#squaredDistances;
    const nearest: number[] = [];
    let farthest = Infinity;
    for (let n = 0; n < this.#xs.length; n++) {
      const other = this.#xs[n];
      let distance = 0;
      for (let j = 0; j < x.length; j++) distance += (x[j] - other[j]) * (x[j] - other[j]);
      distances[n] = distance;
      if (distance >= farthest) continue;
      let place = nearest.length;
      while (place > 0 && distances[nearest[place - 1]] > distance) place--;
      nearest.splice(place, 0, n);
      if (nearest.length > count) nearest.pop();
      if (nearest.length === count) farthest = distances[nearest[count - 1]];
    }
    return nearest;
  }
}
