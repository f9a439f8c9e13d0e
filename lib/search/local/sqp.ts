// Sequential quadratic programming on finite differences (Nocedal and Wright, 2006, chapter 18).
// It measures the whole Hessian when it has none or doubts the one it has, and updates it by damped
// BFGS (procedure 18.2) in between.
import type { Task } from "../../evaluation/request.ts";
import { bfgsUpdate } from "../../numerics/bfgs.ts";
import { diagonal, type Matrix, times } from "../../numerics/matrix.ts";
import { filled, maxNorm, minus, plus, scaled, type Vector } from "../../numerics/vector.ts";
import { forwardStep, measureSuitably, Stencil } from "../models/finite_differences.ts";
import { Linearisation, missOf } from "../models/linearisation.ts";
import { convexified, quadraticStep, rescaled, type Step } from "../models/quadratic_model.ts";
import type { SearchSettings } from "../settings.ts";
import { evaluateOne, type Landscape } from "../space/landscape.ts";
import {
  beats,
  bestOf,
  type EarlyStop,
  isDefined,
  type Minimum,
  outputs,
  type Sample,
  type WarmStart,
} from "../space/sample.ts";
import { DIFFERENCE_STEP, FEASIBILITY, negligibleGain } from "../space/tolerances.ts";
import { type Attempt, type Model, trustRegion } from "./trust_region.ts";

export interface SqpOptions<S extends Sample> {
  tolerance: number;
  warm?: WarmStart;
  earlyStop?: EarlyStop<S>;
  /** Whether to test for a kink at the end even where none is suspected. */
  isStrict?: boolean;
  maxSteps?: number;
  radius?: number;
}

/** Descends from `start` over the continuous variables. */
export function* sqp<S extends Sample>(
  landscape: Landscape<S>,
  start: S,
  settings: SearchSettings,
  { tolerance, warm = {}, earlyStop, isStrict, maxSteps, radius = 1 }: SqpOptions<S>,
): Task<Minimum<S>> {
  const { space, precision } = landscape;
  const size = space.continuous.length;
  if (size === 0 || start.violation === Infinity) {
    return { sample: start, variation: warm.variation };
  }
  const modeller = new SqpModeller(landscape, settings, warm);
  let end: Minimum<S> = { sample: start };
  let stop: Minimum<S> | undefined;
  for (let restarts = 0; restarts < 6; restarts++) {
    end = yield* trustRegion((here, request) => modeller.at(here, request), end.sample, {
      radius: restarts === 0 ? radius : 0.1,
      tolerance,
      maxSteps: maxSteps ?? 100 + 10 * size,
      earlyStop: (here, gain) => stop = earlyStop?.(here, gain),
    });
    if (stop) return { ...modeller.learnt, ...stop };
    if (!end.sample.feasible) break;
    if (modeller.isOutOfScale(end.sample.point)) continue;
    const lower = yield* modeller.leaveSaddle(end.sample);
    if (lower) end = { sample: lower };
    else if (
      !modeller.isUnresolved(end.sample) && (yield* modeller.isSmooth(isStrict || end.stalled))
    ) break;
    else if (!modeller.zoomIn(end.sample.point)) {
      end = { ...end, stalled: true };
      break;
    }
  }
  end = { ...end, variation: modeller.learnt.variation };
  // Steps over a gap in the feasible set may end worse than they began.
  const isLost = precision.holds(start) &&
    beats(start, end.sample, 100 * precision.leastGain({ ...modeller.learnt, ...end }));
  return { ...modeller.learnt, ...isLost ? { sample: start, stalled: true } : end };
}

/** Builds the quadratic models of one descent, and owns what they learn. */
class SqpModeller<S extends Sample> {
  learnt: WarmStart;
  #stencil?: Stencil<S>;
  #downhill?: Vector;
  #updates = 0;

  constructor(
    readonly landscape: Landscape<S>,
    readonly settings: SearchSettings,
    readonly warm: WarmStart,
  ) {
    const { hessian, multipliers, unit, steps, variation } = warm;
    this.learnt = { hessian, multipliers, unit, steps, variation };
  }

  *at(
    here: S,
    { radius, accuracy }: { radius: number; accuracy: Model<S>["accuracy"] },
  ): Task<Model<S>> {
    const { landscape, landscape: { space, precision } } = this;
    const size = space.continuous.length;
    const scale = space.scale(here.point, this.learnt.unit);
    const { parts, random } = this.settings;
    yield* parts.keepNoiseEstimated(landscape, here, scale, random);
    // A small or sparse Hessian costs little more than a gradient.
    const isCheap = size <= 2 || (landscape.sparsity?.count ?? Infinity) <= size / 2;
    if (!this.learnt.hessian || isCheap || this.#updates > 2 + size / 2) accuracy = "best";
    if (accuracy === "rough" && maxNorm(this.learnt.steps ?? [1]) > 10 * DIFFERENCE_STEP) {
      accuracy = "good";
    }
    const previous = this.#stencil;
    const stencil = this.#stencil = yield* this.#measure(
      here,
      scale,
      accuracy === "rough" || !isDefined(here),
    );
    const linear = new Linearisation(space, here, stencil.jacobian, stencil.shape.scale);
    precision.setRowSlopes(linear.slopes);
    const { lengths, rows } = linear;
    const solve = (hessian: Matrix) =>
      quadraticStep(hessian, linear.gradient, rows, linear.region(radius));
    // The price of a constraint that no longer binds could stiffen the model to a standstill.
    let multipliers: Vector | undefined = this.learnt.multipliers?.map((price, i) =>
      rows[i]?.limit < 1e-3 ? price : 0
    );
    let hessian = accuracy === "best" || !isDefined(here)
      ? undefined
      : this.#updated(previous, stencil, linear, multipliers);
    this.#downhill = undefined;
    if (!isDefined(here)) [hessian, accuracy] = [diagonal(filled(size, 1)), "best"];
    else if (!hessian) {
      if (accuracy === "rough") return yield* this.at(here, { radius, accuracy: "best" });
      // The Hessian depends on the multipliers, so a step on its diagonal estimates them first.
      const guess = solve(
        rescaled(diagonal(stencil.curvatures(multipliers).map(Math.abs)), lengths),
      );
      if (!this.learnt.multipliers) multipliers = unscaled(guess, linear);
      const measured = rescaled(yield* stencil.hessian(multipliers), lengths);
      ({ hessian, downhill: this.#downhill } = convexified(measured, guess?.active));
      [accuracy, this.#updates] = ["best", 0];
    }
    if (isDefined(here)) {
      this.learnt = {
        ...this.learnt,
        hessian: rescaled(hessian, lengths.map((length) => 1 / length)),
      };
    }
    const gradient = plus(linear.gradient, times(hessian, linear.stepTo(stencil.centre.point)), -1);
    const noise = 4 * stencil.noise() + negligibleGain(this.learnt.variation ?? 0);
    // An objective that is undefined outside the rows is often infinite on them.
    const inside = isDefined(here)
      ? rows
      : rows.map((row) =>
        row.equality || row.limit >= 0 ? row : { ...row, limit: 1.1 * row.limit }
      );
    const step = (radius: number, failed?: Attempt<S>) => {
      if (
        failed && (failed.trial.feasible || !(linear.violation(failed.trial) > failed.step.miss))
      ) return;
      const aim = failed
        ? linear.corrected(outputs(failed.trial, here), linear.stepTo(failed.trial.point))
        : inside;
      const found = shortestStep(
        (radius) => quadraticStep(hessian, gradient, aim, linear.region(radius)),
        radius,
        noise,
      );
      this.learnt = {
        ...this.learnt,
        multipliers: unscaled(found, linear) ?? this.learnt.multipliers,
      };
      return found && { ...found, miss: missOf(failed ? aim : rows, found.direction) };
    };
    return {
      noise,
      accuracy,
      *step(radius, failed) {
        // An empty request lets a signal through between large programs.
        if (size * (size + rows.length) > 1e4) yield [];
        return step(radius, failed);
      },
      attempt: ({ direction }) => evaluateOne(landscape, linear.moved(direction), here),
      violation: (sample) => linear.violation(sample),
    };
  }

  *#measure(here: S, scale: Vector, isRough: boolean): Task<Stencil<S>> {
    const size = this.landscape.space.continuous.length;
    if (isRough) {
      const steps = (this.learnt.steps ?? filled(size, DIFFERENCE_STEP)).map(forwardStep);
      return yield* Stencil.measure(this.landscape, here, { scale, steps, centralFrom: size });
    }
    const { stencil, steps } = yield* measureSuitably(this.landscape, here, {
      scale,
      steps: this.learnt.steps,
      centralFrom: 0,
    });
    const { space } = this.landscape;
    const needed = stencil.neededScales();
    const unit = (this.learnt.unit ?? space.unit).map((least, j) =>
      least < space.unit[j]
        ? least
        : Math.max(space.unit[j], needed[j] > 10 * space.unit[j] ? needed[j] : 0)
    );
    if (space.scale(here.point, unit).some((length, j) => length > 30 * scale[j])) {
      this.learnt = { ...this.learnt, unit, steps: undefined };
      return (yield* measureSuitably(this.landscape, here, {
        scale: space.scale(here.point, unit),
        centralFrom: 0,
      })).stencil;
    }
    const variation = Math.max(stencil.variation().typical, (this.warm.variation ?? 0) / 2);
    this.learnt = { ...this.learnt, unit, steps, variation };
    return stencil;
  }

  /** The scaled Hessian after a BFGS update, unless the stencil's own curvatures speak against it. */
  #updated(
    previous: Stencil<S> | undefined,
    stencil: Stencil<S>,
    linear: Linearisation,
    multipliers?: Vector,
  ): Matrix | undefined {
    const { lengths } = linear;
    let hessian: Matrix = rescaled(this.learnt.hessian!, lengths);
    const step = previous && scaled(linear.stepTo(previous.centre.point), -1);
    if (step && maxNorm(step) > DIFFERENCE_STEP / 10) {
      const change = minus(stencil.gradient(multipliers), previous.gradient(multipliers));
      hessian = bfgsUpdate(hessian, step, change.map((entry, k) => entry * lengths[k]));
      this.#updates++;
    }
    if (stencil.shape.centralFrom > 0) return hessian;
    // A model that is too stiff takes tiny steps, which would pass for convergence.
    const floor = 1e-3 * maxNorm(linear.gradient);
    const agrees = stencil.curvatures(multipliers).every((curvature, k) => {
      const [seen, held] = [curvature * lengths[k] ** 2 + floor, hessian[k][k] + floor];
      return seen <= 2 * held && held <= 2 * seen;
    });
    return agrees ? hessian : undefined;
  }

  /** A lower point along negative curvature, if `here` is a saddle. */
  *leaveSaddle(here: S): Task<S | undefined> {
    const { landscape, learnt } = this;
    if (!this.#downhill) return;
    const { scale } = this.#stencil!.shape;
    const sides = [0.02, -0.02, 1e-3, -1e-3].map((length) =>
      landscape.space.moved(here.point, scaled(this.#downhill!, length), scale)
    );
    const lower = bestOf(yield* landscape.evaluate(sides, here));
    return beats(lower, here, landscape.precision.leastGain({ ...learnt, sample: here }))
      ? lower
      : undefined;
  }

  /**
   * Differences across a kink, or wider than the features of the function, can vanish short of a
   * minimum. Their curvature then changes with a narrower stencil.
   */
  *isSmooth(isSuspect = false): Task<boolean> {
    const stencil = this.#stencil!;
    const { centre, shape, arms } = stencil;
    if (shape.centralFrom > 0 || !isDefined(centre)) return true;
    const wide = stencil.curvatures();
    const rises = wide.map((curvature, k) => Math.abs(curvature) * (arms[k][0]?.offset ?? 0) ** 2);
    const least = 1e4 * stencil.noise() +
      (isSuspect ? 0 : FEASIBILITY * Math.max(1, Math.abs(centre.value)));
    if (maxNorm(rises) <= least || this.landscape.precision.isNoisy) return true;
    const narrow = (yield* Stencil.measure(this.landscape, centre, {
      ...shape,
      steps: scaled(shape.steps, 0.1),
    })).curvatures();
    const floor = 1e-3 * maxNorm(rises);
    return wide.every((curvature, k) =>
      rises[k] <= Math.max(least, floor) || Math.abs(narrow[k] / curvature - 1) < 0.1
    );
  }

  /** Whether the last model was made so far out that its tolerances are too wide for `point`. */
  isOutOfScale(point: Vector): boolean {
    const { space } = this.landscape;
    const there = space.scale(this.#stencil!.centre.point);
    return space.scale(point).some((length, j) => 30 * length < there[j]);
  }

  /** Whether a variable is within a difference step of 0, and yet its size matters to the objective. */
  isUnresolved({ point, value }: S): boolean {
    const { landscape: { space, precision } } = this;
    const stencil = this.#stencil!;
    return !precision.isNoisy && stencil.curvatures().some((curvature, k) => {
      const j = space.continuous[k];
      return Math.abs(point[j]) < DIFFERENCE_STEP * stencil.shape.scale[j] &&
        curvature * point[j] ** 2 > 1e-3 * Math.max(1, Math.abs(value));
    });
  }

  /** Shrinks the scale of the variables that are far smaller than it. False if there are none. */
  zoomIn(point: Vector): boolean {
    const { space } = this.landscape;
    const { scale } = this.#stencil!.shape;
    const curvatures = this.#stencil!.curvatures();
    const rises = space.continuous.map((j, k) => Math.abs(curvatures[k]) * scale[j] ** 2);
    const small = space.continuous.filter((j, k) =>
      Math.abs(point[j]) < 1e-3 * scale[j] && rises[k] > 1e-3 * maxNorm(rises) &&
      scale[j] > 1e-7 * space.unit[j]
    );
    const unit = (this.learnt.unit ?? space.unit).map((least, j) =>
      small.includes(j) ? scale[j] / 1e3 : least
    );
    this.learnt = { ...this.learnt, unit, hessian: undefined };
    return small.length > 0;
  }
}

/** The multipliers of the rows as the user's functions give them. */
function unscaled(step: Step | undefined, { slopes }: Linearisation): Vector | undefined {
  return step?.multipliers?.map((multiplier, i) => multiplier && multiplier / slopes[i]);
}

/** Along a valley or a face, errors would drive the step to the region's edge for no gain. */
function shortestStep(
  solve: (radius: number) => Step | undefined,
  radius: number,
  noise: number,
): Step | undefined {
  let step = solve(radius);
  while (step?.multipliers && maxNorm(step.direction) > 1e-7) {
    const shorter = solve(maxNorm(step.direction) / 10);
    if (
      !shorter?.multipliers || shorter.gain < step.gain - 1e-4 * Math.abs(step.gain) - 1e-3 * noise
    ) break;
    // The program's tolerance may be wider than the region, which then does not hold the step.
    if (maxNorm(shorter.direction) > maxNorm(step.direction) / 2) break;
    step = shorter;
  }
  return step;
}
