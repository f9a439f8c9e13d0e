// Line searches along the principal axes of a minimum (Brent, "Algorithms for minimization without
// derivatives", 1973, chapter 7), within the constraints that bind there. Differences cannot see the
// slope of a valley that is nearly level, and long steps along it can.
import type { Task } from "../../evaluation/request.ts";
import { clamp } from "../../numerics/box.ts";
import { symmetricEigen, times } from "../../numerics/matrix.ts";
import type { Row } from "../../numerics/quadratic_program.ts";
import {
  addTo,
  axis,
  dot,
  filled,
  maxNorm,
  norm,
  plus,
  scaled,
  type Vector,
} from "../../numerics/vector.ts";
import { measureSuitably, type Stencil } from "../models/finite_differences.ts";
import { Linearisation } from "../models/linearisation.ts";
import { rescaled } from "../models/quadratic_model.ts";
import { evaluateOne, type Landscape } from "../space/landscape.ts";
import { isDefined, type Minimum, outputs, type Sample } from "../space/sample.ts";
import { FLAT, SAME_POINT } from "../space/tolerances.ts";

/** A row binds within this distance, if its price is over this share of the objective's slope. */
const BINDING = { distance: 1e-6, price: 1e-6 };
/** The steps to either side along a steep axis, and along a level one. */
const STEPS = { steep: [1e-6], level: [1e-3, 1e-2, 0.05, 0.15, 0.3, 0.5, 0.75, 1] };
/** A steep axis is stretched until its step rises by this many times the noise. */
const VISIBLE_RISE = 1e4;
const MOST = { sweeps: 4, models: 4, narrowings: 12, projections: 4 };
/** A miss of a binding row that is left alone, as a distance. */
const ON_FACE = 1e-14;
/** A kink rises by this many times the noise, and by less than this factor for a step ten times as long. */
const KINK = { noises: 1e3, growth: 40 };
/** The distance to which a steep axis is searched. */
const RESOLUTION = 1e-12;
/** The share of a bracket at which a golden section lies. */
const GOLDEN = 0.382;

/** A sample with the value of the Lagrangian, in which the slack of a binding row earns nothing. */
export interface Priced<S extends Sample> {
  readonly sample: S;
  readonly value: number;
}

export interface Valley<S extends Sample> {
  /** The minimum after the steep axes alone, and after the level ones too. */
  readonly floor: Priced<S>;
  readonly bottom: Priced<S>;
  readonly hasLevelAxis: boolean;
  /** The least that rounding adds to these values. */
  readonly noise: number;
}

export function lagrangian(sample: Sample, multipliers: Vector = []): number {
  const [value, ...rows] = outputs(sample);
  return rows.reduce((sum, row, i) => multipliers[i] ? sum + multipliers[i] * row : sum, value);
}

/** `minimum` must be feasible. Undefined where it lies on a kink, whose values no line search settles. */
export function* principalAxisSearch<S extends Sample>(
  landscape: Landscape<S>,
  minimum: Minimum<S>,
): Task<Valley<S> | undefined> {
  let face = yield* Face.at(landscape, minimum);
  const start = yield* face.landed(minimum.sample);
  const floor = yield* face.swept(
    start.value < Infinity ? start : face.priced(minimum.sample),
    face.steep,
    STEPS.steep,
  );
  if (yield* face.hasKinkAt(floor)) return undefined;
  let bottom = floor;
  for (
    let left = MOST.models;
    face.level.length > 0;
    face = yield* Face.at(landscape, { ...minimum, sample: bottom.sample })
  ) {
    const from = bottom.sample.point;
    bottom = yield* face.swept(bottom, [...face.level, ...face.edges], STEPS.level);
    if (bottom.sample.point === from) break;
    bottom = yield* face.swept(bottom, face.steep, STEPS.steep);
    if (--left === 0 || landscape.space.areNear(from, bottom.sample.point, SAME_POINT)) break;
  }
  return { floor, bottom, hasLevelAxis: face.level.length > 0, noise: face.noise };
}

/** The directions in which a minimum can move without leaving the rows that hold it. */
class Face<S extends Sample> {
  steep: Vector[] = [];
  level: Vector[] = [];
  /** Each leads off one row or bound that touches the minimum at next to no price. */
  edges: Vector[] = [];
  noise: number;
  readonly #linear: Linearisation;
  /** The rows that are held, each with the part of its normal that the ones before do not span. */
  readonly #held: { row: number; normal: Vector; own: Vector }[] = [];

  static *at<S extends Sample>(landscape: Landscape<S>, minimum: Minimum<S>): Task<Face<S>> {
    const { sample, unit, steps, multipliers = [] } = minimum;
    const scale = landscape.space.scale(sample.point, unit);
    const { stencil } = yield* measureSuitably({ ...landscape, sparsity: undefined }, sample, {
      scale,
      steps,
      centralFrom: 0,
    });
    const face = new Face(stencil, sample, multipliers.slice());
    yield* face.#findAxes();
    return face;
  }

  private constructor(readonly stencil: Stencil<S>, here: S, readonly multipliers: number[]) {
    this.#linear = new Linearisation(
      stencil.landscape.space,
      here,
      stencil.jacobian,
      stencil.shape.scale,
    );
    this.noise = multipliers.reduce(
      (sum, price, i) => price ? sum + Math.abs(price) * stencil.noise(i + 1) : sum,
      stencil.noise(),
    );
  }

  *#findAxes(): Task<void> {
    const { stencil, multipliers } = this;
    const { rows, slopes, lengths, gradient } = this.#linear;
    const pull = stencil.gradient(multipliers).map((slope, k) => slope * lengths[k]);
    const touching = [...rows, ...this.#linear.region(1)].map((row, i) => ({ ...row, i }))
      .filter(({ limit, equality, normal }) =>
        (equality || limit < BINDING.distance) && maxNorm(normal) > 0
      );
    const isBinding = ({ i, equality, normal }: Row & { i: number }) =>
      equality ||
      (i < rows.length ? multipliers[i] * slopes[i] : -dot(pull, normal)) >
        BINDING.price * maxNorm(gradient);
    const binding = touching.filter(isBinding);
    // Bounds come first, so that no step back onto a row leaves the box.
    for (const { i, normal } of binding.toReversed()) {
      const [own] = orthonormal([normal], this.#held.map(({ own }) => own));
      if (own) this.#held.push({ row: i, normal, own });
    }
    // The price of a row that does not bind is an error, which a long step would multiply.
    for (const i of multipliers.keys()) if (!binding.some((row) => row.i === i)) multipliers[i] = 0;
    const held = this.#held.map(({ own }) => own);
    const loose = touching.filter((row) => !isBinding(row)).map(({ normal }) => normal);
    const free = orthonormal(lengths.map((_, k) => axis(lengths.length, k)), held);
    if (free.length === 0) return;
    const hessian = rescaled(yield* stencil.hessian(multipliers), lengths);
    const { values, vectors } = symmetricEigen(
      free.map((direction) => times(free, times(hessian, direction))),
    );
    // A value near 0 has next to no rounding, but the point has.
    this.noise += RESOLUTION ** 2 * maxNorm(values);
    const least = FLAT * Math.max(maxNorm(values), maxNorm(gradient));
    for (const k of [...values.keys()].sort((a, b) => values[b] - values[a])) {
      const direction = filled(lengths.length, 0);
      vectors[k].forEach((weight, i) => addTo(direction, free[i], weight));
      const visibleStep = Math.sqrt(VISIBLE_RISE * this.noise / values[k]);
      if (values[k] > least) {
        this.steep.push(scaled(direction, clamp(visibleStep / STEPS.steep[0], 1, 1e4)));
      } else this.level.push(direction);
    }
    this.edges = loose.slice(0, lengths.length).flatMap((normal, k) =>
      orthonormal([normal], [...held, ...orthonormal(loose.toSpliced(k, 1), held)])
    );
  }

  priced(sample: S): Priced<S> {
    return { sample, value: sample.feasible ? lagrangian(sample, this.multipliers) : Infinity };
  }

  /** `sample`, moved back onto the rows that are held. */
  *landed(sample: S): Task<Priced<S>> {
    const { slopes, lengths, scale, space, here } = this.#linear;
    for (let left = MOST.projections; isDefined(sample); left--) {
      const [values, step] = [outputs(sample, here), filled(lengths.length, 0)];
      for (const { row, normal, own } of this.#held) {
        const miss = row < slopes.length ? values[row + 1] / slopes[row] : 0;
        addTo(step, own, -(miss + dot(normal, step)) / dot(normal, own));
      }
      const distance = maxNorm(step);
      if (!(distance > ON_FACE) || (left === 0 && distance < BINDING.distance)) {
        return this.priced(sample);
      }
      if (left === 0) break;
      sample = yield* evaluateOne(this.stencil.landscape, space.moved(sample.point, step, scale));
    }
    return { sample, value: Infinity };
  }

  /** A step ten times as long raises a smooth minimum a hundredfold, and a kink tenfold. */
  *hasKinkAt({ sample, value }: Priced<S>): Task<boolean> {
    const [{ space, scale }, [step]] = [this.#linear, STEPS.steep];
    for (const direction of this.steep) {
      const points = [-step, step, -10 * step, 10 * step].map((t) =>
        space.moved(sample.point, scaled(direction, t), scale)
      );
      const rises = (yield* this.stencil.landscape.evaluate(points)).map((other) =>
        lagrangian(other, this.multipliers) - value
      );
      const [short, long] = [rises[0] + rises[1], rises[2] + rises[3]];
      const isFree = [1, -1].every((side) =>
        this.#room(sample, scaled(direction, side)) > 10 * step
      );
      if (isFree && long > KINK.noises * this.noise && long < KINK.growth * short) return true;
    }
    return false;
  }

  /** Line searches along each direction in turn, and then along the way that they came (Powell, 1964). */
  *swept(here: Priced<S>, directions: readonly Vector[], steps: Vector): Task<Priced<S>> {
    const stepTo = ({ sample }: Priced<S>) => this.#linear.stepTo(sample.point);
    for (let left = MOST.sweeps; left > 0; left--) {
      const before = here;
      for (const direction of directions) here = yield* this.#along(here, direction, steps);
      if (!(before.value - here.value > this.noise)) break;
      if (directions.length === 1) continue;
      const way = plus(stepTo(here), stepTo(before), -1);
      here = yield* this.#along(here, scaled(way, 1 / norm(way)), steps);
    }
    return here;
  }

  *#along(here: Priced<S>, direction: Vector, steps: Vector): Task<Priced<S>> {
    const { space, scale } = this.#linear;
    const [least, most] = [
      -this.#room(here.sample, scaled(direction, -1)),
      this.#room(here.sample, direction),
    ];
    const line = [{ t: 0, ...here }];
    const tried = function* (this: Face<S>, lengths: Vector) {
      const fresh = [...new Set(lengths.map((t) => clamp(t, least, most)))].filter((
        t,
      ) => line.every((known) => known.t !== t));
      const samples = yield* this.stencil.landscape.evaluate(
        fresh.map((t) => space.moved(here.sample.point, scaled(direction, t), scale)),
      );
      for (const [k, sample] of samples.entries()) {
        line.push({ t: fresh[k], ...yield* this.landed(sample) });
      }
      line.sort((a, b) => a.t - b.t);
      return fresh.length;
    }.bind(this);
    const lowest = () => line.reduce((best, entry) => entry.value < best.value ? entry : best);
    yield* tried(steps.flatMap((t) => [-t, t]));
    for (let left = steps.length > 1 ? MOST.narrowings : 1; left > 0 && line.length > 2; left--) {
      const first = clamp(line.indexOf(lowest()) - 1, 0, line.length - 3);
      const next = nextLength(line.slice(first, first + 3), this.noise);
      if (next === undefined || (yield* tried([next])) === 0) break;
    }
    return lowest().value < here.value - this.noise ? lowest() : here;
  }

  /** How far a step along `direction` can go before it breaks a bound or a row that is not held. */
  #room(sample: S, direction: Vector): number {
    const { space, scale } = this.#linear;
    const there = new Linearisation(space, sample, this.stencil.jacobian, scale);
    return [...there.rows, ...there.region(1)].reduce((room, { normal, limit }, i) => {
      const rate = dot(normal, direction);
      const isHeld = this.#held.some(({ row }) => row === i);
      return rate > 1e-9 && !isHeld ? Math.min(room, Math.max(0, limit) / rate) : room;
    }, 1);
  }
}

/** The vertex of the parabola through three points, if it promises a gain; beside a failure, a golden section. */
function nextLength(
  [a, b, c]: readonly { t: number; value: number }[],
  noise: number,
): number | undefined {
  if (a.value + c.value === Infinity) {
    return b.t !== 0 && b.value < Infinity
      ? b.t + GOLDEN * ((a.value === Infinity ? a : c).t - b.t)
      : undefined;
  }
  const [left, right] = [(b.value - a.value) / (b.t - a.t), (c.value - b.value) / (c.t - b.t)];
  const bend = (right - left) / (c.t - a.t);
  const vertex = (a.t + b.t - left / bend) / 2;
  const gain = Math.min(...[a, b, c].map(({ t }) => bend * (t - vertex) ** 2));
  return gain > noise / 10 ? vertex : undefined;
}

/** An orthonormal basis of what `vectors` add to the orthonormal `known` ones, longest parts first. */
function orthonormal(vectors: readonly Vector[], known: readonly Vector[]): Vector[] {
  const without = (vector: Vector, unit: Vector) => plus(vector, unit, -dot(vector, unit));
  let rest = vectors.map((vector) => known.reduce(without, scaled(vector, 1 / norm(vector))));
  const basis: Vector[] = [];
  while (true) {
    const longest = rest.reduce((a, b) => norm(b) > norm(a) ? b : a, []);
    if (norm(longest) < 1e-7) return basis;
    const unit = scaled(longest, 1 / norm(longest));
    basis.push(unit);
    rest = rest.map((vector) => without(vector, unit));
  }
}
