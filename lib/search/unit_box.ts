import { type Box, clamp } from "../numerics/box.ts";
import type { Random } from "../numerics/random.ts";
import type { Vector } from "../numerics/vector.ts";
import type { Point } from "../problem.ts";

/** One scattered point in this many is moved to the boundary, where many optima lie. */
const BOUNDARY_PERIOD = 4;

/** A level's free variables, each mapped to [0, 1], so that no tolerance depends on their units. */
export class UnitBox {
  readonly size: number;
  /** The coordinates that are real numbers. */
  readonly continuous: number[] = [];
  /** The coordinates that are whole numbers. */
  readonly integers: number[] = [];
  /** The width of each coordinate, in the user's units. */
  readonly widths: number[];
  /** The rounding error of a coordinate. It is large for a narrow range far from 0. */
  readonly resolution: number = Number.EPSILON;
  readonly #box: Box;
  readonly #variables: number[];

  constructor(box: Box) {
    const { low, high } = this.#box = box;
    this.#variables = [...low.keys()].filter((j) => low[j] < high[j]);
    this.size = this.#variables.length;
    this.widths = this.#variables.map((j) => high[j] - low[j]);
    for (const [k, j] of this.#variables.entries()) {
      if (box.integers.includes(j)) {
        this.integers.push(k);
        continue;
      }
      this.continuous.push(k);
      const rounding = Number.EPSILON * Math.max(-low[j], high[j]) / this.widths[k];
      this.resolution = Math.max(this.resolution, rounding);
    }
  }

  /** The number of points; Infinity if any coordinate is continuous. */
  get count(): number {
    if (this.continuous.length > 0) return Infinity;
    return this.widths.reduce((product, width) => product * (width + 1), 1);
  }

  /** The same box, in which local searches leave one continuous coordinate alone. */
  holding(coordinate: number): UnitBox {
    const box = new UnitBox(this.#box);
    box.continuous.splice(box.continuous.indexOf(coordinate), 1);
    return box;
  }

  /** Equal for two points of the box exactly when their whole numbers are. */
  keyOf(u: Vector): number | string {
    let key = 0;
    for (const k of this.integers) {
      key = key * (this.widths[k] + 1) + Math.round(u[k] * this.widths[k]);
    }
    return key <= Number.MAX_SAFE_INTEGER ? key : this.integers.map((k) => u[k]).join();
  }

  /** The nearest point of the box whose whole-number variables are whole. */
  snap(u: Vector): number[] {
    const snapped = u.map((value) => clamp(value, 0, 1));
    for (const k of this.integers) {
      snapped[k] = Math.round(snapped[k] * this.widths[k]) / this.widths[k];
    }
    return snapped;
  }

  toPoint(u: Vector): number[] {
    const { low, high, integers } = this.#box;
    const point = low.slice();
    for (let k = 0; k < this.size; k++) {
      const j = this.#variables[k];
      point[j] = u[k] >= 1 ? high[j] : clamp(low[j] + u[k] * this.widths[k], low[j], high[j]);
    }
    for (const j of integers) point[j] = Math.round(point[j]) + 0;
    return point;
  }

  toUnit(point: Point): number[] {
    return this.#variables.map((j, k) => (point[j] - this.#box.low[j]) / this.widths[k]);
  }

  /** Every point of a box without continuous coordinates. */
  enumerate(): number[][] {
    let points: number[][] = [[]];
    for (const width of this.widths) {
      points = points.flatMap((u) =>
        Array.from({ length: width + 1 }, (_, i) => [...u, i / width])
      );
    }
    return points;
  }

  /** A Latin hypercube sample. */
  scatter(count: number, random: Random): number[][] {
    const columns = this.widths.map(() => random.permutation(count));
    return Array.from({ length: count }, (_, i) => {
      const u = columns.map((column) => (column[i] + random.uniform()) / count);
      for (const k of this.integers) {
        u[k] = Math.floor(u[k] * (this.widths[k] + 1)) / this.widths[k];
      }
      return u;
    });
  }

  /** A Latin hypercube sample, and some distinct points on the corners and faces. */
  cover(count: number, random: Random): number[][] {
    const onBoundary = new Map<string, number[]>();
    for (const [i, u] of this.scatter(Math.ceil(count / BOUNDARY_PERIOD), random).entries()) {
      const moved = u.map((value) => i % 2 === 0 || random.below(2) ? Math.round(value) : value);
      onBoundary.set(moved.join(), moved);
    }
    return [...this.scatter(count - onBoundary.size, random), ...onBoundary.values()];
  }
}
