// The quadratic model that sequential quadratic programming steps on.
import {
  addOuter,
  fromEigen,
  inverseCholesky,
  type Matrix,
  symmetricEigen,
  times,
} from "../numerics/matrix.ts";
import { type Row, solveQp } from "../numerics/quadratic_program.ts";
import { dot, filled, maxNorm, norm, type Vector } from "../numerics/vector.ts";
import { missOf, restoringStep } from "./linearisation.ts";
import type { Stencil } from "./stencil.ts";

/** Curvature is at least this share of the slope, so that a linear problem has a finite step. */
export const SLOPE_FLOOR = 1e-5;
/** Curvature is at least this share of the largest, so that noise cannot drive along a valley. */
const CONDITION_FLOOR = 1e-9;
/** Rows that can be met this closely are in conflict only through rounding. */
const ROUNDING_MISS = 1e-9;

export interface Step {
  direction: number[];
  /** The fall of the objective that the model predicts. */
  gain: number;
  /** The violation that the model predicts. */
  miss: number;
  /** Absent when the rows cannot be met, and the step only lessens their miss. */
  multipliers?: number[];
  /** The normals of the constraints and bounds that hold the step back. */
  activeNormals: Vector[];
}

/** The model's best step within `region`. */
export function newtonStep(
  hessian: Matrix,
  gradient: Vector,
  rows: readonly Row[],
  region: readonly Row[],
): Step | undefined {
  let solution = solveQp(hessian, gradient, [...rows, ...region]);
  if (!solution) {
    const direction = restoringStep(rows, region);
    if (!direction || rows.length === 0) return undefined;
    const miss = missOf(rows, direction);
    if (miss <= ROUNDING_MISS) {
      // The feasible set may be a single point, so each row gives way by what that step needs.
      const relaxed = rows.map((row) => {
        const reached = dot(row.normal, direction);
        return { ...row, limit: row.equality ? reached : Math.max(row.limit, reached + 1e-14) };
      });
      solution = solveQp(hessian, gradient, [...relaxed, ...region]);
    }
    if (!solution) return { direction, gain: 0, miss, activeNormals: [] };
  }
  const { point: direction, multipliers } = solution;
  return {
    direction,
    gain: -dot(gradient, direction) - dot(direction, times(hessian, direction)) / 2,
    miss: missOf(rows, direction),
    multipliers: multipliers.slice(0, rows.length),
    activeNormals: [...rows, ...region].filter((_, i) => multipliers[i] !== 0)
      .map((row) => row.normal),
  };
}

/** The least curvature that a model at this stencil should have. */
export function curvatureFloor(stencil: Stencil, noise: number): number {
  const step = maxNorm(stencil.arms.map(([arm]) => arm.offset));
  const hiddenByNoise = stencil.isCentral ? noise / (step * step) : 0;
  return Math.max(SLOPE_FLOOR * maxNorm(stencil.jacobian[0]), hiddenByNoise, 1e-30);
}

/**
 * A positive definite stand-in for `hessian`, and a direction of negative curvature if it has one.
 * Curvature across the active constraints does not affect a step along them, so it is raised
 * first, which often leaves the curvature along them as measured.
 */
export function convexify(
  hessian: Matrix,
  floor: number,
  activeNormals: readonly Vector[] = [],
): { hessian: Matrix; downhill?: Vector } {
  let eigen = symmetricEigen(hessian);
  const largest = maxNorm(eigen.values);
  const least = Math.max(floor, CONDITION_FLOOR * largest);
  if (activeNormals.length > 0 && Math.min(...eigen.values) < -4 * least) {
    const stiffened = hessian.map((row) => row.slice());
    for (const normal of activeNormals) {
      addOuter(stiffened, normal, 10 * largest / norm(normal) ** 2);
    }
    eigen = symmetricEigen(stiffened);
  }
  const { values, vectors } = eigen;
  const lowest = Math.min(...values);
  return {
    hessian: fromEigen({ vectors, values: values.map((e) => Math.max(Math.abs(e), least)) }),
    downhill: lowest < -4 * least ? vectors[values.indexOf(lowest)] : undefined,
  };
}

/** Whether some direction has less curvature than `least`. */
export function isNearlyFlat(hessian: Matrix, least: number): boolean {
  return !inverseCholesky(hessian.map((row, k) => row.with(k, row[k] - least)));
}

/** `hessian` with its rows and columns scaled to give the diagonal `bends`. */
export function rescaled(hessian: Matrix, bends: Vector): Matrix {
  const factors = bends.map((bend, k) => Math.sqrt(bend / hessian[k][k]));
  return hessian.map((row, i) => row.map((entry, j) => entry * factors[i] * factors[j]));
}

/** The weights of the outputs in the Lagrangian. */
export function lagrangeWeights(stencil: Stencil, multipliers?: Vector): number[] {
  return [1, ...(multipliers ?? filled(stencil.jacobian.length - 1, 0))];
}
