// The dual active-set method of Goldfarb and Idnani (1983), for small dense problems.
import { inverseCholesky, type Matrix, rotate, times } from "./matrix.ts";
import { addTo, axis, dot, filled, maxNorm, norm, scaled, type Vector } from "./vector.ts";

/** `normal · d <= limit`, or `= limit` for an equality. A short normal ends in zeros. */
export interface Row {
  normal: Vector;
  limit: number;
  equality?: boolean;
}

export interface QpSolution {
  point: number[];
  value: number;
  /** One for each row, such that `hessian point + gradient + Σ multiplier normal = 0`. */
  multipliers: number[];
}

/** A row counts as met within this distance, relative to the size of the iterates. */
const ROW_TOLERANCE = 1e-14;
/** A row that the active ones already decide may be missed by this distance. */
const DEGENERATE_TOLERANCE = 1e-10;
/** A row depends on the active ones when this share of its squared length lies outside them. */
const DEPENDENCE = 1e-20;
/** With more variables than this, a look at every row costs as much as a step. */
const LARGE = 100;

/** The rows `low <= d[index] <= high`. */
export function boundRows(size: number, index: number, low: number, high: number): Row[] {
  return [
    { normal: axis(size, index), limit: high },
    { normal: axis(size, index, -1), limit: -low },
  ];
}

/**
 * Minimises `½ dᵀ hessian d + gradient · d` subject to `rows`. Gives undefined when the rows
 * cannot be met, or the Hessian is not positive definite.
 */
export function solveQp(hessian: Matrix, gradient: Vector, rows: Row[]): QpSolution | undefined {
  const basis = inverseCholesky(hessian);
  if (!basis) return undefined;
  const point = filled(gradient.length, 0);
  for (const column of basis) addTo(point, column, -dot(column, gradient));
  const tolerance = ROW_TOLERANCE * (maxNorm(point) + 1e-2);
  const active = new ActiveSet(basis, rows);
  const excused = new Set<number>();
  // Most rows of a large program are bounds, with one entry that is not 0.
  const isLarge = point.length > LARGE;
  const sparse = rows.map(({ normal }) => isLarge ? soleEntry(normal) : -1);
  // Rounding can make it cycle, and no honest solve takes more steps.
  const mostRows = Math.min(rows.length, 100 + 10 * point.length);
  for (let steps = 4 * (mostRows + point.length) + 10, cursor = -1; steps > 0; steps--) {
    let [worst, worstMiss] = [-1, tolerance];
    // Any broken row will do, so a large program takes the worst of the next few.
    for (let k = 0, broken = 0; k < rows.length && broken < 4; k++) {
      const i = isLarge ? cursor = (cursor + 1) % rows.length : k;
      if (active.holds[i]) continue;
      const { normal, limit, equality } = rows[i];
      const j = sparse[i];
      const excess = (j < 0 ? dot(normal, point) : normal[j] * point[j]) - limit;
      if (excess <= 0 && !equality) continue;
      const miss = Math.abs(excess) / (norm(normal) || 1);
      if (miss > worstMiss && !(miss < DEGENERATE_TOLERANCE + tolerance && excused.has(i))) {
        [worst, worstMiss] = [i, miss];
        if (isLarge) broken++;
      }
    }
    if (worst < 0) {
      active.refine(point);
      const value = dot(gradient, point) + dot(point, times(hessian, point)) / 2;
      return Number.isFinite(value)
        ? { point, value, multipliers: active.multipliers() }
        : undefined;
    }
    if (worstMiss < DEGENERATE_TOLERANCE + tolerance && active.decides(worst)) excused.add(worst);
    else if (!active.enforce(worst, point)) return undefined;
  }
  return undefined;
}

/** The index of the only entry that is not 0, or else -1. */
function soleEntry(vector: Vector): number {
  const first = vector.findIndex((entry) => entry !== 0);
  return first === vector.findLastIndex((entry) => entry !== 0) ? first : -1;
}

/** The rows that hold with equality, and a QR factorisation of their normals. */
class ActiveSet {
  readonly holds: boolean[];
  /** `sign` is -1 for an equality that was met from below. */
  readonly #members: { index: number; sign: number; multiplier: number; column: number[] }[] = [];

  /** The first vectors of `basis` span the active normals; the rest keep the active rows met. */
  constructor(readonly basis: number[][], readonly rows: Row[]) {
    this.holds = rows.map(() => false);
  }

  multipliers(): number[] {
    const all = filled(this.rows.length, 0);
    for (const { index, sign, multiplier } of this.#members) all[index] = sign * multiplier;
    return all;
  }

  /** The way from a far unconstrained minimum leaves rounding in the active rows. This removes it. */
  refine(point: number[]): void {
    const shifts: number[] = [];
    for (const [k, { index, sign, column }] of this.#members.entries()) {
      const { normal, limit } = this.rows[index];
      shifts.push((sign * (limit - dot(normal, point)) - dot(shifts, column)) / column[k]);
    }
    shifts.forEach((shift, k) => addTo(point, this.basis[k], shift));
  }

  decides(index: number): boolean {
    return this.#freeLength(this.#inBasis(this.rows[index].normal)) === 0;
  }

  #inBasis(normal: Vector): number[] {
    const j = soleEntry(normal);
    return this.basis.map((vector) => j < 0 ? dot(normal, vector) : normal[j] * vector[j]);
  }

  /** Moves `point` until the row is met, dropping rows in the way. False if it cannot be. */
  enforce(index: number, point: number[]): boolean {
    const members = this.#members;
    const row = this.rows[index];
    const sign = dot(row.normal, point) > row.limit ? 1 : -1;
    const normal = sign > 0 ? row.normal : scaled(row.normal, -1);
    for (let multiplier = 0;;) {
      const d = this.#inBasis(normal);
      const rates = this.#backSubstitute(d);
      let blocker = -1;
      let length = Infinity;
      for (let k = 0; k < members.length; k++) {
        const room = members[k].multiplier / rates[k];
        if (rates[k] > 0 && room < length && !this.rows[members[k].index].equality) {
          blocker = k;
          length = room;
        }
      }
      const free = this.#freeLength(d);
      const needed = free > 0 ? (dot(normal, point) - sign * row.limit) / free : Infinity;
      if (needed <= length) [blocker, length] = [-1, needed];
      if (!Number.isFinite(length)) return false;
      if (free > 0) {
        for (let k = members.length; k < d.length; k++) addTo(point, this.basis[k], -length * d[k]);
      }
      for (let k = 0; k < members.length; k++) members[k].multiplier -= length * rates[k];
      multiplier += length;
      if (blocker < 0) {
        members.push({ index, sign, multiplier, column: this.#triangulate(d) });
        return this.holds[index] = true;
      }
      this.#drop(blocker);
    }
  }

  #freeLength(d: Vector): number {
    let free = 0;
    for (let k = this.#members.length; k < d.length; k++) free += d[k] * d[k];
    return free > DEPENDENCE * dot(d, d) ? free : 0;
  }

  #backSubstitute(d: Vector): number[] {
    const rates = d.slice(0, this.#members.length);
    for (let k = rates.length - 1; k >= 0; k--) {
      const { column } = this.#members[k];
      rates[k] /= column[k];
      for (let i = 0; i < k; i++) rates[i] -= rates[k] * column[i];
    }
    return rates;
  }

  #triangulate(d: number[]): number[] {
    for (let k = d.length - 1; k > this.#members.length; k--) {
      if (d[k] === 0) continue;
      const length = Math.sqrt(d[k - 1] * d[k - 1] + d[k] * d[k]);
      if (length > 0) rotate(this.basis[k - 1], this.basis[k], d[k - 1] / length, d[k] / length);
      d[k - 1] = length;
      d[k] = 0;
    }
    return d;
  }

  #drop(position: number): void {
    const members = this.#members;
    this.holds[members.splice(position, 1)[0].index] = false;
    for (let k = position; k < members.length; k++) {
      const [top, below] = [members[k].column[k], members[k].column[k + 1]];
      const length = Math.sqrt(top * top + below * below);
      const [c, s] = [top / length, below / length];
      rotate(this.basis[k], this.basis[k + 1], c, s);
      for (let later = k; later < members.length; later++) {
        const { column } = members[later];
        const first = column[k];
        column[k] = c * first + s * column[k + 1];
        column[k + 1] = c * column[k + 1] - s * first;
      }
    }
  }
}
