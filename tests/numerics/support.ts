// Random inputs and plain linear algebra that owes nothing to the code under test.
import { Random } from "../../lib/numerics/random.ts";
import { assert, fc } from "../deps.ts";

/** Checks `property(random, size)` on many seeds, with sizes from `least` to `most`. */
export function forSeeds(property, { least = 1, most = 6, runs = 40 } = {}) {
  return fc.assert(
    fc.property(fc.nat(), fc.integer({ min: least, max: most }), (seed, size) => {
      property(new Random(seed), size);
    }),
    { numRuns: runs, endOnFailure: true },
  );
}

/** Compares numbers, vectors or matrices entry by entry. */
export function assertClose(actual, expected, tolerance = 1e-9) {
  const [a, b] = [actual, expected].map((value) => [value].flat(Infinity));
  if (a.length === b.length && a.every((value, i) => Math.abs(value - b[i]) <= tolerance)) return;
  assert(false, `[${a}] is not within ${tolerance} of [${b}]`);
}

export const listOf = (length, entry) => Array.from({ length }, (_, i) => entry(i));
export const normals = (random, size) => listOf(size, () => random.normal());
/** A point of the unit box, at least 0.1 from its faces. */
export const innerPoint = (random, size) => listOf(size, () => 0.1 + 0.8 * random.uniform());
export const inner = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
export const applied = (matrix, vector) => matrix.map((row) => inner(row, vector));
export const identity = (size) => listOf(size, (i) => listOf(size, (j) => +(i === j)));
export const difference = (a, b) => a.map((value, i) => value - b[i]);

/** `a bᵀ`. */
export const byTranspose = (a, b) => a.map((row) => applied(b, row));

export function positiveDefinite(random, size) {
  const root = listOf(size, () => normals(random, size));
  return byTranspose(root, root).map((row, i) => row.with(i, row[i] + 0.1));
}

/** A symmetric matrix is positive definite when elimination meets only positive pivots. */
export function isPositiveDefinite([first, ...rest]) {
  if (!first) return true;
  const reduced = rest.map((row) => row.map((entry, j) => entry - row[0] * first[j] / first[0]));
  return first[0] > 0 && isPositiveDefinite(reduced.map((row) => row.slice(1)));
}

/** The function `½ uᵀ hessian u + gradient · u`. */
export function quadratic(hessian, gradient) {
  return (u) => inner(u, applied(hessian, u)) / 2 + inner(gradient, u);
}
