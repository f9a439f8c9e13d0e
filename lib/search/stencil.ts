// Finite differences of a landscape's objective and constraints, never leaving the unit box.
import type { Task } from "../evaluation/request.ts";
import { clamp } from "../numerics/box.ts";
import type { Matrix } from "../numerics/matrix.ts";
import { addTo, dot, filled, type Vector } from "../numerics/vector.ts";
import { type Evaluate, failed, type Sample } from "./landscape.ts";

/** Above this roughness, one-sided differences are too inexact to be of use. */
export const NOISY = 1e-12;
const MAX_STEP = 0.05;

/** The step that balances noise against truncation in a one-sided difference. */
export function forwardStep(roughness: number): number {
  return Math.min(MAX_STEP, 2 * Math.sqrt(roughness));
}

/** The same for central and second differences. */
export function centralStep(roughness: number): number {
  return Math.min(MAX_STEP, 2 * Math.cbrt(roughness));
}

/** Under noise a step is long, and must be shorter where `hessian` shows the function to be steep. */
export function centralSteps(roughness: number, size: number, hessian?: Matrix): number[] {
  const stiffness = (k: number) => roughness < NOISY || !hessian ? 1 : clamp(hessian[k][k], 1, 1e5);
  return Array.from({ length: size }, (_, k) => centralStep(roughness) / Math.sqrt(stiffness(k)));
}

/** The objective, then the constraints, then the equalities. */
export function outputs({ value, constraints, equalities }: Sample): number[] {
  return [value, ...constraints, ...equalities];
}

/** A probe along one coordinate: its offset, and the change of each output. */
interface Arm {
  offset: number;
  rise: number[];
}

export class Stencil {
  /** One row for each output, one column for each coordinate. */
  readonly jacobian: number[][];
  /** Mixed second derivatives of each output, by pair of columns. */
  #mixed?: { i: number; j: number; second: number[] }[];

  private constructor(
    readonly centre: Sample,
    readonly coordinates: Vector,
    readonly arms: Arm[][],
    readonly probe: (points: Vector[]) => Task<Sample[]>,
  ) {
    this.jacobian = outputs(centre).map((_, r) =>
      arms.map(([a, b]) => {
        const slope = a.rise[r] / a.offset;
        if (!b) return slope;
        return (slope * b.offset - b.rise[r] / b.offset * a.offset) / (b.offset - a.offset);
      })
    );
  }

  /**
   * Probes each coordinate `sides` times: once for slopes, twice for curvature too. Where a probe
   * fails it turns to the other side, and gives undefined if that fails as well.
   */
  static *measure<S extends Sample>(
    evaluate: Evaluate<S>,
    centre: S,
    coordinates: Vector,
    steps: number | Vector,
    sides: 1 | 2,
  ): Task<Stencil | undefined> {
    const base = outputs(centre);
    const arms = coordinates.map((): Arm[] => []);
    const untried = coordinates.map((j, k) =>
      [1, -1, 2, -2].map((count) => count * (typeof steps === "number" ? steps : steps[k]))
        .filter((h) => centre.u[j] + h >= 0 && centre.u[j] + h <= 1)
    );
    while (arms.some((found) => found.length < sides)) {
      if (arms.some((found, k) => found.length + untried[k].length < sides)) return undefined;
      const probes = arms.flatMap((found, k) =>
        untried[k].splice(0, sides - found.length).map((offset) => ({ k, offset }))
      );
      const samples = yield* evaluate(
        probes.map(({ k, offset }) => shifted(centre.u, coordinates[k], offset)),
        centre,
      );
      probes.forEach(({ k, offset }, p) => {
        if (!failed(samples[p])) arms[k].push({ offset, rise: riseOver(samples[p], base) });
      });
    }
    return new Stencil(centre, coordinates, arms, (points) => evaluate(points, centre));
  }

  get isCentral(): boolean {
    return this.arms.every((arms) => arms.length === 2);
  }

  get isFull(): boolean {
    return this.#mixed !== undefined;
  }

  /**
   * Adds the mixed second derivatives that involve a column from `from` on. With `bothSides` their
   * error is of second order, for twice the evaluations.
   */
  *complete(bothSides: boolean, from = 0): Task<void> {
    const { arms, centre, coordinates } = this;
    const base = outputs(centre);
    const pairs = arms.flatMap((_, j) =>
      j < from ? [] : arms.slice(0, j).map((_, i) => ({ i, j }))
    );
    const sides = bothSides ? [0, 1] : [0];
    const points = pairs.flatMap(({ i, j }) =>
      sides.map((side) => {
        const u = shifted(centre.u, coordinates[i], arms[i][side].offset);
        u[coordinates[j]] += arms[j][side].offset;
        return u;
      })
    );
    const samples = yield* this.probe(points);
    this.#mixed = pairs.map(({ i, j }, p) => {
      const second = filled(base.length, 0);
      const usable = sides.filter((side) => !failed(samples[p * sides.length + side]));
      for (const side of usable) {
        const [a, b] = [arms[i][side], arms[j][side]];
        const rise = riseOver(samples[p * sides.length + side], base);
        const excess = rise.map((value, r) => value - a.rise[r] - b.rise[r]);
        addTo(second, excess, 1 / (a.offset * b.offset * usable.length));
      }
      return { i, j, second };
    });
  }

  /** The gradient of the sum of the outputs, each times its weight. */
  gradient(weights: Vector): number[] {
    const sum = filled(this.coordinates.length, 0);
    weights.forEach((weight, r) => addTo(sum, this.jacobian[r], weight));
    return sum;
  }

  /** The second derivative of that sum along each coordinate. The stencil must be central. */
  bends(weights: Vector): number[] {
    return this.arms.map(([a, b]) =>
      2 * (dot(weights, b.rise) / b.offset - dot(weights, a.rise) / a.offset) /
      (b.offset - a.offset)
    );
  }

  /** The Hessian of that sum, with 0 for the mixed derivatives that were not measured. */
  hessian(weights: Vector): number[][] {
    const hessian = this.bends(weights).map((bend, k, all) => filled(all.length, 0).with(k, bend));
    for (const { i, j, second } of this.#mixed ?? []) {
      hessian[i][j] = hessian[j][i] = dot(weights, second);
    }
    return hessian;
  }
}

function shifted(u: Vector, coordinate: number, offset: number): number[] {
  const point = u.slice();
  point[coordinate] += offset;
  return point;
}

function riseOver(sample: Sample, base: Vector): number[] {
  const rise = outputs(sample);
  addTo(rise, base, -1);
  return rise;
}
