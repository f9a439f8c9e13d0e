// Quadratic interpolation with the least Frobenius norm of the Hessian (Powell, "Least Frobenius
// norm updating of quadratic models that satisfy interpolation conditions", 2004). We invert the
// system anew for each set of points, which costs n³ and lets the set grow and change scale.
import { addOuter, diagonal, inverse, type Matrix, times } from "./matrix.ts";
import { dot, filled, maxNorm, norm, scaled, type Vector } from "./vector.ts";

export interface Quadratic {
  /** At the origin. */
  readonly gradient: number[];
  readonly hessian: number[][];
}

export class Interpolation {
  private constructor(readonly points: Matrix, readonly length: number, readonly inverse: Matrix) {}

  /** Undefined where the points, n + 1 or more of them, do not determine a model. */
  static through(offsets: Matrix): Interpolation | undefined {
    const length = maxNorm(offsets.map(norm));
    const points = offsets.map((offset) => scaled(offset, 1 / length));
    const border = [
      points.map(() => 1),
      ...points[0].map((_, k) => points.map((point) => point[k])),
    ];
    const system = inverse([
      ...points.map((point) => basis(points, point)),
      ...border.map((row) => [...row, ...filled(border.length, 0)]),
    ]);
    return system && new Interpolation(points, length, system);
  }

  /** The value at `offset` of each point's Lagrange function. A model is their weighted sum. */
  lagrange(offset: Vector): number[] {
    return times(
      this.inverse.slice(0, this.points.length),
      basis(this.points, scaled(offset, 1 / this.length)),
    );
  }

  /** By what factor the system's determinant changes if `offset` replaces each point, or joins them. */
  denominators(offset: Vector): { replacing: number[]; joining: number } {
    const point = scaled(offset, 1 / this.length);
    const column = basis(this.points, point);
    const solved = times(this.inverse, column);
    const beta = dot(point, point) ** 2 / 2 - dot(column, solved);
    return {
      replacing: this.points.map((_, i) => Math.abs(this.inverse[i][i] * beta + solved[i] ** 2)),
      joining: beta / (dot(point, point) ** 2 / 2),
    };
  }

  gradient(values: Vector): number[] {
    return this.inverse.slice(this.points.length + 1).map((row) => dot(values, row) / this.length);
  }

  fit(values: Vector): Quadratic {
    const hessian = diagonal(filled(this.points[0].length, 0));
    this.points.forEach((point, i) =>
      addOuter(hessian, point, dot(values, this.inverse[i]) / this.length ** 2)
    );
    return { gradient: this.gradient(values), hessian };
  }
}

function basis(points: Matrix, point: Vector): number[] {
  return [...points.map((other) => dot(other, point) ** 2 / 2), 1, ...point];
}
