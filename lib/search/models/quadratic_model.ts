// The subproblem of sequential quadratic programming (Nocedal and Wright, 2006, equation 18.43):
// the least of g·d + ½ dᵀHd on the linearised constraints, within a trust region. All is scaled.
import {
  addOuter,
  fromEigen,
  inverseCholesky,
  type Matrix,
  symmetricEigen,
  times,
} from "../../numerics/matrix.ts";
import { type Row, solveQp } from "../../numerics/quadratic_program.ts";
import { dot, maxNorm, median, norm, type Vector } from "../../numerics/vector.ts";
import { missOf, relaxed, restoringStep } from "./linearisation.ts";
import { FLAT, LEAST_CURVATURE } from "../space/tolerances.ts";

export interface Step {
  readonly direction: number[];
  /** The fall of the objective that the model predicts. */
  readonly gain: number;
  /** The scaled violation that the model predicts. */
  readonly miss: number;
  /** Those of the rows. They are absent when the rows cannot be met, and the step only restores. */
  readonly multipliers?: number[];
  /** The normals of the rows and bounds that hold the step back. */
  readonly active?: Vector[];
}

/** The model's best step. `hessian` must be positive semidefinite. */
export function quadraticStep(
  hessian: Matrix,
  gradient: Vector,
  rows: readonly Row[],
  region: readonly Row[],
): Step | undefined {
  const radius = maxNorm(region.map((row) => row.limit));
  const strict = withLeastCurvature(hessian, gradient, radius);
  let solution = solveQp(strict, gradient, [...rows, ...region]);
  // Along a face that is nearly level, the added curvature may be all that holds the step back.
  const gain = solution ? modelGain(hessian, gradient, solution.point) : 0;
  if (solution && gain > 0 && gain + solution.value > 0.3 * gain) {
    solution = solveQp(withLeastCurvature(hessian, gradient, radius / LEAST_CURVATURE), gradient, [
      ...rows,
      ...region,
    ]) ?? solution;
  }
  if (!solution) {
    const restoring = restoringStep(rows, region);
    // The feasible set may be a single point, which rounding makes empty.
    if (restoring && restoring.miss <= 1e-9 + 1e-6 * maxNorm(restoring.direction)) {
      solution = solveQp(strict, gradient, [...relaxed(rows, restoring.direction), ...region]);
    }
    if (!solution) return restoring && { ...restoring, gain: 0 };
  }
  const { point: direction, multipliers } = solution;
  return {
    direction,
    gain: modelGain(hessian, gradient, direction),
    miss: missOf(rows, direction),
    multipliers: multipliers.slice(0, rows.length),
    active: [...rows, ...region].filter((_, i) => multipliers[i] !== 0).map((row) => row.normal),
  };
}

export function modelGain(hessian: Matrix, gradient: Vector, step: Vector): number {
  return -dot(gradient, step) - dot(step, times(hessian, step)) / 2;
}

/** Makes `hessian` definite. The addition follows each variable's own slope, as one may be a big M. */
export function withLeastCurvature(hessian: Matrix, gradient: Vector, radius: number): Matrix {
  const sizes = hessian.map((row, k) =>
    LEAST_CURVATURE * Math.abs(gradient[k]) / radius + 1e-11 * row[k]
  );
  const typical = -median(sizes.filter((size) => size > 0).map((size) => -size)) || 1e-100;
  return hessian.map((row, k) => row.with(k, row[k] + Math.max(sizes[k], typical)));
}

/** `matrix` with each row and column multiplied by its factor. */
export function rescaled(matrix: Matrix, factors: Vector): number[][] {
  return matrix.map((row, i) => row.map((entry, j) => entry * factors[i] * factors[j]));
}

/** Curvature across the active rows does not affect a step along them, so it is free to be raised. */
function stiffened(hessian: Matrix, active: readonly Vector[], by: number): Matrix {
  const result = hessian.map((row) => row.slice());
  for (const normal of active) addOuter(result, normal, by / norm(normal) ** 2);
  return result;
}

function exceeds(hessian: Matrix, least: number): boolean {
  return inverseCholesky(hessian.map((row, k) => row.with(k, row[k] - least))) !== undefined;
}

/**
 * A positive semidefinite stand-in for `hessian`, which flips negative eigenvalues (Nocedal and
 * Wright, section 3.4), and a direction of negative curvature along the `active` rows if there is one.
 */
export function convexified(
  hessian: Matrix,
  active: readonly Vector[] = [],
): { hessian: Matrix; downhill?: Vector } {
  const largest = maxNorm(hessian.map(maxNorm));
  if (largest === 0 || exceeds(hessian, 0)) return { hessian };
  const { values, vectors } = symmetricEigen(
    exceeds(hessian, -FLAT * largest) ? hessian : stiffened(hessian, active, 10 * largest),
  );
  const lowest = Math.min(...values);
  return {
    hessian: fromEigen({ vectors, values: values.map(Math.abs) }),
    downhill: lowest < -FLAT * largest ? vectors[values.indexOf(lowest)] : undefined,
  };
}

/** Whether some direction along the `active` rows has next to no curvature, so that minima may tie. */
export function hasFlatDirection(hessian: Matrix, active: readonly Vector[]): boolean {
  const largest = maxNorm(hessian.map(maxNorm)) || 1;
  return !exceeds(stiffened(hessian, active, 10 * largest), FLAT * largest);
}
