// The leader's local search: trust-region steps on joint models. The model only proposes; each
// proposal is judged by a real follower solve that starts from the predicted y.
import type { Task } from "../evaluation/request.ts";
import { bfgsUpdate } from "../numerics/bfgs.ts";
import { clamp } from "../numerics/box.ts";
import { diagonal, type Matrix, times } from "../numerics/matrix.ts";
import { addTo, dot, maxNorm, minus, scaled } from "../numerics/vector.ts";
import { bestOf, type Descent, failed, moved, realGain } from "../search/landscape.ts";
import { constraintRows, correctedRows, stepBetween } from "../search/linearisation.ts";
import { outputs } from "../search/stencil.ts";
import { type JointModel, measureJointModel } from "./joint_model.ts";
import type { LeaderView } from "./leader_view.ts";
import { type ModelStep, modelStep, responseRows, type StepRequest } from "./model_step.ts";
import type { Pair } from "./pair.ts";

/** The share of the predicted gain that a step must deliver, and that lets the region grow. */
const ACCEPT = 0.02;
const EXPAND = 0.6;
/** The error of one-sided mixed differences, as a share of the largest curvature. */
const VALLEY_LOOSENESS = 1e-4;
/** The leader's first curvature in y, beside that in x. Mostly y only follows x. */
const FOLLOWER_SHARE = 0.01;

export interface Region {
  radius: number;
  /** The search has stalled when the radius falls under this. */
  least: number;
}

export function modelSearch(view: LeaderView, start: Pair, region: Region): Task<Descent<Pair>> {
  return new ModelSearch(view, start, region).run();
}

class ModelSearch {
  #here: Pair;
  #best: Pair;
  #radius: number;
  #hessian?: Matrix;
  #updates = 0;
  #penalty = 0;

  constructor(readonly view: LeaderView, start: Pair, readonly region: Region) {
    this.#here = this.#best = start;
    this.#radius = region.radius;
  }

  *run(): Task<Descent<Pair>> {
    const { context } = this.view;
    let last: { model: JointModel; step: ModelStep } | undefined;
    let stalled = true;
    for (let left = 40 + 6 * context.spaces.leader.size; left > 0 && this.#here.outcome; left--) {
      const model = yield* measureJointModel(context, this.#here.outcome);
      if (!model) break;
      this.#learn(model, last);
      const step = yield* this.#advance(model);
      if (typeof step === "string") {
        stalled = step === "stalled";
        break;
      }
      last = { model, step };
    }
    const sample = this.#here.feasible ? this.#here : this.#best;
    return { sample, stalled: stalled || (sample !== this.#here && sample.feasible) };
  }

  /** Shrinks the region until a step succeeds, or there is none left to try. */
  *#advance(model: JointModel): Task<ModelStep | "stationary" | "stalled"> {
    const here = this.#here;
    const negligible = realGain(this.view.context.gauges.leader, here);
    while (this.#radius >= this.region.least) {
      const radius = this.#radius;
      const looseness = this.view.hasTies ? VALLEY_LOOSENESS : 0;
      const request = { model, hessian: this.#hessian!, radius, looseness };
      const step = modelStep(request);
      if (!step) return "stalled";
      const length = maxNorm(step.direction);
      const merit = this.#meritFor(step);
      const predicted = step.goal === "value"
        ? step.gain + this.#penalty * (here.violation - step.miss)
        : merit(here) - step.miss;
      if (step.goal !== "value" && predicted < 1e-3 * Math.min(1, 10 * radius) * merit(here)) {
        return "stationary";
      }
      const isLast = here.feasible && step.gain <= negligible &&
        (length < 0.9 * radius || (step.gain / radius) ** 2 <= 10 * negligible);
      if (isLast && (length < 1e-10 || length > 1e-2 || step.gain <= 0)) return "stationary";
      const ratioOf = (pair: Pair) => failed(pair) ? -1 : (merit(here) - merit(pair)) / predicted;
      let trial = yield* this.#try(step);
      if (isLast) {
        this.#here = bestOf([here, trial]);
        return "stationary";
      }
      if (!failed(trial) && !trial.feasible && step.goal === "value" && ratioOf(trial) < EXPAND) {
        const corrected = correction(request, step, trial);
        const second = corrected && (yield* this.#try(corrected));
        if (second && ratioOf(second) > ratioOf(trial)) trial = second;
      }
      const ratio = predicted > 0 ? ratioOf(trial) : -1;
      if (ratio >= ACCEPT) {
        if (ratio > EXPAND) this.#radius = Math.min(1, Math.max(radius, 3 * length));
        this.#here = trial;
        return step;
      }
      this.#radius = Math.min(length, radius) * clamp(1 / (2 * (1 - ratio)), 0.1, 0.4);
    }
    return "stalled";
  }

  #meritFor({ goal, prices, gain, miss }: ModelStep): (pair: Pair) => number {
    if (goal === "follower") return (pair) => pair.constraints.at(-1)!;
    if (goal === "leader") return (pair) => pair.violation;
    const weight = [...prices!.leader, ...prices!.follower].reduce(
      (sum, p) => sum + Math.abs(p),
      0,
    );
    const restored = this.#here.violation - miss;
    const needed = Math.max(2 * weight, restored > 1e-14 ? -2 * gain / restored : 0, 1e-2);
    const penalty = this.#penalty = Math.max(needed, (this.#penalty + needed) / 4);
    return (pair) => pair.value + penalty * pair.violation;
  }

  *#try({ direction }: ModelStep): Task<Pair> {
    const { leader, follower } = this.view.context.spaces;
    const { u, outcome } = this.#here;
    const { sample, curvature } = outcome!.response;
    const predicted = moved(
      sample.u,
      follower.continuous,
      direction.slice(leader.continuous.length),
    );
    const trial = yield* this.view.pairAt(moved(u, leader.continuous, direction), [{
      u: predicted,
      curvature,
    }]);
    this.#best = bestOf([this.#best, trial]);
    return trial;
  }

  /** Updates the leader's curvature from the change in the gradient of the program's Lagrangian. */
  #learn(model: JointModel, last?: { model: JointModel; step: ModelStep }): void {
    const prices = last?.step.prices;
    if (!prices) {
      if (this.#updates > 0) return;
      const bend = 0.1 * (maxNorm(model.leader.jacobian[0]) || 1) / this.#radius;
      const share = this.view.hasTies ? 1 : FOLLOWER_SHARE;
      this.#hessian = diagonal(
        model.leader.coordinates.map((_, k) => k < model.split ? bend : bend * share),
      );
      return;
    }
    const gradientOn = (at: JointModel) => {
      const gradient = at.leader.gradient([1, ...prices.leader]);
      addTo(gradient, at.follower.gradient([0, ...prices.follower]), 1);
      responseRows(at, model.multipliers).forEach((row, j) =>
        addTo(gradient, row, prices.stationarity[j])
      );
      return gradient;
    };
    const step = stepBetween(last.model.leader, model.leader.centre);
    const change = minus(gradientOn(model), gradientOn(last.model));
    const factor = dot(step, change) / dot(step, times(this.#hessian!, step));
    if (this.#updates++ === 0 && factor > 1e-3) {
      this.#hessian = this.#hessian!.map((row) => scaled(row, factor));
    }
    this.#hessian = bfgsUpdate(this.#hessian!, step, change);
  }
}

/** The step again, with the constraints shifted by what `trial` showed the model to have missed. */
function correction(request: StepRequest, step: ModelStep, trial: Pair): ModelStep | undefined {
  const { model } = request;
  const { leader, response: { sample: reply } } = trial.outcome!;
  const seen = outputs(leader);
  const corrected = modelStep(
    reply.feasible
      ? {
        ...request,
        leaderRows: constraintRows(model.leader)
          .map((row, i) => ({ ...row, limit: dot(row.normal, step.direction) - seen[i + 1] })),
      }
      : {
        ...request,
        followerRows: correctedRows(model.follower, { ...reply, u: [...trial.u, ...reply.u] }),
      },
  );
  return corrected?.goal === "value" ? corrected : undefined;
}
