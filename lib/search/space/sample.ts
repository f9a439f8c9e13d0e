// Points with their numbers, and the order among them.
import type { Matrix } from "../../numerics/matrix.ts";
import type { Vector } from "../../numerics/vector.ts";

export interface Sample {
  readonly point: Vector;
  /** To be minimised. It is Infinity where the objective is undefined. */
  readonly value: number;
  /** Those of the domain come first, and outside the domain they are all that is known. */
  readonly constraints: Vector;
  readonly equalities: Vector;
  /** The sum of the misses. It is Infinity where nothing is known. */
  readonly violation: number;
  readonly feasible: boolean;
}

/** What a descent has learnt, and a later one nearby can start from. */
export interface WarmStart {
  /** Of the Lagrangian, over the continuous variables, unscaled. */
  readonly hessian?: Matrix;
  /** Of the constraints, then of the equalities. */
  readonly multipliers?: Vector;
  /** The least scale of each variable, where the descent had to zoom in. */
  readonly unit?: Vector;
  /** The scaled steps of central differences. */
  readonly steps?: Vector;
  /** How much the objective typically changes over one unit of scale. */
  readonly variation?: number;
}

/** The end of a descent. */
export interface Minimum<S extends Sample = Sample> extends WarmStart {
  readonly sample: S;
  /** The model failed short of a stationary point, as at a kink, a jump or a wall of failures. */
  readonly stalled?: boolean;
  /** The descent was given up, as it could not beat the best minimum. */
  readonly abandoned?: boolean;
}

/** Asked after each step, with the gain still to expect. A minimum that it gives ends the descent. */
export type EarlyStop<S extends Sample> = (here: S, expectedGain: number) => Minimum<S> | undefined;

export function isDefined(sample: Sample): boolean {
  return sample.value < Infinity;
}

/** Deb's rules: feasible points by their value, and after them the others by their violation. */
export function compare(a: Sample, b: Sample): number {
  if (a.feasible !== b.feasible) return a.feasible ? -1 : 1;
  return (a.feasible ? 0 : a.violation - b.violation) || a.value - b.value || 0;
}

/** Whether `a` is better than `b`, and if both are feasible, by more than `margin`. */
export function beats(a: Sample, b: Sample, margin = 0): boolean {
  if (a.feasible || b.feasible) return a.feasible && (!b.feasible || a.value < b.value - margin);
  return a.violation < b.violation * (margin > 0 ? 1 - 1e-6 : 1);
}

export function bestOf<S extends Sample>(samples: readonly S[]): S {
  return samples.reduce((best, sample) => compare(sample, best) < 0 ? sample : best);
}

export function ranked<M extends Minimum>(minima: readonly M[]): M[] {
  return minima.toSorted((a, b) => compare(a.sample, b.sample));
}

/** The objective, the constraints and the equalities, laid out as in `like`, with NaN for the unknown. */
export function outputs(sample: Sample, like: Sample = sample): number[] {
  const list = [isDefined(sample) ? sample.value : NaN];
  for (let i = 0; i < like.constraints.length; i++) list.push(sample.constraints[i] ?? NaN);
  for (let i = 0; i < like.equalities.length; i++) list.push(sample.equalities[i] ?? NaN);
  return list;
}
