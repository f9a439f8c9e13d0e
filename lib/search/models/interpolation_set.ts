// The points of an interpolating trust region, and the model through them.
import type { Task } from "../../evaluation/request.ts";
import { Interpolation } from "../../numerics/interpolation.ts";
import { diagonal, type Matrix, times } from "../../numerics/matrix.ts";
import {
  addTo,
  axis,
  dot,
  filled,
  maxNorm,
  median,
  norm,
  plus,
  scaled,
  type Vector,
} from "../../numerics/vector.ts";
import { evaluateOne, type Landscape } from "../space/landscape.ts";
import { bestOf, isDefined, outputs, type Sample } from "../space/sample.ts";
import { Linearisation } from "./linearisation.ts";
import { ballStep, rescaled, type Step } from "./quadratic_model.ts";

export interface LocalModel<S extends Sample> {
  readonly points: readonly S[];
  readonly interpolation: Interpolation;
  readonly linear: Linearisation;
  readonly noise: number;
  /** The objective that the model predicts after a scaled step. */
  value(step: Vector): number;
  /** The best step of at most this Euclidean length. */
  step(radius: number): Step | undefined;
  violation(sample: S): number;
}

export class InterpolationSet<S extends Sample> {
  /** How much the objective changes over one unit of scale, as the first points showed. */
  readonly variation: number;
  /** The objective's, unscaled. Each fit changes it as little as the new values allow. */
  #hessian: Matrix;
  #multipliers: Vector = [];

  private constructor(
    readonly landscape: Landscape<S>,
    readonly points: S[],
    public centre: S,
    radius: number,
  ) {
    this.#hessian = diagonal(filled(landscape.space.continuous.length, 0));
    this.variation = this.spread / radius;
  }

  /** `start` and one point along each axis. Undefined if an axis has no usable point. */
  static *around<S extends Sample>(
    landscape: Landscape<S>,
    start: S,
    radius: number,
  ): Task<InterpolationSet<S> | undefined> {
    const { space, space: { continuous } } = landscape;
    const scale = space.scale(start.point);
    const found: (S | undefined)[] = continuous.map(() => undefined);
    for (
      const length of [radius, -radius, radius / 10, -radius / 10, radius / 1000, -radius / 1000]
    ) {
      const open = [...found.keys()].filter((k) => !found[k]);
      const samples = yield* landscape.evaluate(
        open.map((k) => {
          const j = continuous[k];
          const side = space.sideWithRoom(start.point, j, radius * scale[j]);
          return space.moved(start.point, axis(continuous.length, k, side * length), scale);
        }),
        start,
      );
      samples.forEach((sample, i) => {
        const j = continuous[open[i]];
        if (isDefined(sample) && sample.point[j] !== start.point[j]) found[open[i]] = sample;
      });
    }
    if (!isDefined(start) || found.includes(undefined)) return undefined;
    const points = [start, ...found as S[]];
    return new InterpolationSet(landscape, points, bestOf(points), radius);
  }

  /** The typical difference of the objective within the set. */
  get spread(): number {
    return median(
      this.points.map((sample) => Math.abs(sample.value - this.centre.value)).filter((size) =>
        size > 0
      ),
    ) || 0;
  }

  #offsets(): { scale: Vector; offsets: number[][] } {
    const { landscape: { space }, centre, points } = this;
    const scale = space.scale(centre.point);
    const offsets = points.map(({ point }) =>
      space.continuous.map((j) => (point[j] - centre.point[j]) / scale[j])
    );
    return { scale, offsets };
  }

  model(): LocalModel<S> | undefined {
    const { landscape: { space, precision }, centre, points } = this;
    const { scale, offsets } = this.#offsets();
    const interpolation = Interpolation.through(offsets);
    if (!interpolation) return undefined;
    const lengths = space.continuous.map((j) => scale[j]);
    const base = outputs(centre);
    const table = points.map((sample) => plus(outputs(sample, centre), base, -1));
    const column = (r: number) => table.map((rises) => rises[r]);
    const held = rescaled(this.#hessian, lengths);
    const change = interpolation.fit(
      column(0).map((rise, i) => rise - dot(offsets[i], times(held, offsets[i])) / 2),
    );
    const fresh = interpolation.fit(column(0));
    // Curvature that was learnt far away can be vast, and then takes many steps to unlearn.
    const isStale = norm(change.gradient) > 10 * norm(fresh.gradient) &&
      maxNorm(held.map(maxNorm)) > 100 * maxNorm(fresh.hessian.map(maxNorm));
    const { gradient, hessian } = isStale
      ? fresh
      : { ...change, hessian: held.map((row, i) => plus(row, change.hessian[i])) };
    this.#hessian = rescaled(hessian, lengths.map((length) => 1 / length));
    const jacobian = base.map((_, r) =>
      (r === 0 ? gradient : interpolation.gradient(column(r))).map((slope, k) => slope / lengths[k])
    );
    const linear = new Linearisation(space, centre, jacobian, scale);
    precision.setRowSlopes(linear.slopes);
    const priced = table.map((rises) =>
      this.#multipliers.reduce((sum, price, i) => sum + price * rises[i + 1], 0)
    );
    const ofRows = interpolation.fit(priced).hessian;
    const lagrangian = hessian.map((row, i) => plus(row, ofRows[i]));
    const step = (radius: number) => {
      let found = ballStep(lagrangian, gradient, linear.rows, linear.region(radius), radius);
      if (found?.multipliers?.some((price) => price !== 0)) {
        this.#multipliers = found.multipliers.map((price, i) => price && price / linear.slopes[i]);
        const predicted = base.slice();
        interpolation.lagrange(found.direction).forEach((weight, i) =>
          addTo(predicted, table[i], weight)
        );
        const rows = linear.corrected(predicted, found.direction);
        found = ballStep(lagrangian, gradient, rows, linear.region(radius), radius) ?? found;
      } else this.#multipliers = [];
      return found && { ...found, gain: centre.value - value(found.direction) };
    };
    const value = (step: Vector) =>
      centre.value + dot(gradient, step) + dot(step, times(hessian, step)) / 2;
    const noise = 4 * precision.noise(centre.value);
    return {
      points: points.slice(),
      interpolation,
      linear,
      noise,
      value,
      step,
      violation: (sample) => linear.violation(sample),
    };
  }

  /** Adds `trial`, in place of a far point that it can stand in for once the set is full. */
  include(
    trial: S,
    { interpolation, linear }: LocalModel<S>,
    isBetter: boolean,
    radius: number,
  ): void {
    if (
      !isDefined(trial) ||
      this.points.some(({ point }) => point.every((value, j) => value === trial.point[j]))
    ) return;
    const { points } = this;
    const size = linear.lengths.length;
    const { replacing, joining } = interpolation.denominators(linear.stepTo(trial.point));
    if (isBetter) this.centre = trial;
    if (
      points.length < Math.min((size + 1) * (size + 2) / 2, 3 * size + 1) &&
      joining > 1e-4
    ) return void points.push(trial);
    const scores = this.#offsets().offsets.map((offset, i) =>
      points[i] === this.centre ? -1 : replacing[i] * Math.max(1, norm(offset) / radius) ** 4
    );
    points[scores.indexOf(Math.max(...scores))] = trial;
  }

  /**
   * Replaces a point further than `far` by one where its Lagrange function is large, or adds one
   * while the set is too small to show curvature. Undefined if there is no need.
   */
  *mendGeometry(far: number, radius: number): Task<S | undefined> {
    const { landscape, points, centre } = this;
    const { scale, offsets } = this.#offsets();
    const size = offsets[0].length;
    const distances = offsets.map(norm);
    const worst = distances.indexOf(Math.max(...distances));
    const isSmall = points.length < 2 * size + 1;
    const interpolation = (isSmall || distances[worst] > far) && Interpolation.through(offsets);
    if (!interpolation) return undefined;
    const isReplaced = distances[worst] > far;
    const { gradient } = interpolation.fit(axis(points.length, worst));
    const directions = [
      gradient,
      ...isReplaced ? [offsets[worst]] : gradient.map((_, k) => axis(size, k)),
    ].filter((
      direction,
    ) => norm(direction) > 0);
    const candidates = directions.flatMap((direction) =>
      [1, -1].map((sign) => {
        const point = landscape.space.moved(
          centre.point,
          scaled(direction, sign * radius / norm(direction)),
          scale,
        );
        const offset = landscape.space.continuous.map((j) =>
          (point[j] - centre.point[j]) / scale[j]
        );
        const { replacing, joining } = interpolation.denominators(offset);
        return { point, score: isReplaced ? replacing[worst] : joining * norm(offset) ** 4 || 0 };
      })
    ).sort((a, b) => b.score - a.score);
    for (const { point, score } of candidates.slice(0, 2)) {
      if (!(score > 0)) break;
      const sample = yield* evaluateOne(landscape, point, centre);
      if (!isDefined(sample)) continue;
      points[isReplaced ? worst : points.length] = sample;
      if (sample.feasible && sample.value < centre.value) this.centre = sample;
      return sample;
    }
  }
}
