// Derivatives of both levels in x and y together, at one solved pair.
import { type LevelName, type Task, together } from "../evaluation/request.ts";
import type { Vector } from "../numerics/vector.ts";
import type { Sample } from "../search/landscape.ts";
import { centralStep, forwardStep, NOISY, Stencil } from "../search/stencil.ts";
import type { Context } from "./context.ts";
import type { Outcome } from "./pair.ts";

/** Both stencils have a column for each continuous coordinate of x, and then of y. */
export interface JointModel {
  /** First derivatives. */
  leader: Stencil;
  /** First derivatives, and the second ones that involve y. */
  follower: Stencil;
  /** The number of columns that belong to x. */
  split: number;
  /** The multipliers of the follower's constraints, then of its equalities. */
  multipliers?: Vector;
  /** The error to expect in the follower's first derivatives, and in its second ones. */
  slopeError: number;
  bendError: number;
}

export function* measureJointModel(
  { spaces, gauges, prober }: Context,
  { leader, response }: Outcome,
): Task<JointModel | undefined> {
  const size = spaces.leader.size;
  const u = [...leader.u, ...response.sample.u];
  const split = spaces.leader.continuous.length;
  const coordinates = [
    ...spaces.leader.continuous,
    ...spaces.follower.continuous.map((j) => j + size),
  ];
  const evaluator = (level: LevelName) =>
    function* (points: readonly Vector[]): Task<Sample[]> {
      const pairs = points.map((z) => ({
        x: spaces.leader.toPoint(z.slice(0, size)),
        y: spaces.follower.toPoint(z.slice(size)),
      }));
      const probes = yield* prober.score(level, pairs);
      return probes.map(({ score }, i) => gauges[level].rate(points[i], score));
    };

  const leaderRoughness = gauges.leader.roughness(leader.value);
  const [leaderStep, sides] = leaderRoughness < NOISY
    ? [forwardStep(leaderRoughness), 1 as const]
    : [centralStep(leaderRoughness), 2 as const];
  const roughness = gauges.follower.roughness(response.sample.value);
  const step = centralStep(roughness);
  const [ofLeader, ofFollower] = yield* together([
    Stencil.measure(evaluator("leader"), { ...leader, u }, coordinates, leaderStep, sides),
    Stencil.measure(evaluator("follower"), { ...response.sample, u }, coordinates, step, 2),
  ]);
  if (!ofLeader || !ofFollower) return undefined;
  yield* ofFollower.complete(roughness >= NOISY, split);
  const noise = gauges.follower.noise(response.sample.value);
  return {
    leader: ofLeader,
    follower: ofFollower,
    split,
    multipliers: response.curvature?.multipliers,
    slopeError: 4 * noise / step,
    bendError: 8 * noise / step ** 2,
  };
}
