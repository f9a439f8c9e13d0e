import type { Random } from "../lib/numerics/random.ts";

export function between(random: Random, low: number, high: number): number {
  return low + (high - low) * random.uniform();
}

/** A number of either sign whose size is from `least` to `most`. */
export function signed(random: Random, least: number, most: number): number {
  return (random.below(2) ? 1 : -1) * between(random, least, most);
}
