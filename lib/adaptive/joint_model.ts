// Derivatives of both levels in x and y together, at one solved pair.
import { type LevelName, type Task, together } from "../evaluation/request.ts";
import type { Row } from "../numerics/quadratic_program.ts";
import { addTo, dot, maxNorm, minus, type Vector } from "../numerics/vector.ts";
import type { Sample } from "../search/landscape.ts";
import { lagrangeWeights } from "../search/newton_model.ts";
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
  /** The follower's regret against each of its other minima, which must not be positive. */
  regrets: ReadonlyMap<symbol, Row>;
  /** How far y strayed from its prediction, over a step in x. */
  slip?: { step: Vector; error: Vector };
  /** The error to expect in the follower's first derivatives, and in its second ones. */
  slopeError: number;
  bendError: number;
}

/** Scores one level at points that have the coordinates of x, and then of y. */
export function jointEvaluator({ spaces, gauges, prober }: Context, level: LevelName) {
  const { size } = spaces.leader;
  return function* (points: readonly Vector[]): Task<Sample[]> {
    const pairs = points.map((z) => ({
      x: spaces.leader.toPoint(z.slice(0, size)),
      y: spaces.follower.toPoint(z.slice(size)),
    }));
    const probes = yield* prober.score(level, pairs);
    return probes.map(({ score }, i) => gauges[level].rate(points[i], score));
  };
}

/** The rows of the follower's Lagrangian Hessian that belong to y, with noise set to 0. */
export function responseRows(model: JointModel, multipliers?: Vector): Vector[] {
  const { follower, split, bendError, slip } = model;
  return follower.hessian(lagrangeWeights(follower, multipliers)).slice(split).map((measured) => {
    const row = measured.map((entry) => Math.abs(entry) > bendError + 1e-9 ? entry : 0);
    if (slip) addTo(row, slip.step, -dot(slip.error, row.slice(split)) / dot(slip.step, slip.step));
    return row;
  });
}

/**
 * The model, corrected to predict the step `taken` where it had `planned` another. Second
 * differences misjudge the response where the follower's minimum is flat, as a fourth power's is.
 */
export function withSlip(model: JointModel, planned: Vector, taken: Vector): JointModel {
  const step = planned.slice(0, model.split);
  const error = minus(taken, planned).slice(model.split);
  const isFirstOrder = maxNorm(error) > 0.1 * maxNorm(planned) && maxNorm(step) > 0;
  return isFirstOrder && !model.slip ? { ...model, slip: { step, error } } : model;
}

export function* measureJointModel(
  context: Context,
  { leader, response }: Outcome,
): Task<JointModel | undefined> {
  const { spaces, gauges } = context;
  const size = spaces.leader.size;
  const u = [...leader.u, ...response.sample.u];
  const split = spaces.leader.continuous.length;
  const coordinates = [
    ...spaces.leader.continuous,
    ...spaces.follower.continuous.map((j) => j + size),
  ];
  const evaluator = (level: LevelName) => jointEvaluator(context, level);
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
    regrets: new Map(),
    slopeError: 4 * noise / step,
    bendError: 8 * noise / step ** 2,
  };
}
