// What a search of one level sees.
import type { Score, Task } from "../../evaluation/request.ts";
import type { Vector } from "../../numerics/vector.ts";
import type { Precision } from "./precision.ts";
import type { Sample } from "./sample.ts";
import type { Space } from "./space.ts";
import type { Sparsity } from "./sparsity.ts";

export interface DomainScore extends Score {
  /** The point that stands in for the one asked about, where a thin domain has moved it. */
  readonly moved?: Vector;
}

export interface Landscape<S extends Sample = Sample> {
  readonly space: Space;
  readonly precision: Precision;
  readonly sparsity?: Sparsity;
  /** `near` is a sample close to the points, from which their evaluation may start. */
  evaluate(points: readonly Vector[], near?: S): Task<S[]>;
  /** The rows of the domain alone, where they are free to ask. */
  domain?(points: readonly Vector[]): Task<DomainScore[]>;
}

export function* evaluateOne<S extends Sample>(
  landscape: Landscape<S>,
  point: Vector,
  near?: S,
): Task<S> {
  return (yield* landscape.evaluate([point], near))[0];
}

/** Those of `points` that lie in the domain. */
export function* admitted<S extends Sample>(
  { domain }: Landscape<S>,
  points: readonly Vector[],
): Task<Vector[]> {
  const scores = domain && points.length > 0 ? yield* domain(points) : [];
  return points.flatMap((point, i) => scores[i]?.violation > 0 ? [] : [scores[i]?.moved ?? point]);
}
