import type { Matrix } from "../../numerics/matrix.ts";
import { SecantMemory } from "../../numerics/secant_memory.ts";
import {
  addTo,
  distance,
  maxNorm,
  minus,
  type Vector,
  withoutParts,
} from "../../numerics/vector.ts";
import { stepBetween } from "../../search/linearisation.ts";
import { type JointModel, responseRows } from "./joint_model.ts";
import type { ModelStep } from "./program.ts";

/** The first curvature in y, beside that in x. Mostly y only follows x. */
const FOLLOWER_SHARE = 0.01;
/** Over a shorter step, the change of a gradient is mostly its error. */
const SHORTEST_STEP = 1e-7;
const SHELF_SIZE = 20;
const NEAR = 0.005;

/** The second derivatives of the leader's Lagrangian, learnt from one joint model to the next. */
export class LeaderCurvature {
  #memory: SecantMemory;
  #guess?: number;
  #last?: { model: JointModel; step: ModelStep };

  constructor(size: number, inherited?: LeaderCurvature) {
    this.#memory = inherited ? inherited.#memory.copy() : new SecantMemory(2 * size + 4);
    this.#guess = inherited && inherited.#guess;
  }

  /** Steps across a kink have taught it a stiffness that is not there. */
  forget(): this {
    this.#memory = new SecantMemory(this.#memory.capacity);
    return this;
  }

  /** Notes the step that leads to the next model. */
  stepped(model: JointModel, step: ModelStep): void {
    this.#last = { model, step };
  }

  /** The Hessian over the columns of `model`. */
  at(model: JointModel, radius: number, hasTies: boolean): Matrix {
    this.#learn(model);
    if (this.#memory.isEmpty) this.#guess = 0.1 * (maxNorm(model.leader.jacobian[0]) || 1) / radius;
    const shares = model.leader.coordinates
      .map((_, k) => k < model.split || hasTies ? 1 : FOLLOWER_SHARE);
    return this.#memory.hessian(shares.map((share) => share * this.#guess!));
  }

  #learn(model: JointModel): void {
    const last = this.#last;
    this.#last = undefined;
    const prices = last?.step.prices;
    if (!prices) return;
    const count = model.leader.jacobian.length - 1;
    const priced = [...last.model.regrets.keys()]
      .map((name, k) => ({ name, price: prices.leader[count + k] }))
      .filter(({ price }) => price !== 0);
    if (priced.some(({ name }) => !model.regrets.has(name))) return;
    const gradientOn = (at: JointModel): Vector => {
      const gradient = at.leader.gradient([1, ...prices.leader.slice(0, count)]);
      addTo(gradient, at.follower.gradient([0, ...prices.follower]), 1);
      for (const { name, price } of priced) addTo(gradient, at.regrets.get(name)!.normal, price);
      responseRows(at, model.multipliers)
        .forEach((row, j) => addTo(gradient, row, prices.stationarity[j]));
      return gradient;
    };
    const step = stepBetween(last.model.leader, model.leader.centre);
    if (maxNorm(step) < SHORTEST_STEP) return;
    const change = minus(gradientOn(model), gradientOn(last.model));
    const across = (last.step.kinks ?? []).map((cut) => cut.normal);
    this.#memory.add(step, withoutParts(change, across));
  }
}

/** What searches had learnt where they ended, for others that start there. */
export class CurvatureShelf {
  #kept: { u: Vector; curvature: LeaderCurvature }[] = [];

  constructor(readonly size: number) {}

  keep(u: Vector, curvature: LeaderCurvature): void {
    this.#kept = [{ u, curvature }, ...this.#kept].slice(0, SHELF_SIZE);
  }

  near(u: Vector): LeaderCurvature {
    const found = this.#kept.find((entry) => distance(entry.u, u) < NEAR);
    return new LeaderCurvature(this.size, found?.curvature);
  }
}
