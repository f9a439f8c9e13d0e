// HiGHS looks only at a Hessian's diagonal, and would call a saddle point optimal.
import type { Terms } from "../program.ts";

/** Pivots of the scaled matrix down to minus this are rounding. */
const ROUNDING = 1e-10;

/** By a sparse Cholesky factorisation. `lower` is the lower triangle, each diagonal entry first. */
export function isPositiveSemidefinite(lower: readonly Terms[]): boolean {
  const roots = lower.map(({ values }) => Math.sqrt(values[0]));
  const columns = lower.map(({ indices, values }, j) =>
    new Map(indices.map((i, k) => [i, values[k] === 0 ? 0 : values[k] / (roots[i] * roots[j])]))
  );
  for (const [j, column] of columns.entries()) {
    const pivot = column.get(j)! + ROUNDING;
    if (!(pivot > 0) || ![...column.values()].every(Number.isFinite)) return false;
    column.delete(j);
    for (const [i, a] of column) {
      for (const [k, b] of column) {
        if (k >= i) columns[i].set(k, (columns[i].get(k) ?? 0) - a * b / pivot);
      }
    }
  }
  return true;
}
