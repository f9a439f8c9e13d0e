// A single-level problem on the unit box. The searches in this folder serve both levels through it.
import type { Task } from "../evaluation/request.ts";
import type { Matrix } from "../numerics/matrix.ts";
import type { Vector } from "../numerics/vector.ts";
import type { UnitBox } from "./unit_box.ts";

/** A point with its scores, each divided by its typical spread. */
export interface Sample {
  readonly u: Vector;
  /** To be minimised; Infinity where the evaluation failed. */
  readonly value: number;
  readonly constraints: Vector;
  readonly equalities: Vector;
  /** The largest miss of any constraint. A feasible sample may have a tiny one. */
  readonly violation: number;
  readonly feasible: boolean;
}

/** How far a landscape's numbers can be trusted. */
export interface Precision {
  /** The error to expect in a value of this size. */
  noise(value: number): number;
  /** The error of objective and constraints near this value, which sets finite-difference steps. */
  roughness(value: number): number;
  /** The difference under which two values of this size are a tie. */
  tie(value: number): number;
}

export type Evaluate<S> = (points: readonly Vector[], near?: S) => Task<S[]>;

export interface Landscape<S extends Sample = Sample> {
  readonly space: UnitBox;
  readonly precision: Precision;
  /** Scores points of `space`. `near` is a sample close to them, from which work may start. */
  evaluate: Evaluate<S>;
}

/** What a local search knows of the second derivatives, for the next search nearby. */
export interface Curvature {
  /** Of the Lagrangian, over the continuous coordinates; positive definite. */
  readonly hessian: Matrix;
  /** Of the constraints, then of the equalities. */
  readonly multipliers: Vector;
}

/** Where a local search ended. */
export interface Descent<S extends Sample = Sample> {
  readonly sample: S;
  /** Whether it ended because its model kept failing, and not at a stationary point. */
  readonly stalled?: boolean;
  /** Whether it ended on the edge of a region where evaluations fail. */
  readonly isOnWall?: boolean;
  readonly curvature?: Curvature;
}

/**
 * Told of each step of a descent, of the gain that the step brought or promised, and of whether
 * the descent, if it keeps count, has been long. An answer is its end.
 */
export type Lookout<S extends Sample> = (
  here: S,
  expected: number,
  isLong?: boolean,
) => Descent<S> | undefined;

export type Descend<S extends Sample> = (start: S, lookout?: Lookout<S>) => Task<Descent<S>>;

export function failed(sample: Sample): boolean {
  return sample.value === Infinity;
}

export function largestMiss(constraints: Vector, equalities: Vector): number {
  let miss = 0;
  for (const g of constraints) miss = Math.max(miss, g);
  for (const h of equalities) miss = Math.max(miss, Math.abs(h));
  return miss;
}

/** Deb's rules as a sort order: negative when `a` is better. */
export function compare(a: Sample, b: Sample): number {
  if (a.feasible !== b.feasible) return a.feasible ? -1 : 1;
  return (a.feasible ? 0 : a.violation - b.violation) || a.value - b.value || 0;
}

export function ranked<D extends Descent>(ends: readonly D[]): D[] {
  return ends.toSorted((a, b) => compare(a.sample, b.sample));
}

export function bestOf<S extends Sample>(samples: readonly S[]): S {
  return samples.reduce((best, sample) => compare(sample, best) < 0 ? sample : best);
}

/** Whether `a` is better than `b` by more than `margin` in value, or clearly in violation. */
export function beats(a: Sample, b: Sample, margin: number): boolean {
  if (a.feasible !== b.feasible) return a.feasible;
  return a.feasible ? a.value < b.value - margin : a.violation < b.violation * (1 - 1e-6);
}

/** The least gain on `sample` that is neither a tie nor noise. */
export function realGain(precision: Precision, { value }: Sample): number {
  return value === Infinity ? 0 : precision.tie(value) + 4 * precision.noise(value);
}

/** `u` moved by `length * step`, where `step` has one entry for each of `coordinates`. */
export function moved(u: Vector, coordinates: Vector, step: Vector, length = 1): number[] {
  const point = u.slice();
  for (let k = 0; k < coordinates.length; k++) {
    const value = point[coordinates[k]] + length * step[k];
    // A step that was meant to end on a bound misses it by rounding.
    point[coordinates[k]] = value < 1e-13 ? 0 : value > 1 - 1e-13 ? 1 : value;
  }
  return point;
}
