// Newton steps that do not wander along a valley, and the test that one has reached the minimum.
import { type Matrix, times } from "../numerics/matrix.ts";
import type { Row } from "../numerics/quadratic_program.ts";
import { distance, dot, maxNorm, norm } from "../numerics/vector.ts";
import type { Sample } from "./landscape.ts";
import { constraintRows, regionRows, stepBetween } from "./linearisation.ts";
import { curvatureFloor, isNearlyFlat, newtonStep, type Step } from "./newton_model.ts";
import { outputs, type Stencil } from "./stencil.ts";

/** The damping against drift, as a share of the slope, and the longest step that may be drift. */
const DRIFT_DAMPING = 1e-3;
const LONGEST_DRIFT = 0.02;

export interface SteadyOptions {
  radius: number;
  /** Steps this short are left as they are. */
  tolerance: number;
  /** The error to expect in a value. */
  noise: number;
  /** Whether a whole step has failed before, as steps along a curved valley do. */
  isWary: boolean;
}

/** The Newton step, or a damped one where that gains nearly as much. */
export function steadyStep(
  stencil: Stencil,
  hessian: Matrix,
  rows: readonly Row[],
  { radius, tolerance, noise, isWary }: SteadyOptions,
): Step | undefined {
  const [gradient] = stencil.jacobian;
  const region = regionRows(stencil, radius);
  const stepWith = (damping: number) =>
    newtonStep(hessian.map((row, k) => row.with(k, row[k] + damping)), gradient, rows, region);
  const step = stepWith(curvatureFloor(stencil, 0) / 100);
  const length = step?.multipliers ? maxNorm(step.direction) : 0;
  if (!step || length <= tolerance) return step;
  const dampedBy = (damping: number, allowedLoss: number): Step | undefined => {
    const damped = isNearlyFlat(hessian, damping) ? stepWith(damping) : undefined;
    if (!damped?.multipliers) return undefined;
    const gain = damped.gain + damping * dot(damped.direction, damped.direction) / 2;
    return step.gain - gain > allowedLoss ? undefined : { ...damped, gain };
  };
  const slope = Math.max(maxNorm(gradient), DRIFT_DAMPING * Math.max(...hessian.map(maxNorm)));
  // Along a valley, rounding alone makes a step, which gains nothing.
  const steadied = length < LONGEST_DRIFT ? dampedBy(DRIFT_DAMPING * slope, 20 * noise) : undefined;
  if (steadied || !isWary) return steadied ?? step;
  // In a curved valley, Levenberg and Marquardt's damping keeps the step across it.
  return dampedBy(maxNorm(times(hessian, step.direction)), Math.abs(step.gain) / 2) ?? step;
}

/** Whether `step` led to `reached` so exactly as predicted that another would be under `tolerance`. */
export function hasLanded(
  stencil: Stencil,
  hessian: Matrix,
  { direction, gain, activeNormals, multipliers }: Step,
  reached: Sample,
  tolerance: number,
): boolean {
  const isWhole = distance(stepBetween(stencil, reached), direction) <= 1e-12;
  if (!reached.feasible || !multipliers || !isWhole) return false;
  const seen = outputs(reached);
  const drifts = constraintRows(stencil).map(({ normal, limit }, i) =>
    multipliers[i] && (dot(normal, direction) - limit - seen[i + 1]) / norm(normal)
  );
  if (maxNorm(drifts) > tolerance / 10) return false;
  const surprise = Math.abs(stencil.centre.value - reached.value - gain);
  if (activeNormals.length >= direction.length) return surprise < 1e-3 * Math.abs(gain);
  const bend = dot(direction, times(hessian, direction)) / 2;
  return 10 * maxNorm(direction) * surprise < tolerance * bend;
}
