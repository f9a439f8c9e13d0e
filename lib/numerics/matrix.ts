import { addTo, axis, dot, filled, scaled, type Vector } from "./vector.ts";

/** A dense matrix, as a list of rows. */
export type Matrix = readonly Vector[];

const MAX_JACOBI_SWEEPS = 30;

export function diagonal(entries: Vector): number[][] {
  return entries.map((entry, i) => axis(entries.length, i, entry));
}

export function times(matrix: Matrix, vector: Vector): number[] {
  return matrix.map((row) => dot(row, vector));
}

/** Adds `factor * v vᵀ` to `matrix` in place. */
export function addOuter(matrix: number[][], v: Vector, factor: number): void {
  for (let i = 0; i < v.length; i++) {
    const row = matrix[i];
    const weight = factor * v[i];
    if (weight !== 0) { for (let j = 0; j < v.length; j++) row[j] += weight * v[j]; }
  }
}

/** The inverse of the lower Cholesky factor, or undefined unless `matrix` is positive definite. */
export function inverseCholesky(matrix: Matrix): number[][] | undefined {
  const n = matrix.length;
  const lower: number[][] = [];
  const inverse: number[][] = [];
  for (let i = 0; i < n; i++) {
    const row = filled(i + 1, 0);
    lower.push(row);
    for (let j = 0; j <= i; j++) {
      const other = lower[j];
      let sum = matrix[i][j];
      for (let k = 0; k < j; k++) sum -= row[k] * other[k];
      if (j === i && !(sum > 0)) return undefined;
      row[j] = j === i ? Math.sqrt(sum) : sum / other[j];
    }
    const inverted = axis(n, i, 1 / row[i]);
    for (let k = 0; k < i; k++) {
      const weight = row[k] / row[i];
      if (weight !== 0) { for (let j = 0; j <= k; j++) inverted[j] -= weight * inverse[k][j]; }
    }
    inverse.push(inverted);
  }
  return inverse;
}

/** Replaces `a` by `c a + s b` and `b` by `c b - s a`. */
export function rotate(a: number[], b: number[], c: number, s: number): void {
  for (let k = 0; k < a.length; k++) {
    const first = a[k];
    a[k] = c * first + s * b[k];
    b[k] = c * b[k] - s * first;
  }
}

export interface Eigensystem {
  values: number[];
  /** `vectors[k]` has unit length and belongs to `values[k]`. */
  vectors: number[][];
}

/** The eigensystem of a symmetric matrix, by Jacobi's method, which keeps small values accurate. */
export function symmetricEigen(matrix: Matrix): Eigensystem {
  const n = matrix.length;
  const a = matrix.map((row) => row.slice());
  const vectors = diagonal(filled(n, 1));
  for (let sweep = 0, rotated = true; rotated && sweep < MAX_JACOBI_SWEEPS; sweep++) {
    rotated = false;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        const [app, aqq, apq] = [a[p][p], a[q][q], a[p][q]];
        if (!(Math.abs(apq) > 1e-12 * Math.sqrt(Math.abs(app * aqq)) + 1e-150)) continue;
        rotated = true;
        const theta = (app - aqq) / (2 * apq);
        const t = (theta < 0 ? -1 : 1) / (Math.abs(theta) + Math.sqrt(theta * theta + 1));
        const c = 1 / Math.sqrt(t * t + 1);
        rotate(a[p], a[q], c, t * c);
        rotate(vectors[p], vectors[q], c, t * c);
        a[p][p] = app + t * apq;
        a[q][q] = aqq - t * apq;
        a[p][q] = a[q][p] = 0;
        for (let k = 0; k < n; k++) {
          a[k][p] = a[p][k];
          a[k][q] = a[q][k];
        }
      }
    }
  }
  return { values: a.map((row, i) => row[i]), vectors };
}

/** The matrix with the given eigensystem. */
export function fromEigen({ values, vectors }: Eigensystem): number[][] {
  const matrix = diagonal(filled(values.length, 0));
  values.forEach((value, k) => addOuter(matrix, vectors[k], value));
  return matrix;
}

/** The inverse by Gauss-Jordan elimination with row pivoting, or undefined for a singular matrix. */
export function inverse(matrix: Matrix): number[][] | undefined {
  const n = matrix.length;
  const rows = matrix.map((row, i) => [...row, ...axis(n, i)]);
  for (let k = 0; k < n; k++) {
    let pivot = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[pivot][k])) pivot = i;
    if (!(Math.abs(rows[pivot][k]) > 1e-40)) return undefined;
    const lead = scaled(rows[pivot], 1 / rows[pivot][k]);
    rows[pivot] = rows[k];
    rows[k] = lead;
    for (const row of rows) if (row !== lead && row[k] !== 0) addTo(row, lead, -row[k]);
  }
  return rows.map((row) => row.slice(n));
}
