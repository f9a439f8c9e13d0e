// First and second derivatives by finite differences (Nocedal and Wright, 2006, section 8.1), over
// a landscape's continuous variables. They are unscaled, so that they outlast a change of scale.
import type { Task } from "../../evaluation/request.ts";
import { clamp } from "../../numerics/box.ts";
import { diagonal } from "../../numerics/matrix.ts";
import { addTo, filled, maxNorm, median, type Vector } from "../../numerics/vector.ts";
import { evaluateOne, type Landscape } from "../space/landscape.ts";
import { isDefined, outputs, type Sample, type WarmStart } from "../space/sample.ts";
import type { Space } from "../space/space.ts";
import { DIFFERENCE_STEP, LONGEST_DIFFERENCE_STEP } from "../space/tolerances.ts";
import { Linearisation, restoringStep } from "./linearisation.ts";

/** A probe along one axis: its offset, and the change of each output. */
interface Arm {
  offset: number;
  rise: number[];
}

export interface StencilShape {
  scale: Vector;
  /** Scaled, one for each continuous variable. */
  steps: Vector;
  /** The variables from this one on get two probes, for central differences and curvature. */
  centralFrom: number;
}

/** The step of a one-sided difference under the noise that a central `step` suits. */
export function forwardStep(step: number): number {
  return 2 * (step / 2) ** 1.5;
}

/** For each continuous variable, the values at which to probe it, in the order of preference. */
function probeValues(
  { continuous, axes }: Space,
  point: Vector,
  { scale, steps }: Omit<StencilShape, "centralFrom">,
): number[][] {
  return continuous.map((j, k) => {
    const value = point[j];
    const step = Math.max(steps[k] * scale[j], 4 * Number.EPSILON * Math.abs(value));
    return [value + step, value - step, value + 2 * step, value - 2 * step]
      .filter((to) => to >= axes[j].low && to <= axes[j].high);
  });
}

/** The points that a warm descent from `point` will ask for first, so that they can be had in one round with it. */
export function firstProbes(space: Space, point: Vector, { steps, unit }: WarmStart): Vector[] {
  return (steps ? probeValues(space, point, { scale: space.scale(point, unit), steps }) : [])
    .flatMap((values, k) =>
      values.slice(0, 2).map((value) => point.with(space.continuous[k], value))
    );
}

export class Stencil<S extends Sample = Sample> {
  /** One row for each output. A derivative that could not be measured is 0. */
  readonly jacobian: number[][];

  private constructor(
    readonly landscape: Landscape<S>,
    readonly centre: S,
    readonly shape: StencilShape,
    readonly arms: Arm[][],
  ) {
    this.jacobian = outputs(centre).map((_, r) =>
      arms.map(([a, b]) => {
        if (!a) return 0;
        const [first, second] = [a.rise[r] / a.offset, b ? b.rise[r] / b.offset : NaN];
        if (Number.isNaN(first + second)) return first || second || 0;
        return (first * b.offset - second * a.offset) / (b.offset - a.offset);
      })
    );
  }

  /**
   * Where the objective is undefined just outside the constraints, the stencil moves inside them,
   * and its `centre` is then not `here`.
   */
  static *measure<S extends Sample>(
    landscape: Landscape<S>,
    here: S,
    shape: StencilShape,
  ): Task<Stencil<S>> {
    const stencil = yield* Stencil.#around(landscape, here, shape);
    const isCut = stencil.arms.some((arms) => arms.some(({ rise }) => Number.isNaN(rise[0])));
    if (!isCut || !isDefined(here)) return stencil;
    const linear = new Linearisation(landscape.space, here, stencil.jacobian, shape.scale);
    const margin = 3 * maxNorm(shape.steps);
    const rows = linear.rows.filter((row) => !row.equality && maxNorm(row.normal) > 0)
      .map((row) => ({ ...row, limit: row.limit - margin }));
    const inward = restoringStep(rows, linear.region(100 * margin));
    const room = inward ? 1 - inward.miss / margin : 0;
    if (!(room > 1e-5)) return stencil;
    const centre = yield* evaluateOne(landscape, linear.moved(inward!.direction), here);
    if (!isDefined(centre)) return stencil;
    return yield* Stencil.#around(landscape, centre, {
      ...shape,
      steps: shape.steps.map((h) => h * room),
    });
  }

  /** A probe that leaves the box, or tells nothing, is replaced by one on the other side. */
  static *#around<S extends Sample>(
    landscape: Landscape<S>,
    centre: S,
    shape: StencilShape,
  ): Task<Stencil<S>> {
    const { continuous } = landscape.space;
    const base = outputs(centre);
    const arms = continuous.map((): Arm[] => []);
    const untried = probeValues(landscape.space, centre.point, shape);
    while (true) {
      const probes = arms.flatMap((found, k) =>
        untried[k].splice(0, (k < shape.centralFrom ? 1 : 2) - found.length).map((to) => ({
          k,
          to,
        }))
      );
      if (probes.length === 0) return new Stencil(landscape, centre, shape, arms);
      const points = probes.map(({ k, to }) => centre.point.with(continuous[k], to));
      for (const [p, sample] of (yield* landscape.evaluate(points, centre)).entries()) {
        if (sample.violation === Infinity) continue;
        const { k, to } = probes[p];
        const rise = outputs(sample, centre);
        addTo(rise, base, -1);
        arms[k].push({ offset: to - centre.point[continuous[k]], rise });
      }
    }
  }

  /** The gradient of the Lagrangian. */
  gradient(multipliers: Vector = [], objectiveWeight = 1): number[] {
    const sum = this.jacobian[0].map((slope) => objectiveWeight * slope);
    for (let i = 0; i < multipliers.length && i + 1 < this.jacobian.length; i++) {
      if (multipliers[i] !== 0) addTo(sum, this.jacobian[i + 1], multipliers[i]);
    }
    return sum;
  }

  /** The second derivative of the Lagrangian along each axis that has two probes. */
  curvatures(multipliers: Vector = []): number[] {
    const { lagrangian, noise } = this.#combine(multipliers);
    return this.arms.map(([a, b]) => {
      if (!b) return 0;
      const [first, second] = [lagrangian(a.rise), lagrangian(b.rise)];
      const curvature = 2 * (second / b.offset - first / a.offset) / (b.offset - a.offset);
      return Math.abs(curvature * a.offset * b.offset) > noise(first) ? curvature : 0;
    });
  }

  /** The Hessian of the Lagrangian, with 0 where both variables come before `centralFrom`. */
  *hessian(multipliers: Vector = []): Task<number[][]> {
    const { arms, centre, landscape, shape: { centralFrom, steps } } = this;
    const { continuous } = landscape.space;
    const { lagrangian, noise } = this.#combine(multipliers);
    const hessian = diagonal(this.curvatures(multipliers));
    const base = outputs(centre);
    // The long steps that noise calls for leave a first-order error, which the other side cancels.
    const sides = maxNorm(steps) > 100 * DIFFERENCE_STEP ? [0, 1] : [0];
    const all = arms.flatMap((_, k) =>
      k < centralFrom ? [] : arms.slice(0, k).map((_, i): [number, number] => [i, k])
    );
    const pairs = landscape.sparsity?.select(all) ?? all;
    // Batches bound the memory that many variables or many constraints take.
    for (let from = 0; from < pairs.length; from += 200) {
      const probes = pairs.slice(from, from + 200).flatMap(([i, k]) => {
        const usable = sides.filter((side) => arms[i][side] && arms[k][side]);
        return usable.map((side) => ({
          i,
          k,
          a: arms[i][side],
          b: arms[k][side],
          weight: 1 / usable.length,
        }));
      });
      const points = probes.map(({ i, k, a, b }) => {
        const point = centre.point.slice();
        point[continuous[i]] += a.offset;
        point[continuous[k]] += b.offset;
        return landscape.space.clip(point);
      });
      for (const [p, sample] of (yield* landscape.evaluate(points, centre)).entries()) {
        const { i, k, a, b, weight } = probes[p];
        const rise = outputs(sample, centre);
        addTo(rise, base, -1);
        const excess = lagrangian(rise) - lagrangian(a.rise) - lagrangian(b.rise);
        if (Number.isNaN(excess) || Math.abs(excess) > noise(lagrangian(rise))) {
          landscape.sparsity?.mark(i, k);
        }
        if (!(Math.abs(excess) > noise(lagrangian(rise)))) continue;
        hessian[i][k] = hessian[k][i] += weight * excess / (a.offset * b.offset);
      }
    }
    return hessian;
  }

  /** The noise of output `r`, with what the rounding of its terms adds. */
  noise(r = 0): number {
    const { centre, jacobian, landscape: { precision, space } } = this;
    const terms = space.continuous.reduce(
      (sum, j, k) => sum + Math.abs(jacobian[r][k] * centre.point[j]),
      0,
    );
    const own = r === 0
      ? precision.noise(isDefined(centre) ? centre.value : 0)
      : precision.rowNoise[r - 1] ?? 0;
    return own + Number.EPSILON * terms;
  }

  /** How much the objective changes over one unit of scale: typically, and along each axis. */
  variation(): { typical: number; byAxis: number[] } {
    const { landscape: { space }, shape: { scale } } = this;
    const byAxis = this.curvatures().map((curvature, k) => {
      const length = scale[space.continuous[k]];
      return Math.max(
        Math.abs(this.jacobian[0][k]) * length,
        Math.abs(curvature) * length * length,
      );
    });
    // The lower median, since one big-M cost must not set the scale.
    return {
      typical: -median(byAxis.filter((size) => size > 0).map((size) => -size)) || 0,
      byAxis,
    };
  }

  /**
   * The length over which each variable changes some output by as much as all its terms come to.
   * A variable near 0 among large ones needs such a scale, as a row of a linear program would give it.
   */
  neededScales(): number[] {
    const { centre: { point }, jacobian, landscape: { space } } = this;
    const needed = filled(point.length, Infinity);
    const curvatures = this.curvatures();
    jacobian.forEach((row, r) => {
      const terms = space.continuous.reduce(
        (sum, j, k) => sum + Math.abs(row[k] * (point[j] - space.origin[j])),
        0,
      );
      space.continuous.forEach((j, k) => {
        const bent = r === 0 && curvatures[k] !== 0
          ? Math.sqrt(terms / Math.abs(curvatures[k]))
          : Infinity;
        needed[j] = Math.min(
          needed[j],
          bent,
          row[k] !== 0 && terms > 0 ? terms / Math.abs(row[k]) : Infinity,
        );
      });
    });
    return needed.map((length) => length < Infinity ? length : 0);
  }

  /** The scaled steps of central differences that balance this noise against truncation. */
  suitableSteps(): number[] {
    const { landscape: { precision, space }, shape: { scale } } = this;
    const { typical, byAxis } = this.variation();
    const slopeOf = (r: number) =>
      maxNorm(space.continuous.map((j, k) => this.jacobian[r][k] * scale[j]));
    const ofRows = precision.rowNoise.reduce(
      (worst, noise, i) =>
        noise > 0 && this.jacobian[i + 1]
          ? Math.max(worst, noise / (slopeOf(i + 1) || Infinity))
          : worst,
      0,
    );
    const noise = this.noise();
    return byAxis.map((size) => {
      const variation = Math.max(size, typical);
      const roughness = variation > 0 ? noise / variation : precision.isNoisy ? 1 : 0;
      return clamp(
        2 * Math.cbrt(Math.max(roughness, ofRows)),
        DIFFERENCE_STEP,
        LONGEST_DIFFERENCE_STEP,
      );
    });
  }

  #combine(multipliers: Vector) {
    const priced = [...multipliers.keys()].filter((i) =>
      multipliers[i] !== 0 && i + 1 < this.jacobian.length
    );
    const sum = (term: (i: number) => number) => priced.reduce((total, i) => total + term(i), 0);
    const noise = this.noise() + sum((i) => Math.abs(multipliers[i]) * this.noise(i + 1));
    return {
      lagrangian: (rise: Vector) => rise[0] + sum((i) => multipliers[i] * rise[i + 1]),
      noise: (rise: number) => 4 * (noise + Number.EPSILON * Math.abs(rise)),
    };
  }
}

/** A stencil with the steps that suit the noise, starting from `steps` or the usual ones. */
export function* measureSuitably<S extends Sample>(
  landscape: Landscape<S>,
  here: S,
  { scale, steps, centralFrom }: Omit<StencilShape, "steps"> & { steps?: Vector },
): Task<{ stencil: Stencil<S>; steps: Vector }> {
  const { precision, space } = landscape;
  const guess = precision.isNoisy
    ? Math.cbrt(precision.noise(here.value) / Math.abs(here.value)) || 0
    : 0;
  steps ??= filled(space.continuous.length, clamp(guess, DIFFERENCE_STEP, LONGEST_DIFFERENCE_STEP));
  const stencil = yield* Stencil.measure(landscape, here, { scale, steps, centralFrom });
  const suitable = stencil.suitableSteps();
  const isOff = (factor: number) =>
    suitable.some((step, k) => Math.abs(Math.log(step / steps[k])) > Math.log(factor));
  // Steps that stay the same let a later stencil at this point be answered from the cache.
  if (!isOff(5)) return { stencil, steps: isOff(2) ? suitable : steps };
  return {
    stencil: yield* Stencil.measure(landscape, here, { scale, steps: suitable, centralFrom }),
    steps: suitable,
  };
}
