// The leader's best step on a joint model. The follower's optimality conditions, linearised, are
// constraints of a quadratic program in the step and the follower's multipliers. So the step
// predicts y, lands exactly on kinks of the response and on the edge of the follower's
// feasibility, and moves y along any face of equally good responses.
import { type ComplementaryPair, solveComplementarity } from "../../numerics/complementarity.ts";
import { diagonal, type Matrix } from "../../numerics/matrix.ts";
import type { Row } from "../../numerics/quadratic_program.ts";
import { axis, dot, filled, maxNorm, norm, scaled, type Vector } from "../../numerics/vector.ts";
import {
  asInequalities,
  missOf,
  regionRows,
  RESTORATION_DAMPING,
  widened,
} from "../../search/linearisation.ts";
import { SLOPE_FLOOR } from "../../search/newton_model.ts";
import { type JointModel, responseRows } from "./joint_model.ts";

/** The curvature given to the multipliers, which only keeps the program strictly convex. */
const MULTIPLIER_DAMPING = 1e-9;
/** A constraint this close to its limit starts as active. */
const ACTIVE = 1e-7;

export interface ModelStep {
  /** Over the model's columns. */
  direction: number[];
  /** What the step is for: a lower value, the leader's constraints, or the follower's. */
  goal: "value" | "leader" | "follower";
  gain: number;
  /** The cuts that hold the step back. */
  kinks?: readonly Row[];
  /** The violation that the model predicts. */
  miss: number;
  /** The program's multipliers of the leader's rows, the follower's rows and its stationarity. */
  prices?: { leader: Vector; follower: Vector; stationarity: Vector };
}

export interface StepRequest {
  model: JointModel;
  /** The leader's curvature, over the model's columns. */
  hessian: Matrix;
  radius: number;
  /** The share of the follower's curvature that may be error. Along a valley, all of it is. */
  looseness: number;
  /** Cutting planes of the objective. The step pays for the largest excess of any. */
  cuts: readonly Row[];
  /** Replacements for the linearised constraints. */
  leaderRows?: Row[];
  followerRows?: Row[];
}

/**
 * Its variables are the step, one multiplier for each binding row, and the largest excess of a cut,
 * or when `restoring` of a leader's row. `leniency` widens the error allowed in the follower's slope.
 */
export function solveProgram(
  { model, hessian, radius, looseness, cuts, leaderRows, followerRows }: Required<StepRequest>,
  restoring: boolean,
  leniency: number,
): ModelStep | undefined {
  const { follower, split } = model;
  const columns = follower.coordinates.length;
  const region = regionRows(follower, radius);
  const given = [...followerRows, ...region].map((row) => forgiven(row, follower.centre.feasible));
  // Only rows that involve y, and that a step can reach, hold the follower back.
  const binding = [...given.keys()].filter((i) => {
    const { normal, limit, equality } = given[i];
    if (maxNorm(normal.slice(split)) <= 1e-9 * maxNorm(normal)) return false;
    if (i >= followerRows.length) return limit < radius || radius >= 1;
    return equality || limit <= radius * normal.reduce((sum, entry) => sum + Math.abs(entry), 0);
  });
  const extra = binding.length + 1;
  const zeros = filled(extra, 0);
  const slope = follower.jacobian[0].slice(split);
  const bends = responseRows(model, model.multipliers);
  const stiffness = Math.max(0, ...bends.map(maxNorm));
  const unit = Math.max(maxNorm(slope), stiffness * radius, 1e-12);
  const error = model.slopeError + 1e-11 * (maxNorm(slope) + stiffness);
  const stationarity = bends.flatMap((row, j): Row[] => {
    const band = leniency * (error + looseness * maxNorm(row.slice(split)) * radius);
    const pulls = binding.map((i) =>
      given[i].normal[split + j] / norm(given[i].normal.slice(split))
    );
    const normal = [...scaled(row, 1 / unit), ...pulls, 0];
    return [
      { normal, limit: (band - slope[j]) / unit },
      { normal: scaled(normal, -1), limit: (band + slope[j]) / unit },
    ];
  });
  const yielding = (row: Row) => widened(row, axis(extra, extra - 1, -1));
  const ofCuts = restoring ? [] : [{ normal: filled(columns, 0), limit: 0 }, ...cuts].map(yielding);
  const ofLeader = restoring
    ? asInequalities(leaderRows).map(yielding)
    : leaderRows.map((row) =>
      widened(forgiven(row, model.leader.centre.feasible && row.limit > -1e-9), zeros)
    );
  const pairs = binding.flatMap((row, k): ComplementaryPair[] =>
    given[row].equality ? [] : [{ variable: columns + k, row, tight: given[row].limit < ACTIVE }]
  );

  const [gradient] = model.leader.jacobian;
  const steepness = maxNorm(gradient) || 1;
  const curvature = restoring
    ? diagonal([
      ...filled(columns, RESTORATION_DAMPING),
      ...filled(extra - 1, 1e-3 * RESTORATION_DAMPING),
      1,
    ])
    : [
      ...hessian.map((row, i) => [...row.with(i, row[i] + SLOPE_FLOOR * steepness), ...zeros]),
      ...binding.map((_, k) => axis(columns + extra, columns + k, MULTIPLIER_DAMPING * steepness)),
      axis(columns + extra, columns + extra - 1, 0.01 / steepness),
    ];
  const solution = solveComplementarity({
    hessian: curvature,
    gradient: scaled(
      [...gradient, ...axis(extra, extra - 1, cuts.length > 0 ? 1 : 0)],
      restoring ? 0 : 1,
    ),
    rows: [...given.map((row) => widened(row, zeros)), ...stationarity, ...ofLeader, ...ofCuts],
    pairs,
  });
  if (!solution) return undefined;
  const direction = solution.point.slice(0, columns);
  const miss = missOf(leaderRows, direction);
  if (restoring) return { direction, goal: "leader", gain: 0, miss };
  const { multipliers } = solution;
  const bend = dot(direction, hessian.map((row) => dot(row, direction)));
  const at = given.length;
  return {
    direction,
    goal: "value",
    gain: -dot(gradient, direction) - missOf(cuts, direction) - bend / 2,
    kinks: cuts.filter((_, k) => multipliers[multipliers.length - cuts.length + k] > 0),
    miss,
    prices: {
      follower: multipliers.slice(0, followerRows.length),
      stationarity: slope.map((_, j) =>
        (multipliers[at + 2 * j] - multipliers[at + 2 * j + 1]) / unit
      ),
      leader: multipliers.slice(at + stationarity.length).slice(0, leaderRows.length),
    },
  };
}

/** A row that no step can change must not make the program infeasible by a rounding error. */
function forgiven(row: Row, isMet: boolean): Row {
  const isInert = isMet && maxNorm(row.normal) < 1e-7;
  return isInert ? { normal: scaled(row.normal, 0), limit: 1 } : row;
}
