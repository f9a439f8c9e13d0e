// Derivatives of both levels in x and y together, at one solved pair.
import { type LevelName, type Task, together } from "../../evaluation/request.ts";
import type { Row } from "../../numerics/quadratic_program.ts";
import { filled, type Vector } from "../../numerics/vector.ts";
import type { Sample } from "../../search/landscape.ts";
import { lagrangeWeights } from "../../search/newton_model.ts";
import { centralStep, centralSteps, forwardStep, NOISY, Stencil } from "../../search/stencil.ts";
import type { Context } from "../context.ts";
import type { Outcome } from "../leader/pair.ts";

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
export function responseRows({ follower, split, bendError }: JointModel, multipliers?: Vector) {
  return follower.hessian(lagrangeWeights(follower, multipliers)).slice(split)
    .map((row) => row.map((entry) => Math.abs(entry) > bendError + 1e-9 ? entry : 0));
}

function columnsOf({ spaces: { leader, follower } }: Context): number[] {
  return [...leader.continuous, ...follower.continuous.map((j) => j + leader.size)];
}

/** The leader's first derivatives at a point with the coordinates of x and y. */
export function measureLeader(context: Context, centre: Sample): Task<Stencil | undefined> {
  const roughness = context.gauges.leader.roughness(centre.value);
  const evaluate = jointEvaluator(context, "leader");
  return roughness < NOISY
    ? Stencil.measure(evaluate, centre, columnsOf(context), forwardStep(roughness), 1)
    : Stencil.measure(evaluate, centre, columnsOf(context), centralStep(roughness), 2);
}

export function* measureJointModel(
  context: Context,
  { leader, response }: Outcome,
): Task<JointModel | undefined> {
  const { spaces, gauges } = context;
  const u = [...leader.u, ...response.sample.u];
  const split = spaces.leader.continuous.length;
  const roughness = gauges.follower.roughness(response.sample.value);
  const step = centralStep(roughness);
  const ofY = centralSteps(
    roughness,
    spaces.follower.continuous.length,
    response.curvature?.hessian,
  );
  const [ofLeader, ofFollower] = yield* together([
    measureLeader(context, { ...leader, u }),
    Stencil.measure(
      jointEvaluator(context, "follower"),
      { ...response.sample, u },
      columnsOf(context),
      [...filled(split, step), ...ofY],
      2,
    ),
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
