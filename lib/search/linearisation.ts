// Steps that respect a linear model of the constraints.
import { diagonal, type Matrix } from "../numerics/matrix.ts";
import { boundRows, type Row, solveQp } from "../numerics/quadratic_program.ts";
import { dot, filled, minus, scaled, type Vector } from "../numerics/vector.ts";
import type { Sample } from "./landscape.ts";
import { outputs, type Stencil } from "./stencil.ts";

/** The weight of a restoring step's length against the miss that it leaves. */
export const RESTORATION_DAMPING = 1e-8;

/** The constraints, then the equalities, as rows in the step from `origin`. */
export function constraintRows({ centre, jacobian }: Stencil, origin: Sample = centre): Row[] {
  const firstEquality = origin.constraints.length;
  return outputs(origin).slice(1).map((value, i) => ({
    normal: jacobian[i + 1],
    limit: -value,
    equality: i >= firstEquality,
  }));
}

/** The rows, shifted so that they give the values seen at `trial`: a second-order correction. */
export function correctedRows(stencil: Stencil, trial: Sample): Row[] {
  const step = stepBetween(stencil, trial);
  const seen = outputs(trial);
  return constraintRows(stencil).map((row, i) => ({
    ...row,
    limit: dot(row.normal, step) - seen[i + 1],
  }));
}

/** The step from the stencil's centre to `sample`, in the stencil's coordinates. */
export function stepBetween({ centre, coordinates }: Stencil, sample: Sample): number[] {
  const difference = minus(sample.u, centre.u);
  return coordinates.map((j) => difference[j]);
}

/** Keeps a step from `origin` inside the unit box and within `radius`. */
export function regionRows(
  stencil: Stencil,
  radius: number,
  { u }: Sample = stencil.centre,
): Row[] {
  return stencil.coordinates.flatMap((j, k, all) =>
    boundRows(all.length, k, -Math.min(radius, u[j]), Math.min(radius, 1 - u[j]))
  );
}

/** The largest amount by which `step` misses any row. */
export function missOf(rows: readonly Row[], step: Vector): number {
  return rows.reduce((miss, { normal, limit, equality }) => {
    const excess = dot(normal, step) - limit;
    return Math.max(miss, equality ? Math.abs(excess) : excess);
  }, 0);
}

/** The rows as inequalities: an equality gives two. */
export function asInequalities(rows: readonly Row[]): Row[] {
  return rows.flatMap(({ normal, limit, equality }) =>
    equality
      ? [{ normal, limit }, { normal: scaled(normal, -1), limit: -limit }]
      : [{ normal, limit }]
  );
}

/** The row with more columns, all 0 unless given. */
export function widened({ normal, limit, equality }: Row, extra: Vector): Row {
  return { normal: [...normal, ...extra], limit, equality };
}

/** The shortest step within `region` that misses `rows` least. */
export function restoringStep(rows: readonly Row[], region: readonly Row[]): number[] | undefined {
  const size = region[0].normal.length;
  const hessian: Matrix = diagonal([...filled(size, RESTORATION_DAMPING), 1]);
  return solveQp(hessian, filled(size + 1, 0), [
    ...asInequalities(rows).map((row) => widened(row, [-1])),
    ...region.map((row) => widened(row, [0])),
  ])?.point.slice(0, size);
}
