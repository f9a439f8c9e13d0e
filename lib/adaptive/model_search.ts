// The leader's local search: trust-region steps on joint models. The model only proposes; each
// proposal is judged by a real follower solve that starts from the predicted y.
import type { Task } from "../evaluation/request.ts";
import { clamp } from "../numerics/box.ts";
import { distance, maxNorm, norm } from "../numerics/vector.ts";
import {
  bestOf,
  type Descent,
  failed,
  type Lookout,
  moved,
  realGain,
} from "../search/landscape.ts";
import { crossTo, followBranch, meetRival, type Position } from "./branch.ts";
import { FAIR, FINE } from "./follower_search.ts";
import { hintOf } from "./follower_solver.ts";
import { type JointModel, measureJointModel } from "./joint_model.ts";
import { Kinks } from "./kinks.ts";
import type { LeaderCurvature } from "./leader_curvature.ts";
import type { LeaderView } from "./leader_view.ts";
import { correctedStep, type ModelStep, modelStep } from "./model_step.ts";
import type { Pair } from "./pair.ts";
import { regret, regretRows } from "./rivals.ts";

/** The share of the predicted gain that a step must deliver, and that lets the region grow. */
const ACCEPT = 0.02;
const EXPAND = 0.6;
/** The error of one-sided mixed differences, as a share of the largest curvature. */
const VALLEY_LOOSENESS = 1e-4;
/** A whole step that fails under this length, or this many negligible gains, has met rounding. */
const ROUNDING_STEP = 1e-7;
const ROUNDING_GAINS = 10;
/** A response this far from its prediction may belong to another basin. */
const JUMP = 0.05;
/** A rival with less regret than this meets the followed minimum here. */
const MEETING = 1e-7;

/** While steps gain this much, the follower need not be solved to the last digit. */
const FAR_GAIN = 1e-4;

export interface Region {
  radius: number;
  /** The search has stalled when the radius falls under this. */
  least: number;
  /** It has also stalled after this many failed steps. */
  misses: number;
}

export interface ModelDescent extends Descent<Pair> {
  /** Whether second differences misjudged the response, as at the flat bottom of a fourth power. */
  readonly isMisled?: boolean;
  /** Whether it found no way down on either side of a kink. */
  readonly isOnKink?: boolean;
}

export function modelSearch(
  view: LeaderView,
  start: Pair,
  region: Region,
  lookout?: Lookout<Pair>,
): Task<ModelDescent> {
  return new ModelSearch(view, start, region, lookout).run();
}

type Ending = "stationary" | "stalled" | "misled";

class ModelSearch {
  #here: Position;
  #best: Pair;
  #radius: number;
  #penalty = 0;
  #misses = 0;
  readonly #curvature: LeaderCurvature;
  readonly #kinks: Kinks;
  /** The rivals that were followed in turn, since the last real gain. */
  #crossings: { value: number; responses: Pair[] } = { value: Infinity, responses: [] };

  constructor(
    readonly view: LeaderView,
    sample: Pair,
    readonly region: Region,
    readonly lookout?: Lookout<Pair>,
  ) {
    this.#here = { pair: sample, rivals: [] };
    this.#best = sample;
    this.#kinks = new Kinks(view.context);
    this.#radius = region.radius;
    this.#curvature = view.curvatures.near(sample.u);
  }

  *run(): Task<ModelDescent> {
    const { context } = this.view;
    let ending: Ending = "stalled";
    const { size } = context.spaces.leader;
    for (let steps = 0; steps < 50 + 8 * size; steps++) {
      const { outcome } = this.#here.pair;
      const measured = outcome && (yield* measureJointModel(context, outcome));
      if (!measured) break;
      const radius = this.#radius;
      const step = yield* this.#advance(yield* this.#withRivals(measured));
      if (typeof step === "string") {
        if (step === "stationary" && (yield* this.#cross())) continue;
        ending = step;
        break;
      }
      const isUnderway = this.#radius > radius || maxNorm(step.direction) > 0.2 ||
        step.goal !== "value";
      const known = this.lookout?.(
        this.#here.pair,
        isUnderway ? Infinity : Math.abs(step.gain),
        steps > 8 + size,
      );
      if (known) return known;
    }
    const { pair } = this.#here;
    const sample = pair.feasible && this.#crossings.responses.length === 0 ? pair : this.#best;
    const isLost = !pair.feasible && sample.feasible && this.#crossings.responses.length === 0;
    if (ending === "stationary") this.view.curvatures.keep(sample.u, this.#curvature);
    const stalled = ending !== "stationary" || isLost;
    return {
      sample,
      stalled,
      isMisled: ending === "misled",
      isOnKink: !stalled && this.#kinks.areKnown,
    };
  }

  *#withRivals(model: JointModel): Task<JointModel> {
    const { pair: { u, outcome }, rivals } = this.#here;
    const at = { u, own: outcome!.response, rivals };
    const regrets = yield* regretRows(this.view.context, model, at);
    // Points of one valley tie at every x, and so never take over.
    for (const [name, { normal, limit }] of regrets) {
      if (maxNorm(normal) < MEETING && Math.abs(limit) < MEETING) regrets.delete(name);
    }
    this.#here = { ...this.#here, rivals: rivals.filter(({ name }) => regrets.has(name)) };
    return { ...model, regrets };
  }

  /** Shrinks the region until a step succeeds, or there is none left to try. */
  *#advance(model: JointModel): Task<ModelStep | Ending> {
    const { view } = this;
    let hessian = this.#curvature.at(model, this.#radius, view.hasTies);
    for (
      let slip = 0, hasMet = false, cutsLeft = model.leader.coordinates.length + 2;
      this.#radius >= (this.#kinks.areKnown ? ROUNDING_STEP : this.region.least);
    ) {
      const [here, radius] = [this.#here.pair, this.#radius];
      const negligible = realGain(view.context.gauges.leader, here);
      const looseness = view.hasTies ? VALLEY_LOOSENESS : 0;
      const cuts = this.#kinks.cuts(model.leader, true);
      const request = { model, hessian, radius, looseness, cuts };
      const step = modelStep(request);
      if (!step) return "stalled";
      const overshoot = Math.max(0, ...(step.kinks ?? []).map((cut) => norm(cut.normal))) *
        Kinks.margin(model.leader);
      if (here.feasible && step.gain < 2 * overshoot && maxNorm(step.direction) < 0.9 * radius) {
        const exact = modelStep({ ...request, cuts: this.#kinks.cuts(model.leader, false) });
        const trial = exact && (yield* this.#try(exact, () => 0));
        if (trial && bestOf([here, trial.pair]) !== here) this.#here = trial;
        return "stationary";
      }
      const length = maxNorm(step.direction);
      const merit = this.#meritFor(step);
      const predicted = step.goal === "value"
        ? step.gain + this.#penalty * (here.violation - step.miss)
        : merit(here) - step.miss;
      if (step.goal !== "value" && predicted < 1e-3 * Math.min(1, 10 * radius) * merit(here)) {
        return "stationary";
      }
      const isWhole = length < 0.9 * radius;
      const isLast = here.feasible && step.gain <= negligible &&
        (isWhole || (step.gain / radius) ** 2 <= 10 * negligible);
      if (isLast && (length < 1e-10 || length > 1e-2 || step.gain <= 0)) return "stationary";
      const ratioOf = ({ pair }: Position) => {
        if (failed(pair) || !(predicted > 0)) return -1;
        // Removing the last of a violation changes the merit by less than the error of y does.
        const grace = pair.feasible && !here.feasible ? ROUNDING_GAINS * negligible : 0;
        return (merit(here) - merit(pair) + grace) / predicted;
      };
      let trial = yield* this.#try(step, ratioOf);
      if (isLast) {
        if (bestOf([here, trial.pair]) !== here) this.#here = trial;
        return "stationary";
      }
      if (trial.pair.outcome && !trial.pair.feasible && ratioOf(trial) < EXPAND) {
        const corrected = correctedStep(request, step, trial);
        const second = corrected && (yield* this.#try(corrected, ratioOf));
        if (second && ratioOf(second) > ratioOf(trial)) trial = second;
      }
      const ratio = ratioOf(trial);
      if (ratio >= ACCEPT) {
        if (ratio > EXPAND) this.#radius = Math.min(1, Math.max(radius, 3 * length));
        if (!this.#hasJumped(step, trial)) this.#curvature.stepped(model, step);
        if (this.#kinks.areKnown) this.#kinks.keep(model.leader);
        this.#here = trial;
        return step;
      }
      const isRounding = length < ROUNDING_STEP || step.gain < ROUNDING_GAINS * negligible;
      if (here.feasible && isWhole && isRounding) return "stationary";
      const response = trial.pair.outcome?.response;
      const mayMeet: boolean = !hasMet && this.#hasJumped(step, trial);
      const met: Position | undefined = mayMeet
        ? yield* meetRival(view, this.#here, hintOf(response!))
        : undefined;
      if (met) {
        [this.#here, hasMet] = [met, true];
        model = yield* this.#withRivals(model);
        continue;
      }
      const isFirstKink = !this.#kinks.areKnown;
      const mayCut = step.goal === "value" && cutsLeft-- > 0;
      if (mayCut && (yield* this.#kinks.explain(model.leader, step.direction, predicted))) {
        if (isFirstKink) {
          this.#curvature.forget();
          hessian = this.#curvature.at(model, JUMP, view.hasTies);
        } else this.#radius = Math.min(radius, 2 * length) * 0.8;
        continue;
      }
      if (++this.#misses > this.region.misses) break;
      const lastSlip = slip;
      slip = response && length < JUMP
        ? distance(this.#predicted(step), response.sample.u) / length
        : 0;
      // An error that shrinks no faster than the step is one of the slope itself.
      if (slip > 0.1 && Math.abs(Math.log(slip / lastSlip)) < 0.2) return "misled";
      this.#radius = Math.min(length, radius) * clamp(1 / (2 * (1 - ratio)), 0.1, 0.4);
    }
    return "stalled";
  }

  #meritFor({ goal, prices, gain, miss }: ModelStep): (pair: Pair) => number {
    if (goal === "follower") return (pair) => pair.constraints.at(-1)!;
    if (goal === "leader") return (pair) => pair.violation;
    const weight = [...prices!.leader, ...prices!.follower]
      .reduce((sum, price) => sum + Math.abs(price), 0);
    const restored = this.#here.pair.violation - miss;
    const needed = Math.max(2 * weight, restored > 1e-14 ? -2 * gain / restored : 0, 1e-2);
    const penalty = this.#penalty = Math.max(needed, (this.#penalty + needed) / 4);
    return (pair) => pair.value + penalty * pair.violation;
  }

  #predicted({ direction }: ModelStep): number[] {
    const { leader, follower } = this.view.context.spaces;
    const { sample } = this.#here.pair.outcome!.response;
    return moved(sample.u, follower.continuous, direction.slice(leader.continuous.length));
  }

  #hasJumped(step: ModelStep, { pair: { outcome } }: Position): boolean {
    if (!outcome) return false;
    const [predicted, reached] = [this.#predicted(step), outcome.response.sample.u];
    return distance(predicted, reached) > JUMP + maxNorm(step.direction) ||
      this.view.context.spaces.follower.integers.some((k) => predicted[k] !== reached[k]);
  }

  /** Where a rival has overtaken, the search stays with its minimum unless the rival suits it. */
  *#try(step: ModelStep, ratioOf: (trial: Position) => number): Task<Position> {
    const { pair, rivals } = this.#here;
    const u = moved(pair.u, this.view.context.spaces.leader.continuous, step.direction);
    const hint = { u: this.#predicted(step), curvature: pair.outcome!.response.curvature };
    const isFar = step.gain > FAR_GAIN && rivals.length === 0;
    const tolerance = isFar ? FAIR : FINE;
    // A long prediction may overshoot onto a wall, where the old response is the better start.
    const fallback = maxNorm(step.direction) > JUMP && rivals.length === 0
      ? pair.outcome!.response.sample.u
      : undefined;
    const { chosen, followed } = yield* followBranch(
      this.view,
      u,
      hint,
      rivals,
      tolerance,
      fallback,
    );
    this.#best = bestOf([this.#best, chosen.pair]);
    if (!followed) return chosen;
    const isForeseen = followed.rivals.every((rival) =>
      regret(followed.pair.outcome!.response, rival) <= 0 ||
      rivals.some(({ name }) => name === rival.name)
    );
    const suits = ratioOf(chosen) >= ACCEPT &&
      (chosen.pair.value < followed.pair.value || ratioOf(followed) < ACCEPT);
    return isForeseen && !suits ? followed : chosen;
  }

  /** At a switch, the leader's value may go on falling on a rival's side. */
  *#cross(): Task<boolean> {
    const { view } = this;
    const { pair, rivals } = this.#here;
    const margin = ROUNDING_GAINS * realGain(view.context.gauges.leader, pair);
    const meeting = rivals.filter((rival) => regret(pair.outcome!.response, rival) > -MEETING);
    if (meeting.length === 0 || !pair.feasible) return false;
    if (pair.value < this.#crossings.value - margin) {
      this.#crossings = { value: pair.value, responses: [] };
    }
    const { responses } = this.#crossings;
    responses.push(pair);
    for (const rival of meeting) {
      const isNew = responses.every(({ outcome }) =>
        view.follower.search.areApart(outcome!.response.sample, rival.minimum.sample)
      );
      const other = isNew ? yield* crossTo(view, this.#here, rival) : this.#here;
      if (other === this.#here || other.pair.value > pair.value + 100 * MEETING) continue;
      responses.push(other.pair);
      this.#here = other;
      this.#radius = Math.max(this.#radius, JUMP);
      return true;
    }
    return false;
  }
}
