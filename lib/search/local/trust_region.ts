// The trust-region loop of SQP, with an exact penalty as merit and second-order corrections
// (Nocedal and Wright, 2006, algorithms 4.1 and 18.4). The follower's search and the leader's differ
// only in the model that they give it.
import type { Task } from "../../evaluation/request.ts";
import { clamp } from "../../numerics/box.ts";
import { maxNorm, scaled } from "../../numerics/vector.ts";
import type { Step } from "../models/quadratic_model.ts";
import { type EarlyStop, isDefined, type Minimum, type Sample } from "../space/sample.ts";
import { LARGEST_TIE, negligibleGain } from "../space/tolerances.ts";

/** The shares of the predicted gain that a step must deliver, and that let the region grow. */
const ACCEPT = 0.01;
const EXPAND = 0.7;
const MAX_CORRECTIONS = 3;

/** What a step can be told of the one before it, which gave `trial`. */
export interface Attempt<S> {
  readonly step: Step;
  readonly trial: S;
}

/** A model of the problem near one point. */
export interface Model<S extends Sample> {
  /** A change of the objective that may be error. */
  readonly noise: number;
  /** How far the derivatives can be trusted: to step, to stop, or no further by measuring again. */
  readonly accuracy: "rough" | "good" | "best";
  /** The best step. Given a failed attempt, it is the correction of that, if there is one. */
  step(radius: number, failed?: Attempt<S>): Task<Step | undefined>;
  attempt(step: Step): Task<S>;
  violation(sample: S): number;
  /** Another view of the model's own point, if the failed attempt shows that one is needed. */
  reconsider?(failed: Attempt<S>): Task<S | undefined>;
}

/** Builds the model at `here`: after the step `last`, or where it stands with at least this accuracy. */
export type Modeller<S extends Sample> = (
  here: S,
  request: { radius: number; accuracy: Model<S>["accuracy"]; last?: Step },
) => Task<Model<S>>;

export interface TrustRegionOptions<S extends Sample> {
  radius: number;
  /** The descent ends with a step of this length, and has stalled when the region is this small. */
  tolerance: number;
  maxSteps: number;
  earlyStop?: EarlyStop<S>;
  /** The penalty is this many times what a descent needs. */
  penaltyFactor?: number;
}

export function* trustRegion<S extends Sample>(
  modelAt: Modeller<S>,
  start: S,
  { radius, tolerance, maxSteps, earlyStop, penaltyFactor }: TrustRegionOptions<S>,
): Task<Minimum<S>> {
  let [here, penalty, failures, variation, stalled] = [start, 0, 0, 0, false];
  let model = yield* modelAt(here, { radius, accuracy: "good" });
  for (let steps = 0; steps < maxSteps; steps++) {
    const planned = yield* model.step(radius);
    if (!planned) return { sample: here, stalled: stalled || failures === 0, variation };
    const merit = new Merit(model, here, planned, penalty, penaltyFactor);
    const [length, { predicted }] = [maxNorm(planned.direction), merit];
    penalty = merit.penalty;
    if (merit.isRestoring && predicted <= 1e-3 * Math.min(radius, model.violation(here))) {
      return { sample: here };
    }
    const isInside = length < 0.9 * radius;
    const isIdle = predicted <= model.noise + negligibleGain(variation);
    const isLast = here.feasible && (isIdle || length <= tolerance && (isInside || failures > 0));
    if (
      isLast &&
      (model.accuracy === "rough" || !isInside && failures > 0 && model.accuracy !== "best")
    ) {
      model = yield* modelAt(here, {
        radius,
        accuracy: model.accuracy === "rough" ? "good" : "best",
      });
      continue;
    }
    if (isInside) stalled = false;
    // A long step that gains nothing would only wander among ties.
    const isSlight = length < 1e-3 * tolerance && predicted <= model.noise + LARGEST_TIE;
    if (isLast && (isSlight || length > 1e-3 && isIdle)) {
      return { sample: here, stalled, variation };
    }
    const { step, trial, ratio } = yield* bestAttempt(model, planned, radius, merit);
    if (trial.feasible && here.feasible && length > 1e-3) {
      variation = Math.max(
        variation / 4,
        Math.min(Math.abs(trial.value - here.value) / length, 1e3 * variation || Infinity),
      );
    }
    const isAccepted = ratio >= ACCEPT;
    // Near a pole the steps are short too, but gain more than they promise.
    if (
      isLast && (ratio < 1.15 || isIdle) &&
      (isAccepted || !isInside || model.accuracy === "best" && isIdle)
    ) {
      return { sample: isAccepted && trial.feasible ? trial : here, stalled, variation };
    }
    if (isAccepted) {
      const hasLanded = isInside && model.accuracy === "best" &&
        Math.abs(ratio - 1) * length < 0.01 * tolerance;
      if (hasLanded && trial.feasible && !merit.isRestoring) return { sample: trial, variation };
      const stop = trial.feasible && earlyStop?.(trial, isInside ? Math.abs(predicted) : Infinity);
      if (stop) return stop;
      if (ratio > EXPAND) {
        radius = Math.max(radius, (failures > 0 ? 2 : 4) * maxNorm(step.direction));
      }
      [here, failures] = [trial, 0];
      stalled &&= radius < 10 * tolerance;
      model = yield* modelAt(here, {
        radius,
        accuracy: length > Math.min(30 * tolerance, 1e-3) ? "rough" : "good",
        last: step,
      });
      continue;
    }
    const reconsidered = model.reconsider && (yield* model.reconsider({ step, trial }));
    if (reconsidered || (model.accuracy !== "best" && failures > 1)) {
      model = yield* modelAt(here = reconsidered ?? here, { radius, accuracy: "best" });
    } else if (!here.feasible && (failures > 6 || length < 1e-13)) break;
    else {
      // The least of the parabola through the trial, with the predicted slope at the start.
      radius = length *
        clamp(1 / (2 * (1 - ratio)), failures > 0 ? 0.02 : 0.2, failures > 1 ? 0.2 : 0.5);
      failures++;
      // A region that collapses while the model is still steep shows a kink, a jump or a wall.
      stalled = predicted > 1e-3 * variation * length && (stalled || predicted > 30 * model.noise);
    }
  }
  return { sample: here, stalled: true, variation };
}

/** Tries `step`, then its corrections while they are needed, or longer steps while they pay. */
function* bestAttempt<S extends Sample>(
  model: Model<S>,
  step: Step,
  radius: number,
  merit: Merit<S>,
) {
  const attempt = function* (step: Step) {
    const trial = yield* model.attempt(step);
    return { step, trial, ratio: merit.ratio(trial) };
  };
  let best = yield* attempt(step);
  for (
    let last = best, k = 0;
    k < MAX_CORRECTIONS && best.ratio < (k === 0 ? EXPAND : ACCEPT);
    k++
  ) {
    const corrected = yield* model.step(radius, last);
    if (!corrected || !corrected.multipliers !== !step.multipliers) break;
    const next = yield* attempt(corrected);
    if (next.ratio > best.ratio) best = next;
    if (!(model.violation(next.trial) < model.violation(last.trial) / 3)) break;
    last = next;
  }
  // A gain well above the prediction shows that the model is too stiff.
  const isStiff = best.ratio > 1.15 && best.step === step && merit.predicted > 100 * model.noise;
  while (
    isStiff && best.trial.feasible && !merit.isRestoring &&
    maxNorm(best.step.direction) < radius / 2
  ) {
    const longer = yield* attempt({ ...step, direction: scaled(best.step.direction, 2.5) });
    if (!(longer.ratio > best.ratio && longer.trial.feasible)) break;
    best = longer;
  }
  return best;
}

/** The merit f + μ v of one step, with μ large enough to make the step a descent (equation 18.36). */
class Merit<S extends Sample> {
  /** Whether the violation alone counts, as the rows cannot be met or the objective is undefined. */
  readonly isRestoring: boolean;
  readonly penalty: number;
  readonly predicted: number;

  constructor(
    readonly model: Pick<Model<S>, "noise" | "violation">,
    readonly here: S,
    { multipliers, gain, miss }: Step,
    lastPenalty: number,
    penaltyFactor = 1,
  ) {
    this.isRestoring = !multipliers || !isDefined(here);
    const restored = Math.max(0, model.violation(here) - miss);
    const price = (multipliers ?? []).reduce((sum, multiplier) => sum + Math.abs(multiplier), 0);
    const needed = penaltyFactor * Math.max(
      2 * price,
      restored > 0 ? 2 * (Math.abs(gain) + model.noise) / restored * (gain > 0 ? 1e-3 : 1) : 0,
    );
    this.penalty = this.isRestoring ? lastPenalty : Math.max(needed, (lastPenalty + needed) / 4);
    this.predicted = this.isRestoring ? restored : gain + this.penalty * restored;
  }

  /** The real fall of the merit, as a share of the predicted one. */
  ratio(trial: S): number {
    const { model, here } = this;
    const restored = model.violation(here) - model.violation(trial);
    if (trial.violation === Infinity) return -1;
    if (this.isRestoring) return restored / this.predicted || 0;
    if (!isDefined(trial)) return -1;
    const actual = here.value - trial.value + this.penalty * restored;
    // Within the noise, the model knows better than the values.
    if (Math.abs(actual - this.predicted) <= model.noise && this.predicted <= 10 * model.noise) {
      return 1;
    }
    const ratio = actual / Math.max(this.predicted, model.noise, Number.MIN_VALUE);
    return trial.feasible && !here.feasible && model.violation(here) < 1e-5
      ? Math.max(ratio, ACCEPT)
      : ratio;
  }
}
