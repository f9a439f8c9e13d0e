import { Surrogate } from "../../lib/nested_de/surrogate.ts";
import { assert, assertAlmostEquals, assertEquals, fc } from "../deps.ts";

function archive(k, p, pairs = [[[6, 8], [100]], [[0, 1], [10]], [[2, 0], [20]]]) {
  const surrogate = new Surrogate(k, p);
  for (const [x, y] of pairs) surrogate.add(x, y);
  return surrogate;
}

// From the origin, the entries with y = 10, 20 and 100 are 1, 2 and 10 away.
Deno.test("Surrogate weights the k nearest by inverse distance to the power p (equation 6)", () => {
  const atOrigin = (k, p) => archive(k, p).predict([0, 0])[0];
  assertEquals(atOrigin(1, 2), 10);
  assertAlmostEquals(atOrigin(2, 2), (10 + 20 / 4) / (1 + 1 / 4), 1e-12);
  assertAlmostEquals(atOrigin(2, 1), (10 + 20 / 2) / (1 + 1 / 2), 1e-12);
  assertAlmostEquals(atOrigin(3, 2), (10 + 20 / 4 + 100 / 100) / (1 + 1 / 4 + 1 / 100), 1e-12);
  assertAlmostEquals(atOrigin(9, 0), 130 / 3, 1e-12);
});

Deno.test("Surrogate gives the stored y at a stored x, and the older of two", () => {
  assertEquals(archive(2, 2).predict([2, 0]), [20]);
  assertEquals(archive(2, 2, [[[1], [5]], [[1], [6]]]).predict([1]), [5]);
});

Deno.test("Surrogate predicts within the range of the stored values, at any distance", async () => {
  const number = fc.double({ min: -1e100, max: 1e100, noNaN: true });
  const pairs = fc.array(fc.tuple(fc.tuple(number), fc.tuple(fc.nat(100))), { minLength: 1 });
  await fc.assert(fc.property(pairs, number, fc.integer({ min: 1, max: 5 }), (pairs, x, k) => {
    const [y] = archive(k, 100, pairs).predict([x]);
    const stored = pairs.map(([, [y]]) => y);
    assert(y >= Math.min(...stored) - 1e-9 && y <= Math.max(...stored) + 1e-9, `${y}`);
  }));
});
