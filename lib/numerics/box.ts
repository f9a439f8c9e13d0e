import type { Random } from "./random.ts";

/** The range of one level's variables. The ends of a whole-number variable are whole. */
export interface Box {
  readonly low: readonly number[];
  readonly high: readonly number[];
  readonly integers: readonly number[];
  /** Those of the integers whose order means nothing. */
  readonly categorical?: readonly number[];
  readonly logarithmic?: readonly number[];
  /** True for a follower that is only a solver: its lists of ends are empty, and any `y` fits. */
  readonly isOpen?: boolean;
}

/** An array that V8 stores as packed doubles, so that loops over points stay monomorphic. */
export function doubles(length: number): number[] {
  const array: number[] = [];
  for (let i = 0; i < length; i++) array.push(0.5);
  return array;
}

/** Overwrites `point` with a uniform sample of the box. */
export function sampleInto(point: number[], { low, high, integers }: Box, random: Random): void {
  for (let j = 0; j < low.length; j++) {
    const u = random.uniform();
    point[j] = integers.length > 0 && integers.includes(j)
      ? low[j] + Math.floor(u * (high[j] - low[j] + 1))
      : Math.min(high[j], low[j] + u * (high[j] - low[j]));
  }
}

/** Rounds the whole-number variables of `point` in place. */
export function roundIntegers(point: number[], { integers }: Box): void {
  // Adding 0 turns -0, which JSON cannot hold, into 0.
  for (let k = 0; k < integers.length; k++) point[integers[k]] = Math.round(point[integers[k]]) + 0;
}

export function clamp(value: number, low: number, high: number): number {
  return value < low ? low : value > high ? high : value;
}
