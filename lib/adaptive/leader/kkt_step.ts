// The leader's best step on a joint model. The follower's optimality (KKT) conditions, linearised,
// are complementarity constraints of a quadratic program in the step and the follower's multipliers,
// as in Colson, Marcotte and Savard, "A trust-region method for nonlinear bilevel programming" (2005).
// So the step predicts y, lands on kinks of the response, and moves along any face of ties.
import type { Task } from "../../evaluation/request.ts";
import { type ComplementaryPair, solveComplementarity } from "../../numerics/complementarity.ts";
import { diagonal, type Matrix } from "../../numerics/matrix.ts";
import type { Row } from "../../numerics/quadratic_program.ts";
import {
  axis,
  dot,
  filled,
  maxNorm,
  median,
  norm,
  scaled,
  type Vector,
} from "../../numerics/vector.ts";
import {
  asInequalities,
  missOf,
  RESTORATION_DAMPING,
  widened,
} from "../../search/models/linearisation.ts";
import { modelGain, type Step, withLeastCurvature } from "../../search/models/quadratic_model.ts";

/** The curvature given to the multipliers, which only keeps the program strictly convex. */
const MULTIPLIER_DAMPING = 1e-9;
/** A row this close to its limit starts as active. */
const ACTIVE = 1e-7;
/** The rows that get a multiplier, apart from active ones. The program's cost is cubic in it. */
const MOST_BINDING = 30;

/** All is scaled, and over the continuous variables of x and then of y. */
export interface KktProgram {
  /** The number of columns that belong to x. */
  readonly split: number;
  readonly gradient: Vector;
  readonly hessian: Matrix;
  readonly leaderRows: readonly Row[];
  readonly followerRows: readonly Row[];
  readonly region: readonly Row[];
  readonly radius: number;
  /** The follower's gradient in y, and the rows of its Lagrangian's Hessian that belong to y. */
  readonly slope: Vector;
  readonly bends: Matrix;
  /** The error to allow in each entry of that gradient. */
  readonly errors: Vector;
  /** Rows that must stay active with at least this `pull` on y, which keeps the follower off an indifference. */
  readonly margin?: { pull: Vector; rows: readonly Row[] };
}

export interface KktStep extends Step {
  /** The multipliers of the follower's stationarity. `multipliers` has the leader's rows, then the follower's. */
  readonly stationarity?: Vector;
}

/** When `restoring`, the step lessens the largest miss of the leader's rows in place of its value. */
export function* kktStep(program: KktProgram, restoring: boolean): Task<KktStep | undefined> {
  const { split, gradient, leaderRows, followerRows, region, radius, slope, bends, errors } =
    program;
  const columns = gradient.length;
  const given = [...followerRows, ...region];
  const binding = bindingRows(program);
  // The variables are the step over the radius, the multipliers, and the leader's largest miss.
  const extra = binding.length + 1;
  const zeros = filled(extra, 0);
  const shrunk = ({ normal, limit, equality }: Row) => ({
    normal,
    limit: limit / radius,
    equality,
  });
  const sizes = bends.map((row, j) => Math.max(Math.abs(slope[j]), maxNorm(row) * radius));
  const typical = -median(sizes.filter((size) => size > 0).map((size) => -size)) || 1;
  const units = sizes.map((size) => Math.max(size, typical));
  const pulls = binding.map((i) => {
    const pull = given[i].normal.slice(split).map((entry, j) => entry / units[j]);
    return scaled(pull, 1 / norm(pull));
  });
  const held = program.margin?.pull ?? filled(slope.length, 0);
  const stationarity = bends.flatMap((row, j): Row[] => {
    const normal = [...scaled(row, radius / units[j]), ...pulls.map((pull) => pull[j]), 0];
    return [
      { normal, limit: (errors[j] - slope[j] - held[j]) / units[j] },
      { normal: scaled(normal, -1), limit: (errors[j] + slope[j] + held[j]) / units[j] },
    ];
  });
  const ofLeader = restoring
    ? asInequalities(leaderRows).map((row) => shrunk(widened(row, axis(extra, extra - 1, -1))))
    : leaderRows.map(shrunk);
  const isHeld = (i: number) => program.margin?.rows.includes(given[i]);
  const pairs = binding.flatMap((row, k): ComplementaryPair[] =>
    given[row].equality
      ? []
      : [{ variable: columns + k, row, tight: given[row].limit < ACTIVE || !!isHeld(row) }]
  );
  const steepness = maxNorm(gradient) + radius * maxNorm(program.hessian.map(maxNorm)) || 1;
  const hessian = restoring
    ? diagonal([
      ...filled(columns, 100 * RESTORATION_DAMPING),
      ...filled(extra - 1, RESTORATION_DAMPING / 10),
      1,
    ])
    : [
      ...withLeastCurvature(program.hessian, gradient, radius).map((
        row,
        k,
      ) => [
        ...scaled(row, radius / steepness).with(k, row[k] * radius / steepness + 1e-8),
        ...zeros,
      ]),
      ...zeros.map((_, k) => axis(columns + extra, columns + k, MULTIPLIER_DAMPING)),
    ];
  const solution = yield* solveComplementarity({
    hessian,
    gradient: [...scaled(gradient, restoring ? 0 : 1 / steepness), ...zeros],
    rows: [
      ...given.map((row, i) => ({ ...shrunk(row), equality: row.equality || isHeld(i) })),
      ...stationarity,
      ...ofLeader,
    ],
    pairs,
  });
  if (!solution) return undefined;
  const direction = scaled(solution.point.slice(0, columns), radius);
  const miss = missOf(leaderRows, direction);
  if (restoring) return { direction, gain: 0, miss };
  const prices = scaled(solution.multipliers, steepness);
  const [from, to] = [given.length, given.length + stationarity.length];
  const ofStationarity = units.map((unit, j) =>
    (prices[from + 2 * j] - prices[from + 2 * j + 1]) * radius / unit
  );
  return {
    direction,
    // What the step gains from the allowed errors, the follower will not grant.
    gain: modelGain(program.hessian, gradient, direction) -
      dot(ofStationarity.map(Math.abs), errors),
    miss,
    multipliers: [
      ...prices.slice(to, to + leaderRows.length),
      ...prices.slice(0, followerRows.length),
    ],
    stationarity: ofStationarity,
  };
}

/** The nearest of the rows and bounds that involve y and that a step can reach. Only they get multipliers. */
function bindingRows({ followerRows, region, radius, split, gradient }: KktProgram): number[] {
  const given = [...followerRows, ...region];
  const reach = given.map(({ normal, limit, equality }, i) => {
    if (maxNorm(normal.slice(split)) <= 1e-9 * maxNorm(normal)) return Infinity;
    if (i >= followerRows.length) return limit < radius ? limit : Infinity;
    return equality ? -Infinity : limit / normal.reduce((sum, entry) => sum + Math.abs(entry), 0);
  });
  const near = [...given.keys()].filter((i) => reach[i] <= radius)
    .sort((a, b) => reach[a] - reach[b] || 0);
  // Of a crowd of rows, ever further ones are taken too, so that a step can pass over many.
  const dense = near.length > 10 * MOST_BINDING ? MOST_BINDING / 3 : MOST_BINDING;
  const spread = (k: number) =>
    Math.floor(dense * (near.length / dense) ** (k / (MOST_BINDING - dense)));
  const further = Array.from({ length: MOST_BINDING - dense }, (_, k) => spread(k));
  return near.filter((i, rank) =>
    rank < dense || further.includes(rank) || (reach[i] < ACTIVE && rank < 2 * gradient.length)
  );
}
