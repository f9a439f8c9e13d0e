// Steps from an equilibrium to one that the leader prefers, or a pessimist fears. Each is the best
// point of the linear model of the followers' conditions, so it can follow a continuum of equilibria,
// and can also jump to a separate one.
import type { Task } from "../../evaluation/request.ts";
import { type ComplementaryPair, solveComplementarity } from "../../numerics/complementarity.ts";
import { boundRows, type Row } from "../../numerics/quadratic_program.ts";
import type { Random } from "../../numerics/random.ts";
import { axis, dot, filled, maxNorm, scaled, type Vector } from "../../numerics/vector.ts";
import { Stencil } from "../../search/models/finite_differences.ts";
import { Linearisation } from "../../search/models/linearisation.ts";
import { convexified, rescaled } from "../../search/models/quadratic_model.ts";
import { evaluateOne, type Landscape } from "../../search/space/landscape.ts";
import { beats, isDefined, outputs } from "../../search/space/sample.ts";
import { DIFFERENCE_STEP, LEAST_CURVATURE } from "../../search/space/tolerances.ts";
import { type Context, overResponses, type Scored } from "../context.ts";
import { Conditions } from "./conditions.ts";
import type { Footing, Stationary } from "./newton.ts";

const MAX_STEPS = 15;
const LEAST_RADIUS = 1e-8;
/** The model's equations may be missed by this share of the radius, which covers the error of second differences. */
const SLACK = 1e-4;
/** A step under this share of the radius may owe all to that slack. */
const REAL_STEP = 0.01;
/** The price of moving a multiplier, beside that of the least curvature. It only makes the program strictly convex. */
const MULTIPLIER_CURVATURE = 0.01;
/** The leader's Hessian is measured up to this many variables. */
const MOST_CURVED = 12;

type Step = ReturnType<Conditions["read"]>;

/** What a step minimises, with the rows that it keeps to, over the scaled continuous variables. */
interface Goal {
  gradient: Vector;
  hessian: readonly Vector[];
  rows: readonly Row[];
}

/** The equilibria that such steps lead to from `start`. `settle` gives the equilibrium near a footing. */
export function* preferredEquilibria<E extends { stationary?: Stationary }>(
  context: Context,
  start: Stationary,
  settle: (footing: Footing) => Task<E | undefined>,
): Task<E[]> {
  const leader = overResponses(context, "leader", start.slopes.x);
  const first = yield* evaluateOne(leader, start.profile);
  // A step needs the leader's slopes, and must not cost a solve its own evaluation.
  if (!isDefined(first) || context.budget.left("leader") <= 4 * leader.space.size) return [];
  // A pessimist's constraints must hold at every equilibrium, so each is raised as the value is.
  const raised = context.shape.pessimistic ? [...outputs(first).keys()] : [undefined];
  const found: E[] = [];
  for (const output of raised) {
    let [here, sample, radius] = [start, first, 1];
    let model: { conditions: Conditions; goal: Goal } | undefined;
    for (let left = MAX_STEPS; left > 0 && radius > LEAST_RADIUS; left--) {
      if (!model) {
        const goal = yield* goalAt(leader, sample, here.slopes.scale, output);
        if (maxNorm(goal.gradient) === 0) break;
        model = {
          goal,
          conditions: new Conditions(here.slopes, yield* here.slopes.couplings(here.multipliers)),
        };
      }
      const step = yield* bestStep(model.conditions, here, model.goal, radius);
      if (!step) break;
      const isReal = step.length > REAL_STEP * radius;
      const next = isReal
        ? yield* settle({ ...step, couplings: model.conditions.couplings })
        : undefined;
      const there = next?.stationary && (yield* evaluateOne(leader, next.stationary.profile));
      const isGain = there &&
        (output === undefined
          ? beats(there, sample)
          : outputs(there)[output] > outputs(sample)[output]);
      if (isGain) {
        found.push(next);
        [here, sample, model] = [next.stationary!, there, undefined];
      } else radius = step.length * (isReal ? 0.25 : 10);
    }
  }
  return found;
}

/** Settles at both ends of the equilibria along some random directions. The leader's value may have a peak or a dip at each. */
export function* reachExtremes(
  start: Stationary,
  directions: number,
  random: Random,
  settle: (footing: Footing) => Task<{ stationary?: Stationary } | undefined>,
): Task<void> {
  const zeros = filled(start.slopes.first(start.slopes.players.length), 0);
  for (let left = directions; left > 0; left--) {
    const direction = zeros.map(() => random.normal());
    for (const gradient of [direction, scaled(direction, -1)]) {
      const goal = { gradient, hessian: zeros.map(() => zeros), rows: [] };
      let here: Stationary | undefined = start;
      // The second step makes up for the slack of the first.
      for (const radius of [1, 10 * SLACK]) {
        const step: Step | undefined = here &&
          (yield* bestStep(new Conditions(here.slopes, here.couplings), here, goal, radius));
        here = step && step.length > REAL_STEP * radius
          ? (yield* settle({ ...step, couplings: start.couplings }))?.stationary
          : undefined;
      }
    }
  }
}

/** The leader's value within its constraints, or their violation, or else an output that is to be raised. */
function* goalAt(
  leader: Landscape<Scored>,
  sample: Scored,
  scale: Vector,
  raised?: number,
): Task<Goal> {
  const size = leader.space.continuous.length;
  const stencil = yield* Stencil.measure(leader, sample, {
    scale,
    steps: filled(size, DIFFERENCE_STEP),
    centralFrom: 0,
  });
  const { lengths, rows } = new Linearisation(leader.space, sample, stencil.jacobian, scale);
  const weights = outputs(sample).map((value, r) => {
    if (raised !== undefined) return r === raised ? -1 : 0;
    if (sample.feasible || r === 0) return Number(sample.feasible && r === 0);
    return r > sample.constraints.length ? Math.sign(value) : Number(value > 0);
  });
  const gradient = stencil.gradient(weights.slice(1), weights[0]).map((slope, k) =>
    slope * lengths[k]
  );
  const measured = size <= MOST_CURVED && weights[0] !== 0
    ? yield* stencil.hessian()
    : stencil.curvatures().map((curvature, k) => axis(size, k, curvature));
  const curved = rescaled(measured, lengths).map((row) => scaled(row, weights[0]));
  return {
    gradient,
    // A pessimist's goal falls without end where it curves down, and no curvature must hold it back.
    hessian: raised === undefined || curved.every((row, k) => row[k] > 0)
      ? convexified(curved).hessian
      : curved.map((row) => scaled(row, 0)),
    rows: raised === undefined && sample.feasible
      ? rows.filter(({ normal }) => maxNorm(normal) > 0)
      : [],
  };
}

/** The variables are the step, the rows' multipliers, and one multiplier for each bound within reach. */
function* bestStep(
  conditions: Conditions,
  here: Stationary,
  goal: Goal,
  radius: number,
): Task<Step | undefined> {
  const { matrix, offset, low, high } = conditions.at();
  const [size, standing] = [conditions.lengths.length, conditions.standing(here.multipliers)];
  const bounds = conditions.lengths.flatMap((
    _,
    k,
  ) => [{ k, side: -1, room: -low[k] }, { k, side: 1, room: high[k] }]).filter(({ room }) =>
    room <= radius
  );
  const count = offset.length + bounds.length;
  const rows: Row[] = [];
  const pairs: ComplementaryPair[] = [];
  const pair = (variable: number, row: Row) =>
    pairs.push({ variable, row: rows.push(row) - 1, tight: row.limit < LEAST_RADIUS });
  matrix.forEach((row, i) => {
    if (i < size) {
      const normal = [...row, ...bounds.map(({ k, side }) => k === i ? side : 0)];
      rows.push({ normal, limit: SLACK * radius - offset[i] }, {
        normal: scaled(normal, -1),
        limit: SLACK * radius + offset[i],
      }, ...boundRows(size, i, -radius, radius));
    } else if (low[i] < 0) rows.push({ normal: row, limit: -offset[i], equality: true });
    else pair(i, { normal: scaled(row, -1), limit: offset[i] });
  });
  bounds.forEach(({ k, side, room }, b) => {
    pair(offset.length + b, { normal: axis(size, k, side), limit: room });
    standing.push(Math.max(0, -side * (offset[k] + dot(matrix[k], standing))));
  });
  const unit = Math.max(maxNorm(goal.gradient), radius * maxNorm(goal.hessian.map(maxNorm)));
  const [least, ofMultipliers] = [LEAST_CURVATURE / radius, MULTIPLIER_CURVATURE * LEAST_CURVATURE];
  const solution = yield* solveComplementarity({
    hessian: standing.map((_, i) =>
      i < size
        ? [
          ...goal.hessian[i].map((entry, k) => entry / unit + (k === i ? least : 0)),
          ...filled(count - size, 0),
        ]
        : axis(count, i, ofMultipliers)
    ),
    gradient: standing.map((value, i) =>
      i < size ? goal.gradient[i] / unit : -ofMultipliers * value
    ),
    rows: [...rows, ...goal.rows],
    pairs,
  });
  return solution && conditions.read(solution.point);
}
