export type Vector = readonly number[];

export function filled(length: number, value: number): number[] {
  // V8 stores an array as doubles once it has held a fraction, and loops over one kind are faster.
  const vector = [0.5];
  vector.pop();
  for (let i = 0; i < length; i++) vector.push(value);
  return vector;
}

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** `a + factor * b`. */
export function plus(a: Vector, b: Vector, factor = 1): number[] {
  const sum: number[] = [];
  for (let i = 0; i < a.length; i++) sum.push(a[i] + factor * b[i]);
  return sum;
}

export function minus(a: Vector, b: Vector): number[] {
  return plus(a, b, -1);
}

/** Adds `factor * b` to `target` in place. */
export function addTo(target: number[], b: Vector, factor: number): void {
  for (let i = 0; i < b.length; i++) target[i] += factor * b[i];
}

export function scaled(a: Vector, factor: number): number[] {
  const product = filled(0, 0);
  for (let i = 0; i < a.length; i++) product.push(a[i] * factor);
  return product;
}

export function norm(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

/** The largest absolute entry; 0 for an empty vector. */
export function maxNorm(a: Vector): number {
  let largest = 0;
  for (let i = 0; i < a.length; i++) largest = Math.max(largest, Math.abs(a[i]));
  return largest;
}

/** The largest difference in any one coordinate. */
export function distance(a: Vector, b: Vector): number {
  let largest = 0;
  for (let i = 0; i < a.length; i++) largest = Math.max(largest, Math.abs(a[i] - b[i]));
  return largest;
}

/** `value` at `index`, and 0 elsewhere. */
export function axis(length: number, index: number, value = 1): number[] {
  const vector = filled(length, 0);
  vector[index] = value;
  return vector;
}

/** The upper median; NaN for an empty list. */
export function median(values: Vector): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}
