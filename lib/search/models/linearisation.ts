// The constraints near one point, as rows in a scaled step. Each row is divided by its own slope,
// so that its miss is a distance, whatever the units or the big M.
import { diagonal, type Matrix } from "../../numerics/matrix.ts";
import { boundRows, type Row, solveQp } from "../../numerics/quadratic_program.ts";
import { dot, filled, maxNorm, scaled, type Vector } from "../../numerics/vector.ts";
import { outputs, type Sample } from "../space/sample.ts";
import type { Space } from "../space/space.ts";

export class Linearisation {
  readonly gradient: number[];
  /** The constraints, then the equalities. */
  readonly rows: Row[];
  /** What each row was divided by; 0 for a row that no step changes. */
  readonly slopes: number[];
  /** The scale of each continuous variable. */
  readonly lengths: number[];

  constructor(
    readonly space: Space,
    readonly here: Sample,
    jacobian: Matrix,
    readonly scale: Vector,
  ) {
    this.lengths = space.continuous.map((j) => scale[j]);
    const [gradient, ...normals] = jacobian.map((row) =>
      row.map((slope, k) => slope * this.lengths[k])
    );
    const sizes = space.continuous.map((j) => Math.abs(here.point[j]) / scale[j]);
    this.gradient = gradient;
    this.slopes = normals.map(maxNorm);
    this.rows = outputs(here).slice(1).map((value, i) => {
      const [slope, equality] = [this.slopes[i], i >= here.constraints.length];
      if (slope === 0 && here.feasible) return { normal: normals[i], limit: 1 };
      const normal = scaled(normals[i], 1 / (slope || 1));
      // Aiming inside by the rounding error keeps a step that lands on the row feasible.
      const rounding = equality ? 0 : 2 * Number.EPSILON * dot(normal.map(Math.abs), sizes);
      return { normal, limit: -value / (slope || 1) - rounding, equality };
    });
  }

  moved(step: Vector): number[] {
    return this.space.moved(this.here.point, step, this.scale);
  }

  stepTo(point: Vector): number[] {
    return this.space.continuous.map((j) => (point[j] - this.here.point[j]) / this.scale[j]);
  }

  /** Keeps a step inside the box and within `radius`. */
  region(radius: number): Row[] {
    const { space: { continuous, axes }, here: { point }, scale } = this;
    return continuous.flatMap((j, k) =>
      boundRows(
        continuous.length,
        k,
        Math.max(-radius, (axes[j].low - point[j]) / scale[j]),
        Math.min(radius, (axes[j].high - point[j]) / scale[j]),
      )
    );
  }

  /** The largest scaled miss of `sample`. */
  violation(sample: Sample): number {
    if (sample.feasible) return 0;
    if (sample.violation === Infinity) return Infinity;
    return outputs(sample, this.here).reduce((most, value, r) => {
      const miss = r > this.here.constraints.length ? Math.abs(value) : value;
      return r > 0 && miss > 0 ? Math.max(most, miss / (this.slopes[r - 1] || 1)) : most;
    }, 0);
  }

  /**
   * The rows, shifted to give the outputs `seen` after `step`: a second-order correction (Nocedal and
   * Wright, 2006, section 15.6). It aims inside by a share of each miss, so as to land feasible.
   */
  corrected(seen: Vector, step: Vector): Row[] {
    return this.rows.map((row, i) => {
      const value = seen[i + 1] / this.slopes[i];
      if (!Number.isFinite(value)) return row;
      const inside = row.equality ? 0 : 0.1 * Math.max(0, value);
      return { ...row, limit: dot(row.normal, step) - value - inside };
    });
  }
}

/** The largest amount by which `step` misses any row. */
export function missOf(rows: readonly Row[], step: Vector): number {
  return rows.reduce((miss, { normal, limit, equality }) => {
    const excess = dot(normal, step) - limit;
    return Math.max(miss, equality ? Math.abs(excess) : excess);
  }, 0);
}

/** The row with more columns. */
export function widened({ normal, limit, equality }: Row, extra: Vector): Row {
  return { normal: [...normal, ...extra], limit, equality };
}

/** The rows as inequalities: an equality gives two. */
export function asInequalities(rows: readonly Row[]): Row[] {
  return rows.flatMap(({ normal, limit, equality }) =>
    equality
      ? [{ normal, limit }, { normal: scaled(normal, -1), limit: -limit }]
      : [{ normal, limit }]
  );
}

/** The rows, each giving way by what `step` needs. */
export function relaxed(rows: readonly Row[], step: Vector): Row[] {
  return rows.map((row) => {
    const reached = dot(row.normal, step);
    return { ...row, limit: row.equality ? reached : Math.max(row.limit, reached) };
  });
}

/** The weight of a restoring step's length against the miss that it leaves. */
export const RESTORATION_DAMPING = 1e-9;

/** The shortest step within `region` that misses `rows` least. */
export function restoringStep(
  rows: readonly Row[],
  region: readonly Row[],
): { direction: number[]; miss: number } | undefined {
  const size = region.length / 2;
  const direction = solveQp(
    diagonal([...filled(size, RESTORATION_DAMPING), 1]),
    filled(size + 1, 0),
    [
      ...asInequalities(rows).map((row) => widened(row, [-1])),
      ...region,
    ],
  )?.point.slice(0, size);
  return direction && { direction, miss: missOf(rows, direction) };
}
