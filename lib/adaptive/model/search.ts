// The leader's local search: trust-region steps on joint models. The model only proposes; each
// proposal is judged by a real follower solve that starts from the predicted y.
import type { Task } from "../../evaluation/request.ts";
import { clamp } from "../../numerics/box.ts";
import { maxNorm } from "../../numerics/vector.ts";
import { bestOf, type Descent, type Lookout, realGain } from "../../search/landscape.ts";
import type { Pair } from "../leader/pair.ts";
import type { LeaderView } from "../leader/view.ts";
import { Branch, JUMP } from "./branch.ts";
import type { LeaderCurvature } from "./curvature.ts";
import { type JointModel, measureJointModel } from "./joint_model.ts";
import { Kinks, overshootCost } from "./kinks.ts";
import { Merit, type Promised } from "./merit.ts";
import type { ModelStep, StepRequest } from "./program.ts";
import type { Position } from "./rivals.ts";
import { correctedStep, modelStep } from "./step.ts";

/** The share of the predicted gain that a step must deliver, and that lets the region grow. */
const ACCEPT = 0.02;
const EXPAND = 0.6;
/** The error of one-sided mixed differences, as a share of the largest curvature. */
const VALLEY_LOOSENESS = 1e-4;
/** A whole step that fails under this length, or this many negligible gains, has met rounding. */
const ROUNDING_STEP = 1e-7;
const ROUNDING_GAINS = 10;
/** After this many failed steps, the lookout may end a search that has not moved. */
const PATIENCE = 3;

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
  #radius: number;
  #misses = 0;
  readonly #branch: Branch;
  readonly #curvature: LeaderCurvature;
  readonly #kinks: Kinks;
  readonly #merit = new Merit();

  constructor(
    readonly view: LeaderView,
    start: Pair,
    readonly region: Region,
    readonly lookout?: Lookout<Pair>,
  ) {
    this.#radius = region.radius;
    this.#branch = new Branch(view, start);
    this.#curvature = view.curvatures.near(start.u);
    this.#kinks = new Kinks(view.context);
  }

  *run(): Task<ModelDescent> {
    const { context, context: { spaces: { leader: { size } } } } = this.view;
    const branch = this.#branch;
    for (let steps = 0; steps < 50 + 8 * size; steps++) {
      const model = yield* measureJointModel(context, branch.here.pair.outcome!);
      if (!model) break;
      const radius = this.#radius;
      const step = yield* this.#advance(yield* branch.constrain(model));
      if (step === "stationary" && (yield* branch.cross())) {
        this.#radius = Math.max(this.#radius, JUMP);
        continue;
      }
      if (typeof step === "string") return this.#end(step);
      const isUnderway = this.#radius > radius || maxNorm(step.direction) > 0.2 ||
        step.goal !== "value";
      const known = this.lookout?.(
        branch.here.pair,
        isUnderway ? Infinity : Math.abs(step.gain),
        steps > 8 + size,
      );
      if (known) return known;
    }
    return this.#end("stalled");
  }

  #end(ending: Ending): ModelDescent {
    const { here: { pair }, best, hasCrossed } = this.#branch;
    const sample = pair.feasible && !hasCrossed ? pair : best;
    if (ending === "stationary") this.view.curvatures.keep(sample.u, this.#curvature);
    const stalled = ending !== "stationary" || (!pair.feasible && best.feasible && !hasCrossed);
    return {
      sample,
      stalled,
      isMisled: ending === "misled",
      isOnKink: !stalled && this.#kinks.areKnown,
    };
  }

  /** Mends the model or shrinks the region until a step succeeds, or there is none left to try. */
  *#advance(model: JointModel): Task<ModelStep | Ending> {
    const { choice: { hasTies }, context: { gauges } } = this.view;
    const [branch, kinks] = [this.#branch, this.#kinks];
    const looseness = hasTies ? VALLEY_LOOSENESS : 0;
    let hessian = this.#curvature.at(model, this.#radius, hasTies);
    let [slip, hasMet, cutsLeft] = [0, false, model.leader.coordinates.length + 2];
    while (this.#radius >= (kinks.areKnown ? ROUNDING_STEP : this.region.least)) {
      const [here, radius] = [branch.here.pair, this.#radius];
      const request = { model, hessian, radius, looseness, cuts: kinks.cuts(model.leader, true) };
      const step = modelStep(request);
      if (!step) return "stalled";
      const negligible = realGain(gauges.leader, here);
      const promised = this.#merit.judge(here, step, ROUNDING_GAINS * negligible);
      if (yield* this.#concludes(request, step, promised)) return "stationary";
      const trial = yield* this.#attempt(request, step, promised);
      const [ratio, length] = [promised.ratio(trial.pair), maxNorm(step.direction)];
      if (ratio >= ACCEPT) {
        if (ratio > EXPAND) this.#radius = Math.min(1, Math.max(radius, 3 * length));
        if (!branch.hasJumped(step, trial)) this.#curvature.stepped(model, step);
        if (kinks.areKnown) kinks.keep(model.leader);
        branch.here = trial;
        return step;
      }
      const isRounding = length < ROUNDING_STEP || step.gain < ROUNDING_GAINS * negligible;
      if (here.feasible && length < 0.9 * radius && isRounding) return "stationary";
      if (!hasMet && branch.hasJumped(step, trial) && (yield* branch.meet(trial))) {
        [model, hasMet] = [yield* branch.constrain(model), true];
        continue;
      }
      const hadKinks = kinks.areKnown;
      const mayCut = step.goal === "value" && cutsLeft-- > 0;
      if (mayCut && (yield* kinks.explain(model.leader, step.direction, promised.fall))) {
        if (hadKinks) this.#radius = 0.8 * Math.min(radius, 2 * length);
        else hessian = this.#curvature.forget().at(model, JUMP, hasTies);
        continue;
      }
      if (++this.#misses > this.region.misses) break;
      if (this.#misses > PATIENCE && this.lookout?.(here, Math.abs(step.gain))) break;
      const lastSlip = slip;
      slip = length < JUMP ? branch.slip(step, trial) / length : 0;
      // An error that shrinks no faster than the step is one of the slope itself.
      if (slip > 0.1 && Math.abs(Math.log(slip / lastSlip)) < 0.2) return "misled";
      this.#radius = Math.min(length, radius) * clamp(1 / (2 * (1 - ratio)), 0.1, 0.4);
    }
    return "stalled";
  }

  /** Whether `step` promises so little that the search is over. A last short step is still taken. */
  *#concludes(
    request: StepRequest,
    step: ModelStep,
    { merit, fall, ratio }: Promised,
  ): Task<boolean> {
    const { model, radius } = request;
    const branch = this.#branch;
    const here = branch.here.pair;
    const [length, negligible] = [
      maxNorm(step.direction),
      realGain(this.view.context.gauges.leader, here),
    ];
    const isWhole = length < 0.9 * radius;
    if (step.goal !== "value") return fall < 1e-3 * Math.min(1, 10 * radius) * merit;
    if (!here.feasible) return false;
    let last: ModelStep | undefined;
    if (isWhole && step.gain < 2 * overshootCost(model.leader, step.kinks ?? [])) {
      last = modelStep({ ...request, cuts: this.#kinks.cuts(model.leader, false) });
    } else if (
      step.gain <= negligible && (isWhole || (step.gain / radius) ** 2 <= 10 * negligible)
    ) {
      last = length >= 1e-10 && length <= 1e-2 && step.gain > 0 ? step : undefined;
    } else return false;
    const trial = last && (yield* branch.attempt(last, (pair) => ratio(pair) >= ACCEPT));
    if (trial && bestOf([here, trial.pair]) !== here) branch.here = trial;
    return true;
  }

  /** Tries `step`, and a correction of it if it misses a constraint. */
  *#attempt(request: StepRequest, step: ModelStep, { ratio }: Promised): Task<Position> {
    const attempt = (step: ModelStep) =>
      this.#branch.attempt(step, (pair) => ratio(pair) >= ACCEPT);
    const trial = yield* attempt(step);
    if (!trial.pair.outcome || trial.pair.feasible || ratio(trial.pair) >= EXPAND) return trial;
    const corrected = correctedStep(request, step, trial);
    const second = corrected && (yield* attempt(corrected));
    return second && ratio(second.pair) > ratio(trial.pair) ? second : trial;
  }
}
