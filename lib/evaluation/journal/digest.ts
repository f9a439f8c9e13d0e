import type { Key } from "./entry.ts";

const bits = new DataView(new ArrayBuffer(8));

function flat(limits: Key["limits"] = []): number[] {
  return limits.flatMap((
    { indices, values, upper },
  ) => [indices.length, ...indices, ...values, upper]);
}

/** A 53-bit hash of a key, so that the index of a journal need not hold the points. */
export function digest(
  { level, player = 0, x, y = [], weights = [], limits, repeat }: Key,
): number {
  let [a, b] = [1, 0];
  for (
    const point of [[level === "leader" ? 1 : 2 + player, repeat], x, y, weights, flat(limits)]
  ) {
    for (const value of point) {
      // Adding 0 turns -0, which other programs may write as 0, into 0.
      bits.setFloat64(0, value + 0);
      a = Math.imul(a ^ (b >>> 15) ^ bits.getInt32(0), 0x9e3779b1);
      b = Math.imul(b ^ (a >>> 15) ^ bits.getInt32(4), 0x85ebca77);
      a = Math.imul(a ^ (b >>> 13), 0xc2b2ae3d);
      b = Math.imul(b ^ (a >>> 16), 0x27d4eb2f);
    }
  }
  return (a >>> 0) * 2 ** 21 + (b >>> 11);
}

/** Whether two keys with one digest are indeed the same. */
export function isSameKey(a: Key, b: Key): boolean {
  const numbers = (
    { level, player, repeat, x, y = [], weights = [], limits }: Key,
  ) => [level, player, repeat, y.length, ...x, ...y, ...weights, ...flat(limits)];
  const [first, second] = [numbers(a), numbers(b)];
  return first.length === second.length && first.every((value, j) => value === second[j]);
}
