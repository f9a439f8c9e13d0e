// The leader's descent over a nested follower: the trust-region loop on joint models.
import type { Task } from "../../evaluation/request.ts";
import { SecantMemory } from "../../numerics/secant_memory.ts";
import { maxNorm, minus, type Vector } from "../../numerics/vector.ts";
import { type Modeller, trustRegion } from "../../search/local/trust_region.ts";
import { rescaled } from "../../search/models/quadratic_model.ts";
import { beats, type EarlyStop, type Minimum, ranked } from "../../search/space/sample.ts";
import { FINE } from "../../search/space/tolerances.ts";
import type { JointDerivatives } from "./joint_derivatives.ts";
import { JointModel } from "./joint_model.ts";
import type { KktStep } from "./kkt_step.ts";
import type { Pair } from "./pairs.ts";
import type { Position, Positions } from "./position.ts";

/** The first curvature in y, beside that in x. Mostly y only follows x. */
const FOLLOWER_SHARE = 0.01;

export function* jointSearch(
  positions: Positions,
  derivatives: JointDerivatives,
  start: Pair,
  earlyStop?: EarlyStop<Pair>,
): Task<Minimum<Pair>> {
  const { leader: precision } = derivatives.context.precisions;
  const size = derivatives.space.continuous.length;
  let [model, curvature]: [JointModel?, Curvature?] = [];
  let [variation, stop]: [number, Minimum<Pair>?] = [0];
  const modelAt: Modeller<Position> = function* (here, { radius, accuracy, last }) {
    const previous = model;
    model = yield* JointModel.at(positions, derivatives, here, accuracy === "best");
    if (!curvature?.suits(model)) curvature = new Curvature(model);
    else if (previous && last) curvature.learn(previous, last, model);
    model.curvature = curvature.at(model, radius, positions.responder.ties.areSeen);
    if (here.follower.feasible) variation = Math.max(variation / 2, maxNorm(model.leader.gradient));
    return model;
  };
  const descend = (from: Position, radius: number, penaltyFactor?: number) =>
    trustRegion(modelAt, from, {
      radius,
      penaltyFactor,
      tolerance: 10 * FINE,
      maxSteps: 80 + 8 * size,
      earlyStop: (here, gain) => (stop = earlyStop?.(here.pair, gain)) && { sample: here },
    });
  let end = yield* descend(positions.of(start), 0.5);
  // A mild penalty can lead off an equality to where no step gets back (Nocedal and Wright, 17.2).
  if (!end.sample.feasible && start.equalities.length > 0) {
    end = ranked([end, yield* descend(positions.of(start), 0.05, 100)])[0];
  }
  // At a switch of the response, the value may go on falling on a rival's side.
  for (
    let turns = 0, k = 0;
    !stop && end.sample.feasible && k < end.sample.rivals.length && turns < 10 + 2 * size;
    k++
  ) {
    const here = end.sample;
    const margin = 1e3 *
      precision.leastGain({ sample: here, variation: Math.max(variation, end.variation ?? 0) });
    if (
      here.rivals[k].sample.value - here.follower.value >
        1e3 * derivatives.context.precisions.follower.leastGain(here.minimum)
    ) continue;
    const other = yield* positions.following(here, here.rivals[k]);
    if (beats(here, other, margin)) continue;
    turns++;
    const further = yield* descend(other, 0.05);
    if (beats(further.sample.pair, here.pair, margin / 100)) [end, k] = [further, -1];
  }
  return stop ??
    {
      sample: end.sample.pair,
      stalled: end.stalled,
      variation: Math.max(variation, end.variation ?? 0),
    };
}

/** The second derivatives of the leader's Lagrangian, learnt from one model to the next. */
class Curvature {
  readonly #memory: SecantMemory;
  readonly #lengths: Vector;
  #guess = 0;

  constructor({ follower: { lengths } }: JointModel) {
    this.#memory = new SecantMemory(Math.min(2 * lengths.length + 4, 30));
    this.#lengths = lengths;
  }

  /** What was learnt at a scale far from the present one says little. */
  suits(model: JointModel): boolean {
    return this.#ratios(model).every((ratio) => ratio > 0.03 && ratio < 30);
  }

  #ratios({ follower: { lengths } }: JointModel): Vector {
    return lengths.map((length, k) => length / this.#lengths[k]);
  }

  learn(from: JointModel, step: KktStep, to: JointModel): void {
    const [before, after] = [
      from.lagrangianGradient(step, from),
      to.lagrangianGradient(step, from),
    ];
    const ratios = this.#ratios(from);
    const taken = from.follower.stepTo(to.here.point);
    const length = maxNorm(taken);
    // Over a jump of the response, or a very short step, the change of the gradient is no curvature.
    if (
      !before || !after || length < FINE ||
      maxNorm(minus(taken, step.direction)) > 0.02 + maxNorm(step.direction)
    ) return;
    this.#memory.add(
      taken.map((entry, k) => entry * ratios[k]),
      minus(after, before).map((entry, k) => entry * this.#lengths[k]),
    );
  }

  at(model: JointModel, radius: number, hasTies: boolean): number[][] {
    if (this.#memory.isEmpty) this.#guess = 0.1 * (maxNorm(model.leader.gradient) || 1) / radius;
    const guess = this.#lengths.map((_, k) =>
      this.#guess * (k < model.split || hasTies ? 1 : FOLLOWER_SHARE)
    );
    return rescaled(this.#memory.hessian(guess), this.#ratios(model));
  }
}
