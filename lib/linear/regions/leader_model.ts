// The leader's value and rows at the points of a region. An output that turns out to be a polynomial
// costs no further call, and any other is differenced.
import type { LeaderAccess } from "../../adaptive/kinds/stated.ts";
import type { Score, Task } from "../../evaluation/request.ts";
import { clamp } from "../../numerics/box.ts";
import { filled } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import { type Footing, rounded } from "./affine_program.ts";
import type { KktRegion } from "./kkt_region.ts";
import {
  fits,
  type Functions,
  gradientOf,
  type Polynomial,
  Probes,
  valueOf,
} from "./polynomials.ts";

/** The step of a difference, as a share of a probe's. */
const DIFFERENCE = 1e-5;

/** The objective is output 0. The rows of the domain follow, then the constraints, then the equalities. */
export class LeaderModel {
  /** By output, where it is one. */
  #polynomials: (Polynomial | undefined)[] = [];
  /** The variables that the other outputs read. */
  #differenced: number[] = [];
  #steps: Point = [];

  private constructor(
    readonly access: LeaderAccess,
    readonly region: KktRegion,
    /** The place in a point of each value of y. */
    readonly places: readonly number[],
    readonly counts: {
      readonly domain: number;
      readonly inequalities: number;
      readonly outputs: number;
    },
  ) {}

  /** Undefined where the leader cannot be evaluated around `point`, whose y is a response. */
  static *of(
    access: LeaderAccess,
    region: KktRegion,
    places: readonly number[],
    footing: Footing,
    point: Point,
  ): Task<LeaderModel | undefined> {
    const [[domain], [first]] = [
      yield* access.domain([footing.x]),
      yield* access.leader([{ x: footing.x, y: places.map((k) => point[k]) }]),
    ];
    if (first.value === Infinity) return undefined;
    const inequalities = first.constraints.length;
    const counts = {
      domain: domain.constraints.length,
      inequalities,
      outputs: 1 + inequalities + first.equalities.length,
    };
    const model = new LeaderModel(access, region, places, counts);
    yield* model.#fit(footing, point);
    return model;
  }

  get isExact(): boolean {
    return this.#polynomials.every((polynomial) => polynomial);
  }

  #outputsOf({ value, constraints, equalities }: Score): Point {
    const outputs = [value < Infinity ? value : NaN, ...constraints, ...equalities];
    return [...outputs, ...filled(this.counts.outputs - outputs.length, NaN)];
  }

  readonly #real: Functions = function* (this: LeaderModel, points: readonly Point[]) {
    const { access, places, region: { at }, counts: { domain } } = this;
    const pairs = points.map((point) => ({
      x: point.slice(0, at.parts),
      y: places.map((k) => point[k]),
    }));
    const isDomainEnough = this.#polynomials.length > 0 &&
      this.#polynomials.every((known, r) => known || (r > 0 && r <= domain));
    const scores = yield* isDomainEnough
      ? access.domain(pairs.map(({ x }) => x))
      : access.leader(pairs);
    return scores.map((score) => this.#outputsOf(score));
  }.bind(this);

  /** `point` with another x, and each value of y moved at random within its bounds by up to `reach` of its step. */
  #scattered(point: Point, x: Point, reach: number): Point {
    const scattered = point.map((value, k) =>
      k < this.region.at.y ? value : value + reach * this.#steps[k] * this.access.random.uniform()
    );
    return [...x, ...x.map((value) => Math.max(0, value)), ...scattered.slice(2 * x.length)];
  }

  *#fit({ x, steps, others }: Footing, point: Point): Task<void> {
    const { region: { at, program }, places, access: { random } } = this;
    const size = Math.max(1, ...places.map((k) => Math.abs(point[k]))) / 4;
    // All of x moves at once, and twice, in a probe; that must not leave the domain.
    const ofX = steps.map((step) => step / (2 * x.length + 2));
    this.#steps = point.map((value, k) => {
      const { lower = -Infinity, upper = Infinity } = program.columns[k - at.y] ?? {};
      const room = upper - value >= value - lower
        ? Math.min(size, (upper - value) / 4)
        : -Math.min(size, (value - lower) / 4);
      const isWhole = k < at.parts && this.access.box.integers.includes(k);
      return isWhole
        ? Math.sign(steps[k])
        : (k < at.parts ? ofX[k] : k < at.y ? 0 : room) * (0.5 + random.uniform() / 2);
    });
    // Off the bounds, where a price of 0 would hide the quantity that it multiplies.
    const base = this.#scattered(
      point,
      x.map((value, j) =>
        Math.abs(steps[j]) < 3 * Math.abs(this.#steps[j]) ? value : value + this.#steps[j]
      ),
      1,
    );
    const checks = others.map((other) => this.#scattered(point, other, 4));
    const seen = yield* this.#real(checks);
    const holds = (polynomial: Polynomial | undefined, r: number) =>
      polynomial && checks.every((check, c) => fits(polynomial, check, seen[c][r]))
        ? polynomial
        : undefined;
    const polynomials = (yield* this.#kinkedLines(base, steps)).map(holds);
    const unknown = () => [...polynomials.keys()].filter((r) => !polynomials[r]);
    const probes = new Probes(this.#inBox, base, this.#steps);
    const variables = [...new Set([...x.keys(), ...places])].filter((k) => this.#steps[k] !== 0)
      .sort((a, b) => a - b);
    const outputs = unknown();
    const read = yield* probes.active(variables, outputs);
    (yield* probes.quadratics(read, outputs))?.forEach((quadratic, k) =>
      polynomials[outputs[k]] = holds(quadratic, outputs[k])
    );
    // A function that is flat at one point may still read x.
    const rest = unknown().length > 0
      ? [...x.keys(), ...yield* probes.active(read, unknown())]
      : [];
    this.#differenced = [...new Set(rest)].filter((k) => this.#steps[k] !== 0);
    this.#polynomials = polynomials;
  }

  readonly #inBox: Functions = function* (this: LeaderModel, points: readonly Point[]) {
    const { low, high } = this.access.box;
    const inside = points.filter((point) =>
      low.every((end, j) => point[j] >= end && point[j] <= high[j])
    );
    const values = yield* this.#real(inside);
    return points.map((point) => values[inside.indexOf(point)] ?? filled(this.counts.outputs, NaN));
  }.bind(this);

  /** Each output as a function of x alone, linear on either side of 0, as a store's charge is in what it sells. */
  *#kinkedLines(base: Point, steps: Point): Task<Polynomial[]> {
    const { access: { box: { low, high } }, region: { at } } = this;
    const [values] = yield* this.#real([base]);
    const lines = values.map((): Polynomial => ({ constant: 0, terms: [] }));
    for (const [j, step] of steps.entries()) {
      if (step === 0) continue;
      const straddles = low[j] < 0 && high[j] > 0;
      const places = (straddles ? [-Math.abs(step), 0, Math.abs(step)] : [base[j], base[j] + step])
        .map((value) => clamp(value, low[j], high[j]));
      const table = yield* this.#real(places.map((value) => base.with(j, value)));
      lines.forEach(({ terms }, r) => {
        const [left, right = left] = places.slice(1).map((place, k) =>
          rounded((table[k + 1][r] - table[k][r]) / (place - places[k]))
        );
        if (left !== 0) terms.push({ i: j, factor: left });
        if (Math.abs(right - left) > 1e-9 * Math.abs(left)) {
          terms.push({ i: at.parts + j, factor: right - left });
        }
      });
    }
    lines.forEach((line, r) => line.constant = values[r] - valueOf(line, base));
    return lines;
  }

  *values(point: Point): Task<Point> {
    const [real] = this.isExact ? [] : yield* this.#real([point]);
    return this.#polynomials.map((polynomial, r) =>
      polynomial ? valueOf(polynomial, point) : real[r]
    );
  }

  /** For each output, its slopes in the same variables at every point. */
  *gradients(point: Point, values: Point): Task<Map<number, number>[]> {
    const { box: { low, high, integers } } = this.access;
    const sides = this.#differenced.map((k) => {
      const step = this.#steps[k] * (integers.includes(k) ? 1 : DIFFERENCE);
      return [step, -step].filter((move) =>
        !(point[k] + move < low[k] || point[k] + move > high[k])
      );
    });
    const slopes = sides.map(() => filled(values.length, NaN));
    // The other side serves where the first lies outside the domain.
    for (const turn of [0, 1]) {
      const due = [...sides.keys()].filter((d) =>
        sides[d][turn] && slopes[d].some((slope, r) => isNaN(slope) && !this.#polynomials[r])
      );
      const table = due.length > 0
        ? yield* this.#real(
          due.map((d) =>
            point.with(this.#differenced[d], point[this.#differenced[d]] + sides[d][turn])
          ),
        )
        : [];
      due.forEach((d, k) =>
        slopes[d] = table[k].map((value, r) => (value - values[r]) / sides[d][turn])
      );
    }
    return this.#polynomials.map((polynomial, r) =>
      polynomial
        ? gradientOf(polynomial, point)
        : new Map(this.#differenced.map((k, d) => [k, slopes[d][r] || 0]))
    );
  }
}
