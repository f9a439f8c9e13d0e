import { addOuter, type Matrix, times } from "./matrix.ts";
import { dot, plus, scaled, type Vector } from "./vector.ts";

/** One update may lower the curvature along its step to this share, and no further. */
const LEAST_CURVATURE_SHARE = 0.05;

/**
 * The BFGS update of a Hessian from a step and the change of gradient over it. Powell's damping
 * keeps the matrix positive definite.
 */
export function bfgsUpdate(hessian: Matrix, step: Vector, change: Vector): Matrix {
  const expected = times(hessian, step);
  const modelled = dot(step, expected);
  const observed = dot(step, change);
  if (!(modelled > 0) || !Number.isFinite(observed)) return hessian;
  const theta = observed < LEAST_CURVATURE_SHARE * modelled
    ? (1 - LEAST_CURVATURE_SHARE) * modelled / (modelled - observed)
    : 1;
  const damped = plus(scaled(change, theta), expected, 1 - theta);
  const updated = hessian.map((row) => row.slice());
  addOuter(updated, expected, -1 / modelled);
  addOuter(updated, damped, 1 / dot(step, damped));
  return updated;
}
