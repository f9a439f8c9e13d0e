import { Population } from "../../lib/de/population.ts";
import { crossOver, drawPartners, Variation } from "../../lib/de/variation.ts";
import { Random } from "../../lib/numerics/random.ts";
import { assert, assertAlmostEquals, assertEquals, fc } from "../deps.ts";

/** With draws of 0, the partners r1, r2 and r3 are the first three members beside the target. */
const ZEROS = { int32: () => 0 };

function trialsOf(variant, low = -100, high = 100, integers = []) {
  const parents = new Population(4, 1);
  [1, 2, 8, 16].forEach((value, i) => parents.points[i][0] = value);
  parents.values.set([3, 2, 0, 1]);
  const trials = new Population(4, 1).points;
  const box = { low: [low], high: [high], integers };
  new Variation(box, { variant, scaleFactor: 0.5, crossoverRate: 1 }).breed(parents, trials, ZEROS);
  return trials.flat();
}

// The best member is 8. The differences r1 - r2 are -6, -7, -1 and -1; r3 is 16, 16, 16 and 8.
Deno.test("Variation: best is best + F (r1 - r2) (equation 4)", () => {
  assertEquals(trialsOf("best"), [8 - 3, 8 - 3.5, 8 - 0.5, 8 - 0.5]);
});

Deno.test("Variation: target-to-best is x + F (best - x) + F (r1 - r2) (equation 5)", () => {
  assertEquals(trialsOf("target-to-best"), [1 + 3.5 - 3, 2 + 3 - 3.5, 8 + 0 - 0.5, 16 - 4 - 0.5]);
});

Deno.test("Variation: target-to-rand is x + F (r3 - x) + F (r1 - r2)", () => {
  assertEquals(trialsOf("target-to-rand"), [1 + 7.5 - 3, 2 + 7 - 3.5, 8 + 4 - 0.5, 16 - 4 - 0.5]);
});

Deno.test("Variation projects onto the bounds, and rounds integers", () => {
  assertEquals(trialsOf("target-to-best", 2, 10), [2, 2, 7.5, 10]);
  assertEquals(trialsOf("best", 0, 20, [0]), [5, 5, 8, 8]);
});

Deno.test("drawPartners gives three distinct members, none of them the target", async () => {
  await fc.assert(fc.property(fc.integer({ min: 4, max: 70 }), fc.integer(), (size, seed) => {
    const partners = new Int32Array(3 * size);
    drawPartners(partners, size, new Random(seed));
    assert(partners.every((member) => member >= 0 && member < size));
    for (let i = 0; i < size; i++) {
      assertEquals(new Set([i, ...partners.subarray(3 * i, 3 * i + 3)]).size, 4);
    }
  }));
});

Deno.test("drawPartners gives each of the 24 orders among five members equally often", () => {
  const [random, partners, counts] = [new Random(1), new Int32Array(15), new Map()];
  for (let round = 0; round < 24_000; round++) {
    drawPartners(partners, 5, random);
    const order = partners.subarray(6, 9).join();
    counts.set(order, (counts.get(order) ?? 0) + 1);
  }
  assertEquals(counts.size, 24);
  for (const count of counts.values()) assertAlmostEquals(count, 1000, 130);
});

/** Rows of 1 for a variable from the mutant, and 0 for one from the parent. */
function crossed(rate, rows = 20_000) {
  const filled = (value) => Array.from({ length: rows }, () => [value, value, value]);
  const mutants = filled(1);
  crossOver(filled(0), mutants, rate, new Random(1));
  return mutants;
}

Deno.test("crossOver has the distribution of a draw for each variable (lines 11 to 16)", () => {
  const rows = crossed(0.6);
  const share = (pattern) => rows.filter((row) => row.join("") === pattern).length / rows.length;
  // One of three variables is jRand, and each other comes from the mutant with probability 0.6.
  assertEquals(share("000"), 0);
  for (const one of ["100", "010", "001"]) assertAlmostEquals(share(one), 0.4 * 0.4 / 3, 0.006);
  for (const two of ["110", "101", "011"]) assertAlmostEquals(share(two), 2 * 0.24 / 3, 0.01);
  assertAlmostEquals(share("111"), 0.6 * 0.6, 0.012);
});

Deno.test("crossOver takes jRand alone at rate 0, and everything at rate 1", () => {
  const taken = (rate) => new Set(crossed(rate, 100).map(([a, b, c]) => a + b + c));
  assertEquals([taken(0), taken(1)], [new Set([1]), new Set([3])]);
});
