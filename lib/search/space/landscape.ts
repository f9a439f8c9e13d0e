// What a search of one level sees.
import type { Task } from "../../evaluation/request.ts";
import type { Vector } from "../../numerics/vector.ts";
import type { Precision } from "./precision.ts";
import type { Sample } from "./sample.ts";
import type { Space } from "./space.ts";
import type { Sparsity } from "./sparsity.ts";

export interface Landscape<S extends Sample = Sample> {
  readonly space: Space;
  readonly precision: Precision;
  readonly sparsity?: Sparsity;
  /** `near` is a sample close to the points, from which their evaluation may start. */
  evaluate(points: readonly Vector[], near?: S): Task<S[]>;
  /** Those of `points` that lie in the domain, where that is free to ask. */
  admit?(points: Vector[]): Task<Vector[]>;
}

export function* evaluateOne<S extends Sample>(
  landscape: Landscape<S>,
  point: Vector,
  near?: S,
): Task<S> {
  return (yield* landscape.evaluate([point], near))[0];
}
