// deno-lint-ignore-file no-import-prefix -- a module imported by URL gets no import map
import tychei from "npm:seedrandom@3.0.5/lib/tychei.js";

const TWO_TO_32 = 2 ** 32;

/** A seeded stream of random numbers. It uses tychei, four times cheaper than the default ARC4. */
export class Random {
  /** The next 32 bits, as a signed integer. */
  readonly int32: () => number;
  readonly #seed: string;

  constructor(seed: number | string) {
    this.#seed = String(seed);
    this.int32 = tychei(this.#seed).int32;
  }

  /** A stream that depends on the seed and `label` alone, not on the draws made so far. */
  fork(label: number | string): Random {
    return new Random(`${this.#seed}/${label}`);
  }

  /** Uniform on (0, 1). */
  uniform(): number {
    return ((this.int32() >>> 0) + 0.5) / TWO_TO_32;
  }

  /** Uniform on 0, 1, ..., `count` - 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Standard normal, by the Box-Muller transform. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** The numbers 0 to `count` - 1 in random order. */
  permutation(count: number): number[] {
    const order = Array.from({ length: count }, (_, i) => i);
    for (let i = count - 1; i > 0; i--) {
      const j = this.below(i + 1);
      [order[i], order[j]] = [order[j], order[i]];
    }
    return order;
  }
}
