// A model of both levels near one pair. It only proposes: each step is judged by a real solve of
// the follower, which starts from the predicted y.
import { type Task, together } from "../../evaluation/request.ts";
import { clamp } from "../../numerics/box.ts";
import { type Matrix, times } from "../../numerics/matrix.ts";
import type { Row } from "../../numerics/quadratic_program.ts";
import {
  addTo,
  dot,
  filled,
  maxNorm,
  norm,
  plus,
  scaled,
  type Vector,
} from "../../numerics/vector.ts";
import type { Attempt, Model } from "../../search/local/trust_region.ts";
import type { Stencil } from "../../search/models/finite_differences.ts";
import { Linearisation, restoringStep } from "../../search/models/linearisation.ts";
import {
  convexified,
  hasFlatDirection,
  rescaled,
  type Step,
} from "../../search/models/quadratic_model.ts";
import { isDefined, outputs } from "../../search/space/sample.ts";
import { COARSE, FINE, FLAT } from "../../search/space/tolerances.ts";
import { type Guess, guessFrom } from "../follower/response.ts";
import type { JointDerivatives } from "./joint_derivatives.ts";
import { type KktProgram, type KktStep, kktStep } from "./kkt_step.ts";
import type { Position, Positions } from "./position.ts";

/** A response this far from its prediction may belong to another basin or vertex. */
const JUMP = 0.02;

export class JointModel implements Model<Position> {
  readonly leader: Linearisation;
  readonly follower: Linearisation;
  readonly noise: number;
  /** The leader's curvature, which the search sets. */
  curvature: Matrix = [];
  /** f(x, y) − f(x, rival) ≤ 0 for each rival: the follower must go on preferring the followed minimum. */
  readonly regrets: Row[];
  readonly #regretSlopes: Vector;
  readonly #bends: Matrix;
  readonly #isFlat: boolean;
  readonly #guess: Omit<Guess, "point">;

  static *at(
    positions: Positions,
    derivatives: JointDerivatives,
    here: Position,
    isFresh: boolean,
  ): Task<JointModel> {
    const { leader, follower } = derivatives.context.spaces;
    const scale = derivatives.space.scale(here.point, [
      ...leader.unit,
      ...here.minimum.unit ?? follower.unit,
    ]);
    const isRestoring = !here.follower.feasible;
    const [ofFollower, ofLeader = ofFollower] = yield* together([
      derivatives.follower(here.follower, scale, here.minimum),
      ...isRestoring ? [] : [derivatives.leader(here.leader, scale)],
    ]);
    const second = isRestoring
      ? { hessian: [], isFresh: true }
      : yield* derivatives.hessian(ofFollower, here.minimum.multipliers, isFresh);
    const rivals = yield* derivatives.valueGradients(here.pair.point, here.rivals, ofFollower);
    return new JointModel(positions, here, derivatives.split, {
      ofLeader,
      ofFollower,
      rivals,
      hessian: second.hessian,
    }, second.isFresh ? "best" : "good");
  }

  private constructor(
    readonly positions: Positions,
    readonly here: Position,
    readonly split: number,
    readonly measured: {
      ofLeader: Stencil;
      ofFollower: Stencil;
      hessian: Matrix;
      rivals: Vector[];
    },
    readonly accuracy: "good" | "best",
  ) {
    const { ofLeader, ofFollower, hessian, rivals } = measured;
    const { landscape: { space }, shape: { scale, steps } } = ofFollower;
    this.follower = new Linearisation(space, here.follower, ofFollower.jacobian, scale);
    this.leader = here.follower.feasible
      ? new Linearisation(space, here.leader, ofLeader.jacobian, scale)
      : this.follower;
    if (here.follower.feasible) ofLeader.landscape.precision.setRowSlopes(this.leader.slopes);
    const { lengths, gradient } = this.follower;
    this.#bends = rescaled(hessian, lengths).slice(split);
    const active = [...this.follower.rows, ...this.follower.region(1)]
      .filter((row, i) =>
        row.limit < FINE && (i >= this.follower.rows.length || here.minimum.multipliers?.[i])
      )
      .map((row) => row.normal.slice(split)).filter((normal) => maxNorm(normal) > 0);
    const inY = this.#bends.map((row) => row.slice(split));
    this.#isFlat = inY.length > 0 && hasFlatDirection(inY, active) &&
      positions.responder.ties.areSeen;
    const errorOfY = 3 * maxNorm(steps.slice(split)) ** 2;
    this.noise = 4 * ofLeader.noise() + errorOfY * maxNorm(this.leader.gradient.slice(split));
    const normals = rivals.map((rival) =>
      gradient.map((slope, k) => slope - (rival[k] ?? 0) * lengths[k])
    );
    this.#regretSlopes = normals.map((normal) => maxNorm(normal) || 1);
    this.regrets = normals.map((normal, k) => ({
      normal: scaled(normal, 1 / this.#regretSlopes[k]),
      limit: Math.max(0, here.rivals[k].sample.value - here.follower.value) / this.#regretSlopes[k],
    }));
    const variation = Math.max(
      ofFollower.variation().typical,
      ...this.#bends.map((row) => maxNorm(row.slice(0, split))),
    );
    const unscale = lengths.slice(split).map((length) => 1 / length);
    const warm = inY.length > 0 ? rescaled(convexified(inY, active).hessian, unscale) : undefined;
    this.#guess = { ...guessFrom(here.minimum), hessian: warm, variation };
  }

  /** While the follower is infeasible, its rows alone count. */
  violation(position: Position): number {
    if (position.violation === Infinity) return Infinity;
    const ofFollower = this.follower.violation(position.follower);
    return this.here.follower.feasible
      ? Math.max(ofFollower, this.leader.violation(position.leader))
      : ofFollower;
  }

  *step(radius: number, failed?: Attempt<Position>): Task<KktStep | undefined> {
    const { here, leader, follower, split, measured: { ofFollower } } = this;
    const region = follower.region(radius);
    const change = failed ? this.#correction(failed, region) : {};
    if (!change) return undefined;
    if (!here.follower.feasible) {
      const restoring = restoringStep(change.followerRows ?? follower.rows, region);
      return restoring && { ...restoring, gain: 0 };
    }
    const bends = this.#bends;
    const slope = plus(
      follower.gradient.slice(split),
      times(bends, follower.stepTo(ofFollower.centre.point)),
      -1,
    );
    const errors = bends.map((row, j) =>
      4 * ofFollower.noise() / ofFollower.shape.steps[split + j] +
      1e-11 * (Math.abs(slope[j]) + maxNorm(row)) +
      (this.#isFlat ? FLAT * radius * maxNorm(row.slice(split)) : 0)
    );
    const program: KktProgram = {
      ...{
        split,
        gradient: leader.gradient,
        hessian: this.curvature,
        region,
        radius,
        slope,
        bends,
        errors,
      },
      ...{ leaderRows: [...leader.rows, ...this.regrets], followerRows: follower.rows, ...change },
    };
    // The measured conditions may hold nowhere, by more than their estimated error.
    for (const leniency of failed ? [1] : [1, 1e2, 1e4]) {
      const eased = (rows: readonly Row[]) =>
        leniency === 1
          ? rows
          : rows.map((row) => row.equality ? row : { ...row, limit: row.limit + 1e-13 * leniency });
      const lenient = {
        ...program,
        errors: scaled(errors, leniency),
        followerRows: eased(program.followerRows),
        leaderRows: eased(program.leaderRows),
      };
      const step = isDefined(here) && (yield* kktStep(lenient, false)) ||
        !here.feasible && (yield* kktStep(lenient, true));
      if (step) return step;
    }
  }

  /** What to change in the program so that its step avoids what went wrong with `trial`. */
  #correction(
    { step, trial }: Attempt<Position>,
    region: readonly Row[],
  ): Partial<KktProgram> | undefined {
    const { leader, follower, here, split } = this;
    if (trial.violation === Infinity && !trial.leader.constraints.length) return undefined;
    if (!trial.follower.feasible && trial.follower.violation < Infinity) {
      return {
        followerRows: follower.corrected(
          outputs(trial.follower, here.follower),
          follower.stepTo(trial.point),
        ),
      };
    }
    if (!here.follower.feasible) return undefined;
    const [own, ...rivals] = trial.pair.response?.reached ?? [];
    const seen = this.regrets.map((_, k) =>
      (own?.sample.value - rivals[k]?.sample.value) / this.#regretSlopes[k]
    );
    const regrets = this.regrets.map((row, k) =>
      seen[k] > 0 && seen[k] < Infinity
        ? { ...row, limit: dot(row.normal, step.direction) - 1.1 * seen[k] }
        : row
    );
    if (seen.some((regret) => regret > 0)) return { leaderRows: [...leader.rows, ...regrets] };
    if (!this.#hasJumped({ step, trial })) {
      if (trial.feasible) return undefined;
      return {
        leaderRows: [
          ...leader.corrected(outputs(trial.leader, here.leader), step.direction),
          ...regrets,
        ],
      };
    }
    // The follower has left a vertex that it was predicted to keep, by a hair.
    const rows = [...follower.rows, ...region].filter(({ normal, limit, equality }, i) =>
      !equality && maxNorm(normal.slice(split)) > 0 && limit - dot(normal, step.direction) < 1e-9 &&
      (i < follower.rows.length || limit < maxNorm(region.map((row) => row.limit)))
    );
    const errors = this.#bends.map((row) =>
      1e-3 * dot(step.direction.slice(0, split).map(Math.abs), row.map(Math.abs))
    );
    const pull = filled(errors.length, 0);
    for (const { normal } of rows) {
      const inY = scaled(normal.slice(split), 1 / norm(normal.slice(split)));
      addTo(pull, inY, dot(inY.map(Math.abs), errors) || maxNorm(errors));
    }
    return maxNorm(pull) > 0 ? { margin: { pull, rows } } : undefined;
  }

  #hasJumped({ step, trial }: Attempt<Position>): boolean {
    const { space } = this.follower;
    const reach = JUMP + maxNorm(step.direction.slice(0, this.split));
    return trial.follower.feasible &&
      !space.areNear(this.follower.moved(step.direction), trial.point, reach);
  }

  *attempt(step: Step): Task<Position> {
    const [{ here, positions }, { direction, gain }] = [this, step];
    const point = this.follower.moved(direction);
    const count = here.pair.point.length;
    const guesses = [{ ...this.#guess, point: point.slice(count) }, ...here.rivals.map(guessFrom)];
    // While steps gain much, the follower need not be solved to the last digit.
    const harmless = here.rivals.length > 0 ? 0 : 0.1 * gain / maxNorm(this.leader.gradient);
    const tolerance = clamp(harmless || 0, FINE, COARSE);
    const trial = yield* positions.solve(point.slice(0, count), guesses, here, tolerance);
    // No small step mends a miss that came with a jump, so no penalty could price it.
    const isBeyondRepair = here.feasible && !trial.feasible && this.#hasJumped({ step, trial });
    return isBeyondRepair ? { ...trial, value: Infinity } : trial;
  }

  *reconsider(failed: Attempt<Position>): Task<Position | undefined> {
    // After a long step, a poor prediction is the likelier cause.
    const isSuspect = this.positions.responder.isMultimodal ||
      maxNorm(failed.step.direction) < 2 * JUMP;
    return isSuspect && this.#hasJumped(failed)
      ? yield* this.positions.withRival(this.here, failed.trial.minimum)
      : undefined;
  }

  /** The unscaled gradient of the Lagrangian of the whole program, at the multipliers of `step` on `model`. */
  lagrangianGradient(step: KktStep, model: JointModel): number[] | undefined {
    const { ofLeader, ofFollower, hessian } = this.measured;
    const { multipliers, stationarity } = step;
    const [count, regrets] = [model.leader.rows.length, model.regrets.length];
    if (!multipliers || !stationarity || !this.here.follower.feasible) return undefined;
    const unscaled = (prices: Vector, slopes: Vector) =>
      slopes.map((slope, i) => prices[i] && prices[i] / slope);
    const sum = ofLeader.gradient(unscaled(multipliers, model.leader.slopes));
    addTo(
      sum,
      ofFollower.gradient(unscaled(multipliers.slice(count + regrets), model.follower.slopes), 0),
      1,
    );
    stationarity.forEach((price, j) =>
      addTo(sum, hessian[this.split + j], price * model.follower.lengths[this.split + j])
    );
    for (const [k, price] of unscaled(multipliers.slice(count), model.#regretSlopes).entries()) {
      if (price === 0) continue;
      if (this.regrets.length !== regrets) return undefined;
      addTo(
        sum,
        this.regrets[k].normal.map((entry, i) => entry / this.follower.lengths[i]),
        price * this.#regretSlopes[k],
      );
    }
    return sum;
  }
}
