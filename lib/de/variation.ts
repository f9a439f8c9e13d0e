import { type Box, roundIntegers } from "../numerics/box.ts";
import type { Random } from "../numerics/random.ts";
import type { Variant } from "../options.ts";
import type { Population } from "./population.ts";

export const VARIANTS: readonly Variant[] = ["target-to-rand", "target-to-best", "best"];

/** Up to this size, one draw picks three members with a bias under one part in 2,000. */
const ONE_DRAW_POPULATION = 32;
const FRACTION_BITS = 26;
const FRACTION_MASK = (1 << FRACTION_BITS) - 1;

export interface VariationSettings {
  variant: Variant;
  scaleFactor: number;
  crossoverRate: number;
}

/** Mutation, projection onto the bounds and binomial crossover. */
export class Variation {
  readonly #box: Box;
  readonly #low: Float64Array;
  readonly #high: Float64Array;
  readonly #settings: VariationSettings;
  #partners = new Int32Array(0);

  constructor(box: Box, { variant, scaleFactor, crossoverRate }: VariationSettings) {
    this.#box = box;
    this.#low = Float64Array.from(box.low);
    this.#high = Float64Array.from(box.high);
    this.#settings = { variant, scaleFactor, crossoverRate };
  }

  /** Overwrites `trials` with one trial for each parent. */
  breed(parents: Population, trials: number[][], random: Random): void {
    this.#mutate(parents, trials, random);
    crossOver(parents.points, trials, this.#settings.crossoverRate, random);
    if (this.#box.integers.length > 0) {
      for (const trial of trials) {
        roundIntegers(trial, this.#box);
      }
    }
  }

  #mutate(parents: Population, trials: number[][], random: Random): void {
    const { variant, scaleFactor: F } = this.#settings;
    const low = this.#low;
    const high = this.#high;
    const dimension = low.length;
    const { points } = parents;
    const size = points.length;
    const towardsRandom = variant === "target-to-rand";
    const fromBest = variant === "best";
    const best = towardsRandom ? 0 : parents.best();
    if (this.#partners.length !== 3 * size) this.#partners = new Int32Array(3 * size);
    const partners = this.#partners;
    drawPartners(partners, size, random);
    for (let i = 0; i < size; i++) {
      const a = points[partners[3 * i]];
      const b = points[partners[3 * i + 1]];
      const base = points[fromBest ? best : i];
      const goal = points[towardsRandom ? partners[3 * i + 2] : best];
      const trial = trials[i];
      for (let j = 0; j < dimension; j++) {
        const origin = base[j];
        const value = origin + F * (goal[j] - origin + (a[j] - b[j]));
        trial[j] = value < low[j] ? low[j] : value > high[j] ? high[j] : value;
      }
    }
  }
}

/** Draws r1, r2 and r3 for each of `size` targets: distinct, and none of them the target. */
export function drawPartners(partners: Int32Array, size: number, random: Random): void {
  const { int32 } = random;
  for (let i = 0; i < size; i++) {
    let r1, r2, r3;
    if (size <= ONE_DRAW_POPULATION) {
      // The three ranks are the digits, in mixed radix, of one random fraction.
      const first = Math.imul(int32() & FRACTION_MASK, size - 1);
      const second = Math.imul(first & FRACTION_MASK, size - 2);
      r1 = first >> FRACTION_BITS;
      r2 = second >> FRACTION_BITS;
      r3 = Math.imul(second & FRACTION_MASK, size - 3) >> FRACTION_BITS;
    } else {
      r1 = random.below(size - 1);
      r2 = random.below(size - 2);
      r3 = random.below(size - 3);
    }
    partners[3 * i] = skip(r1, i);
    partners[3 * i + 1] = skip(skip(r2, r1), i);
    partners[3 * i + 2] = skip(skip(skip(r3, r2), r1), i);
  }
}

/** `rank`, moved up by one if it is at or past `taken`, without a branch. */
function skip(rank: number, taken: number): number {
  return rank + 1 + ((rank - taken) >> 31) | 0;
}

/** The last rate's gaps, by the first bits of a draw. A logarithm costs more than all the rest of a crossover. */
let gapTable: { rate: number; perLog: number; gaps: Int32Array } | undefined;
const GAP_BITS = 12;

/** An entry is -1 where the draws with those bits give several gaps. */
function tabulateGaps(rate: number): NonNullable<typeof gapTable> {
  const perLog = 1 / Math.log(rate);
  const gapAt = (bits: number) => Math.floor(Math.log(bits / 2 ** GAP_BITS) * perLog);
  const gaps = Int32Array.from({ length: 2 ** GAP_BITS }, (_, bits) => {
    // A little beyond both ends, so that no rounding can tip a gap.
    const [longest, shortest] = [gapAt(bits - 0.01), gapAt(bits + 1.01)];
    return longest === shortest && longest < 2 ** 20 ? longest : -1;
  });
  return { rate, perLog, gaps };
}

/**
 * Binomial crossover: each variable but one (jRand) goes back to the parent's value with
 * probability 1 - `rate`. Drawing the geometric gaps between such variables has the same
 * distribution as a draw for each, and takes a tenth of the draws at the paper's rate.
 */
export function crossOver(
  parents: readonly (readonly number[])[],
  mutants: number[][],
  rate: number,
  random: Random,
): void {
  const dimension = parents[0].length;
  if (rate === 1 || dimension === 1) return;
  // Only the dimension - 1 variables other than jRand are at stake.
  const slots = dimension - 1;
  const total = parents.length * slots;
  const { perLog, gaps } = gapTable?.rate === rate ? gapTable : gapTable = tabulateGaps(rate);
  const { int32 } = random;
  let row = -1;
  let jRand = 0;
  for (let slot = -1;;) {
    const draw = int32() >>> 0;
    const gap = gaps[draw >>> 32 - GAP_BITS];
    if (gap >= 0) slot += 1 + gap;
    else slot = Math.min(total, slot + 1 + Math.log((draw + 0.5) / 2 ** 32) * perLog) | 0;
    if (slot >= total) return;
    const i = slot / slots | 0;
    if (i !== row) jRand = random.uniform() * dimension | 0;
    row = i;
    const j = skip(slot - i * slots, jRand);
    mutants[i][j] = parents[i][j];
  }
}
