// Other minima of the follower that may take over as x moves. A local search of the leader follows
// one minimum, and keeps it the follower's choice by a constraint for each rival. So it converges
// quickly to a switch of the response, where worst-case designs have their optimum.
import { type Task, together } from "../../evaluation/request.ts";
import type { Row } from "../../numerics/quadratic_program.ts";
import { filled, minus } from "../../numerics/vector.ts";
import { lagrangeWeights } from "../../search/newton_model.ts";
import { centralStep, Stencil } from "../../search/stencil.ts";
import type { Context } from "../context.ts";
import type { Minimum } from "../follower/reply.ts";
import type { Ties } from "../follower/ties.ts";
import type { Pair } from "../leader/pair.ts";
import { jointEvaluator, type JointModel } from "./joint_model.ts";

export interface Rival {
  /** The same for one minimum as it moves with x. */
  readonly name: symbol;
  readonly minimum: Minimum;
}

export interface Position {
  /** Where the followed minimum is not the follower's choice, its regret counts as a violation. */
  readonly pair: Pair;
  readonly rivals: readonly Rival[];
}

/** The followed minimum aims to win by this, so that rounding cannot make it lose. */
const LEAD = 1e-13;

/** Of `known` and `others`, the distinct minima that come closest to beating `own`. */
export function closestRivals(
  ties: Ties,
  own: Minimum,
  known: readonly Rival[],
  others: readonly Minimum[],
): Rival[] {
  if (!ties.context.uses("rival minima")) return [];
  const most = Math.min(2 + ties.context.spaces.leader.continuous.length, 8);
  const all = [...known, ...others.map((minimum) => ({ name: Symbol(), minimum }))]
    .filter(({ minimum }) => minimum.sample.feasible && !minimum.isLevel);
  const distinct = ties.distinct([own, ...all.map((rival) => rival.minimum)], 8 * most);
  return all.filter(({ minimum }, i) =>
    minimum !== own && distinct.includes(minimum) &&
    all.findIndex((rival) => rival.minimum === minimum) === i
  ).sort((a, b) => a.minimum.sample.value - b.minimum.sample.value).slice(0, most);
}

/** How much the follower loses with `own` rather than `rival`. It must not be positive. */
export function regret(own: Minimum, { minimum }: Rival): number {
  return own.sample.value - minimum.sample.value + LEAD;
}

/** The position of a minimum that the follower does not choose. */
export function withRegret({ pair, rivals }: Position): Position {
  const regrets = rivals.map((rival) => regret(pair.outcome!.response, rival));
  const violation = Math.max(pair.violation, ...regrets);
  return { pair: { ...pair, violation, feasible: false }, rivals };
}

/** The linearised regret against each rival, over the model's columns. */
export function* regretRows(
  context: Context,
  { follower, split }: JointModel,
  { pair, rivals }: Position,
): Task<Map<symbol, Row>> {
  const evaluate = jointEvaluator(context, "follower");
  const stencils = yield* together(rivals.map(({ minimum: { sample } }) => {
    const step = centralStep(context.gauges.follower.roughness(sample.value));
    const centre = { ...sample, u: [...pair.u, ...sample.u] };
    return Stencil.measure(evaluate, centre, follower.coordinates.slice(0, split), step, 2);
  }));
  const rows = new Map<symbol, Row>();
  rivals.forEach((rival, k) => {
    const stencil = stencils[k];
    if (!stencil) return;
    // By the envelope theorem, the rival's own movement does not change its value.
    const slope = stencil.gradient(lagrangeWeights(stencil, rival.minimum.curvature?.multipliers));
    const padded = [...slope, ...filled(follower.coordinates.length - split, 0)];
    const normal = minus(follower.jacobian[0], padded);
    rows.set(rival.name, { normal, limit: -regret(pair.outcome!.response, rival) });
  });
  return rows;
}
