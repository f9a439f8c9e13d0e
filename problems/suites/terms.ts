// Sums that several problems share. They are plain loops because the paper's experiment calls them
// billions of times. `count` takes the first entries of `v`; `from` and `to` take [from, to).

import type { Point } from "../../lib/problem.ts";

export function squares(v: Point, from: number, to: number): number {
  let sum = 0;
  for (let i = from; i < to; i++) sum += v[i] * v[i];
  return sum;
}

export function squaresAround(centre: number, v: Point, count: number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += (v[i] - centre) ** 2;
  return sum;
}

export function cubes(v: Point, count: number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += v[i] * v[i] * v[i];
  return sum;
}

export function magnitudes(v: Point, count: number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += Math.abs(v[i]);
  return sum;
}

function cosines(v: Point, count: number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += Math.cos(2 * Math.PI * v[i]);
  return sum;
}

/** Rastrigin's function without the usual factor 10. */
export function rastrigin(v: Point, count: number): number {
  return count + squares(v, 0, count) - cosines(v, count);
}

/** Rosenbrock's function without the usual factor 100. */
export function rosenbrock(v: Point, count: number): number {
  let sum = 0;
  for (let i = 0; i < count - 1; i++) sum += (v[i + 1] - v[i] * v[i]) ** 2 + (v[i] - 1) ** 2;
  return sum;
}

export function griewank(v: Point, count: number, divisor: number): number {
  let product = 1;
  for (let i = 0; i < count; i++) product *= Math.cos(v[i] / Math.sqrt(i + 1));
  return 1 + squares(v, 0, count) / divisor - product;
}

export function ackley(v: Point, count: number): number {
  return 20 * (1 - Math.exp(-0.2 * Math.sqrt(squares(v, 0, count) / count))) +
    (Math.E - Math.exp(cosines(v, count) / count));
}
