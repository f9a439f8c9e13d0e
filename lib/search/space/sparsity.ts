/** Which mixed second derivatives of a landscape have ever been seen. Most models have few. */
export class Sparsity {
  readonly #seen = new Set<number>();
  #hessians = 0;

  /** The pairs of `all` to measure next: the first two times and then ever more seldom, every one. */
  select(all: [number, number][]): [number, number][] {
    const isPowerOfTwo = (++this.#hessians & this.#hessians - 1) === 0;
    return isPowerOfTwo ? all : all.filter(([i, k]) => this.#seen.has(keyOf(i, k)));
  }

  get count(): number {
    return this.#hessians > 1 ? this.#seen.size : Infinity;
  }

  mark(i: number, k: number): void {
    this.#seen.add(keyOf(i, k));
  }
}

function keyOf(i: number, k: number): number {
  return k * k + i;
}
