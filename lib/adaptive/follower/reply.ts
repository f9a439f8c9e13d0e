// The follower's problem at one x, as a landscape.
import type { Score, Task } from "../../evaluation/request.ts";
import type { Vector } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import type { Curvature, Descent, Landscape, Sample } from "../../search/landscape.ts";
import type { Context } from "../context.ts";

/** The follower's score at one point. */
export interface Reply extends Sample {
  readonly y: Point;
  readonly score: Score;
}

export interface Minimum extends Descent<Reply> {
  /** Whether no descent ended here, but the point was as good as one's end. */
  readonly isLevel?: boolean;
  /** Whether a far better response misses the constraints only just. */
  readonly isFragile?: boolean;
}

/** Where a solve may start: a prediction, or the response to a nearby x. */
export interface Hint {
  u: Vector;
  curvature?: Curvature;
}

// The step lengths at which a descent ends.
/** Enough to rank one x against another. */
export const SKETCH = 1e-3;
/** Enough to rank one minimum against another. */
export const COARSE = 1e-4;
/** Enough for the leader to step on from. */
export const FAIR = 1e-5;
/** Enough to answer with. */
export const FINE = 1e-8;

export function hintOf({ sample, curvature }: Minimum): Hint {
  return { u: sample.u, curvature };
}

/** `observe` sees every sample. */
export function followerAt(
  { prober, spaces: { follower: space }, gauges: { follower: gauge } }: Context,
  x: Point,
  observe?: (reply: Reply) => void,
): Landscape<Reply> {
  function* score(points: readonly Vector[]): Task<Reply[]> {
    const probes = yield* prober.score("follower", points.map((u) => ({ x, y: space.toPoint(u) })));
    return probes.map(({ y, score }, i) => {
      // Spreading the rated sample instead would cost as much as a cheap function.
      const { u, value, constraints, equalities, violation, feasible } = gauge.rate(
        points[i],
        score,
      );
      const reply = { u, value, constraints, equalities, violation, feasible, y, score };
      observe?.(reply);
      return reply;
    });
  }
  if (space.continuous.length > 0) return { space, precision: gauge, evaluate: score };
  const known = new Map<number | string, Reply>();
  function* recall(points: readonly Vector[]): Task<Reply[]> {
    const keys = points.map((u) => space.keyOf(u));
    const unknown = new Map<number | string, Vector>();
    keys.forEach((key, i) => known.has(key) || unknown.set(key, points[i]));
    for (const reply of yield* score([...unknown.values()])) known.set(space.keyOf(reply.u), reply);
    return keys.map((key) => known.get(key)!);
  }
  return { space, precision: gauge, evaluate: recall };
}
