// Sequential quadratic programming on finite differences. It measures the whole Hessian when it
// has none or doubts the one it has, and updates it by BFGS in between.
import type { Task } from "../evaluation/request.ts";
import { bfgsUpdate } from "../numerics/bfgs.ts";
import type { Matrix } from "../numerics/matrix.ts";
import type { Row } from "../numerics/quadratic_program.ts";
import { maxNorm, minus, type Vector } from "../numerics/vector.ts";
import {
  beats,
  bestOf,
  type Curvature,
  type Descent,
  failed,
  type Landscape,
  type Lookout,
  moved,
  realGain,
  type Sample,
} from "./landscape.ts";
import { lineSearch } from "./line_search.ts";
import { constraintRows, correctedRows, stepBetween } from "./linearisation.ts";
import { convexify, curvatureFloor, lagrangeWeights, rescaled, type Step } from "./newton_model.ts";
import { nextPenalty, totalPrice } from "./penalty.ts";
import { hasLanded, steadyStep } from "./steady_step.ts";
import { centralSteps, forwardStep, NOISY, Stencil } from "./stencil.ts";

/** Up to this many coordinates, a whole Hessian costs little more than a gradient. */
const ALWAYS_NEWTON = 2;
/** One-sided differences cannot place a minimum more finely than about this. */
const FORWARD_REACH = 1e-5;
/** A line search that fails on a step under this has met rounding, and not a kink. */
const ROUNDING_STEP = 1e-6;
/** A restoring step must promise to remove this share of the violation. */
const LEAST_RESTORATION = 1e-3;
/** A gain under this many times the expected noise may still be rounding. */
const FAINT = 100;
/** A constraint this far from its limit does not bind. */
const SLACK = 1e-3;
const SADDLE_STEPS = [0.02, 2e-3, 2e-4];

type Order = "forward" | "central" | "full";

export interface SqpOptions<S extends Sample> {
  /** The descent ends when its steps are shorter than this. */
  tolerance: number;
  curvature?: Curvature;
  lookout?: Lookout<S>;
}

/** Descends from `start` over the continuous coordinates. */
export function* sqp<S extends Sample>(
  landscape: Landscape<S>,
  start: S,
  { tolerance, curvature, lookout }: SqpOptions<S>,
): Task<Descent<S>> {
  if (failed(start) || landscape.space.continuous.length === 0) return { sample: start };
  return yield* new Sqp(landscape, start, tolerance, curvature, lookout).run();
}

class Sqp<S extends Sample> {
  #here: S;
  /** The best feasible iterate, in case steps over a gap in the feasible set end worse. */
  #fallback: S;
  #hessian?: Matrix;
  #multipliers?: Vector;
  #downhill?: Vector;
  #previous?: Stencil;
  #radius = 0.5;
  #penalty = 0;
  #sinceFull = 0;
  #hasBacktracked = false;
  /** Whether the last whole Hessian had negative curvature, so that the end may be a saddle. */
  #sawDownhill = false;

  constructor(
    readonly landscape: Landscape<S>,
    start: S,
    readonly tolerance: number,
    curvature?: Curvature,
    readonly lookout?: Lookout<S>,
  ) {
    this.#here = this.#fallback = start;
    this.#hessian = curvature?.hessian;
    // The price of a constraint that no longer binds could stiffen the model to a standstill.
    this.#multipliers = curvature?.multipliers.map((price, i) =>
      start.constraints[i] < -SLACK ? 0 : price
    );
  }

  *run(): Task<Descent<S>> {
    const { precision, space: { continuous } } = this.landscape;
    const isCoarse = this.tolerance >= FORWARD_REACH;
    let faintSteps = 0;
    let order: Order = this.#hessian ? "central" : "full";
    for (let steps = 0; steps < 50 + 8 * continuous.length; steps++) {
      const stencil: Stencil | undefined = yield* this.#measure(order);
      if (!stencil) break;
      const step: Step | undefined = yield* this.#plan(stencil);
      const [start, radius] = [this.#here, this.#radius];
      const length: number = step ? maxNorm(step.direction) : 0;
      const noise = precision.noise(start.value);
      if (step && !step.multipliers && step.miss > (1 - LEAST_RESTORATION) * start.violation) {
        return this.#end(false);
      }
      const isLast = step && (length <= this.tolerance || (start.feasible && step.gain <= noise));
      const isIdle = length < 1e-12 || (start.feasible && length > 0.01 && step!.gain <= noise);
      const advanced: boolean = !isIdle && (yield* this.#advance(stencil, step!));
      const expected = length < 0.3 * this.#radius ? start.value - this.#here.value : Infinity;
      const known = advanced && start.feasible && this.lookout?.(this.#here, Math.abs(expected));
      if (known) return known;
      const mayHaveLanded = advanced && stencil.isFull && !this.#downhill && length <= 0.9 * radius;
      if (mayHaveLanded && hasLanded(stencil, this.#hessian!, step!, this.#here, this.tolerance)) {
        return this.#end(false);
      }
      // A crawl along a flat valley ends once its gains are as good as ties.
      const crawl = steps < 10 + continuous.length
        ? 0
        : precision.tie(start.value) * (isCoarse ? 10 : 0.01);
      const isFaint = start.feasible && this.#here.feasible && step?.multipliers &&
        step.gain < Math.max(Math.min(FAINT * noise, noise + 1e-13), crawl);
      faintSteps = isFaint ? faintSteps + 1 : 0;
      const isSure = stencil.isCentral || isCoarse;
      if (faintSteps > 2 && isSure && !this.#downhill) return this.#end(false);
      // A step that is short only because the region has collapsed shows a wall or a kink.
      const isHemmed = length > 0.9 * radius &&
        step!.gain > FAINT * noise + precision.tie(start.value);
      const settled = isLast && this.#here.feasible &&
        maxNorm(stepBetween(stencil, this.#here)) <= 2 * length;
      if (settled && isSure && !stencil.isFull && this.#sawDownhill) order = "full";
      else if (settled && isSure && !this.#wasTooWide(stencil)) {
        if (!(yield* this.#leaveSaddle())) return this.#end(isHemmed);
        order = "full";
      } else if (!advanced && !settled) {
        if (stencil.isFull && !this.#wasTooWide(stencil)) {
          return this.#end(!step || ((length > ROUNDING_STEP || isHemmed) && !isFaint));
        }
        order = "full";
      } else if (++this.#sinceFull > 4 + continuous.length) order = "full";
      else order = !isCoarse && length < 10 * FORWARD_REACH ? "central" : "forward";
    }
    return this.#end(true);
  }

  #end(stalled: boolean): Descent<S> {
    const [hessian, multipliers] = [this.#hessian, this.#multipliers];
    const margin = 100 * realGain(this.landscape.precision, this.#here) + 1e-6;
    const isWorse = !this.#here.feasible || beats(this.#fallback, this.#here, margin);
    const sample = isWorse ? bestOf([this.#here, this.#fallback]) : this.#here;
    const curvature = hessian && multipliers && { hessian, multipliers };
    return { sample, stalled: stalled || (sample !== this.#here && sample.feasible), curvature };
  }

  #steps(): Vector {
    const { precision, space: { continuous } } = this.landscape;
    return centralSteps(precision.roughness(this.#here.value), continuous.length, this.#hessian);
  }

  /** Whether `stencil` was measured with far longer steps than its own curvature calls for. */
  #wasTooWide(stencil: Stencil): boolean {
    return this.#steps().some((step, k) => Math.abs(stencil.arms[k][0].offset) > 3 * step);
  }

  *#measure(order: Order): Task<Stencil | undefined> {
    const { evaluate, precision, space: { continuous } } = this.landscape;
    const roughness = precision.roughness(this.#here.value);
    if (continuous.length <= ALWAYS_NEWTON) order = "full";
    const stencil = order === "forward" && roughness < NOISY
      ? yield* Stencil.measure(evaluate, this.#here, continuous, forwardStep(roughness), 1)
      : yield* Stencil.measure(evaluate, this.#here, continuous, this.#steps(), 2);
    if (order === "full") yield* stencil?.complete(roughness >= NOISY) ?? [];
    return stencil;
  }

  /** Brings the Hessian up to date with `stencil`, and finds the step. */
  *#plan(stencil: Stencil): Task<Step | undefined> {
    const { precision } = this.landscape;
    const floor = curvatureFloor(stencil, precision.noise(this.#here.value));
    const weights = lagrangeWeights(stencil, this.#multipliers);
    const previous = this.#previous;
    this.#previous = stencil;
    this.#downhill = undefined;
    if (!stencil.isFull && previous) {
      const change = minus(stencil.gradient(weights), previous.gradient(weights));
      const step = stepBetween(previous, this.#here);
      if (maxNorm(step) > ROUNDING_STEP) this.#hessian = bfgsUpdate(this.#hessian!, step, change);
    }
    if (!stencil.isFull && stencil.isCentral) {
      // A model that is too stiff takes tiny steps, which would pass for convergence.
      const signed = stencil.bends(weights);
      const bends = signed.map((bend) => Math.max(Math.abs(bend), floor));
      const ratios = bends.map((bend, k) => Math.log(this.#hessian![k][k] / bend));
      const isFree = weights.slice(1).every((price) => price === 0);
      const isSaddle = isFree &&
        signed.some((bend, k) =>
          bend < -4 * floor && stencil.arms[k][0].offset * stencil.arms[k][1].offset < 0
        );
      if (isSaddle) yield* stencil.complete(false);
      else if (!previous && maxNorm(ratios) > 0.5) this.#hessian = rescaled(this.#hessian!, bends);
      else if (Math.max(...ratios) > 2) yield* stencil.complete(false);
    }
    const rows = constraintRows(stencil);
    if (!stencil.isFull) return this.#solve(stencil, rows);
    this.#sinceFull = 0;
    let step: Step | undefined;
    // The Hessian depends on the multipliers, and they on it.
    const wasHeld = weights.slice(1).some((price) => price !== 0);
    for (let pass = 0; pass < 2 && (!step || wasHeld || step.activeNormals.length > 0); pass++) {
      const measured = stencil.hessian(lagrangeWeights(stencil, this.#multipliers));
      const convex = convexify(measured, floor, step?.activeNormals);
      [this.#hessian, this.#downhill] = [convex.hessian, convex.downhill];
      step = this.#solve(stencil, rows);
    }
    this.#sawDownhill = this.#downhill !== undefined;
    return step;
  }

  #solve(stencil: Stencil, rows: Row[]): Step | undefined {
    const step = steadyStep(stencil, this.#hessian!, rows, {
      radius: this.#radius,
      tolerance: this.tolerance,
      noise: this.landscape.precision.noise(stencil.centre.value),
      isWary: this.#hasBacktracked,
    });
    this.#multipliers = step?.multipliers ?? this.#multipliers;
    return step;
  }

  /** Moves along the step, and says whether that helped. */
  *#advance(stencil: Stencil, step: Step): Task<boolean> {
    const start = this.#here;
    const restored = start.violation - step.miss;
    const price = totalPrice(step.multipliers ?? []);
    const penalty = this.#penalty = nextPenalty(this.#penalty, {
      price,
      gain: step.gain,
      restored,
      least: 1e-6,
    });
    const noise = this.landscape.precision.noise(start.value);
    const found = yield* lineSearch(this.landscape, {
      start,
      direction: step.direction,
      merit: step.multipliers ? (s) => s.value + penalty * s.violation : (s) => s.violation,
      predicted: step.multipliers ? step.gain + penalty * restored : restored,
      slack: step.multipliers ? 4 * noise + (price > 0 ? penalty * 1e-15 : 0) : 0,
      shortest: Math.min(this.tolerance, ROUNDING_STEP) / 10,
      correct: (trial) =>
        trial.violation > step.miss + 1e-14 && step.multipliers
          ? this.#solve(stencil, correctedRows(stencil, trial))?.direction
          : undefined,
    });
    this.#hasBacktracked ||= !found || found.share < 1;
    if (!found) return false;
    const taken = found.share * maxNorm(step.direction);
    this.#radius = found.share < 1 ? 2 * taken : Math.min(1, Math.max(this.#radius, 3 * taken));
    this.#radius = Math.max(this.#radius, 10 * this.tolerance);
    this.#here = found.sample;
    this.#fallback = bestOf([this.#fallback, found.sample]);
    return true;
  }

  /** A stationary point with negative curvature is no minimum. */
  *#leaveSaddle(): Task<boolean> {
    const { evaluate, precision, space: { continuous } } = this.landscape;
    const [here, downhill] = [this.#here, this.#downhill];
    if (!downhill) return false;
    const sides = SADDLE_STEPS.flatMap((h) => [h, -h]).map((h) =>
      moved(here.u, continuous, downhill, h)
    );
    const lower = bestOf(yield* evaluate(sides, here));
    if (!beats(lower, here, 4 * precision.noise(here.value))) return false;
    this.#here = lower;
    this.#radius = 0.5;
    return true;
  }
}
