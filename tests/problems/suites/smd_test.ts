import { getProblem, smd } from "../../../problems/mod.ts";
import { assert, assertEquals, assertThrows, fc } from "../../deps.ts";
import checks from "../../fixtures/problem_checks.json" with { type: "json" };
import { assertClose, assertConsistent, violation } from "../assertions.ts";

const numbers = fc.integer({ min: 1, max: 12 });
const lengths = (min) => fc.integer({ min, max: 6 });

Deno.test("smd() has a consistent optimum, and a name that rebuilds it, at any size", async () => {
  const splits = fc.record({ p: lengths(1), q: lengths(2), r: lengths(1) });
  const sizes = fc.oneof(fc.integer({ min: 5, max: 120 }), splits);
  await fc.assert(
    fc.property(numbers, sizes, (number, size) => {
      const problem = smd(number, size);
      assertConsistent(problem);
      const rebuilt = getProblem(problem.name);
      assertEquals([rebuilt.name, rebuilt.optimum], [problem.name, problem.optimum]);
      assertEquals(rebuilt.follower.bounds, problem.follower.bounds);
    }),
    { numRuns: 200 },
  );
});

Deno.test("smd() splits 5, 10 and 20 variables as its authors do", () => {
  assertEquals(smd(1, { p: 1, q: 2, r: 1 }).name, "SMD1-5");
  assertEquals(smd(1, { p: 5, q: 5, r: 5 }).name, "SMD1-20");
  assertEquals(smd(6, { p: 1, q: 0, r: 1, s: 2 }).name, "SMD6-5");
  assertEquals(smd(6, { p: 3, q: 1, r: 2, s: 2 }).name, "SMD6");
  assertEquals(smd(6, { p: 5, q: 2, r: 5, s: 3 }).name, "SMD6-20");
  assertEquals(smd(6, { p: 3, q: 2, r: 2, s: 1 }).name, "SMD6-p3q2r2s1");
});

Deno.test("smd() has the reference optima of SMD10 and SMD12 at 5 and 20 variables", () => {
  const values = ["SMD10-5", "SMD10-20", "SMD12-5", "SMD12-20"].map(getProblem)
    .map(({ optimum }) => [optimum.leader, optimum.follower]);
  assertClose(values, [[4, 3], [29.027777778, 11.805555556], [3, 4], [28.439800437, 12.805555556]]);
});

Deno.test("smd() beats the published optimum of SMD12 with an equally good response", () => {
  const { x, y } = checks.problems.SMD12.publishedOptimum;
  const { leader, follower, optimum } = smd(12);
  assertClose(follower.objective(x, y), optimum.follower);
  assert(optimum.leader < leader.objective(x, y) - 0.04);
});

Deno.test("smd() warns from the size at which the published optimum of SMD10 is beaten", () => {
  const { leader, optimum } = smd(10, 40);
  const x = optimum.x.map((_, i) => i < 2 ? -2.325 : 0.828);
  const y = optimum.y.map((value, i) => i < 10 ? value : Math.atan(0.828));
  assertEquals(violation(leader, x, y), 0);
  assert(leader.objective(x, y) < optimum.leader);
  assert(optimum.caveat && smd(12, 40).optimum.caveat);
  assertEquals(smd(10, 39).optimum.caveat, undefined);
});

Deno.test("smd() refuses sizes that its formulas do not allow", () => {
  assertThrows(() => smd(1, 4), RangeError, "SMD1 size must be a whole number from 5 to 10000");
  assertThrows(() => smd(5, { p: 1, q: 1, r: 1 }), RangeError, "SMD5 size.q");
  assertThrows(() => smd(1, { p: 1, q: 1, r: 1, s: 2 }), RangeError, "SMD1 size.s");
  assertThrows(() => smd(1, null), TypeError, "SMD1 size must be an object");
});
