import { Basins, isExhausted } from "../../lib/search/basins.ts";
import { assert, assertEquals, assertStrictEquals } from "../deps.ts";
import { EXACT, sampleOf } from "./support.ts";

const at = (u, value, violation = 0) => sampleOf([u], value, [violation]);

function basinsOf(...samples) {
  const basins = new Basins(EXACT);
  basins.add(samples.map((sample) => ({ sample })));
  return basins;
}

Deno.test("Basins groups ends by their value, and lists places by where they are", () => {
  const basins = basinsOf(at(0.9, 2), at(0.1001, 1 + 1e-5), at(0.1, 1), at(0.5, 1), at(0.7, NaN));
  const groups = basins.groups().map(({ bottom, size }) => [bottom.value, size]);
  assertEquals(groups, [[1, 3], [2, 1], [Infinity, 1]]);
  assertEquals(basins.places().map(({ u }) => u[0]), [0.1, 0.5, 0.9]);
  assertEquals([basins.best.value, basins.unseenShare], [1, 2 / 5]);
});

Deno.test("Basins.areSame allows more between ends that are close or unfinished", () => {
  const [basins, a] = [basinsOf(), at(0.1, 1)];
  assert(!basins.areSame(a, at(0.5, 1 + 1e-5)));
  assert(basins.areSame(a, at(0.5, 1 + 1e-5), true) && basins.areSame(a, at(0.1, 1 + 1e-5)));
});

Deno.test("Basins.areSame compares infeasible ends by their violation", () => {
  const others = [at(1, 9, 2.001), at(0, 1, 3), at(0, 1), at(0, NaN)];
  assertEquals(others.map((b) => basinsOf().areSame(at(0, 1, 2), b)), [true, false, false, false]);
});

Deno.test("Basins.measureSpread tells small values apart, despite a vast one", () => {
  const basins = basinsOf(at(0.1, 0), at(0.9, 1e-8));
  assertEquals(basins.groups().length, 1);
  basins.measureSpread([0, 1e-4, 2e-4, 3e-4, 1e9, NaN, NaN, NaN].map((value) => at(0, value)));
  assertEquals(basins.groups().length, 2);
});

Deno.test("Basins.lookout ends a descent at a known minimum, unless it is lower or infeasible", () => {
  const { lookout, ends } = basinsOf(at(0.5, 1));
  assertStrictEquals(lookout(at(0.501, 1.1), 1), ends[0]);
  for (const here of [at(0.501, 0.9), at(0.501, 1.1, 1), at(0.7, 1.1)]) {
    assertEquals(lookout(here, 1), undefined);
  }
});

Deno.test("Basins.lookout lets a descent pass the place where a poor one stalled", () => {
  const basins = basinsOf(at(0.1, 0));
  basins.add([{ sample: at(0.5, 1), stalled: true }]);
  assertEquals(basins.lookout(at(0.501, 1.1), 1), undefined);
});

Deno.test("Basins.lookout cuts a hopeless descent short only if it is long or minima are many", () => {
  const here = at(0.95, 50);
  const [plain, rugged] = [1, 8].map((count) =>
    basinsOf(...Array.from({ length: count }, (_, i) => at(i / 10, i)))
  );
  assertEquals(plain.lookout(here, 1e-3), undefined);
  assertEquals(plain.lookout(here, 1e-3, true), { sample: here, stalled: true });
  assertEquals(rugged.lookout(here, 1e-3).sample, here);
  assertEquals(rugged.lookout(here, 40), undefined);
});

Deno.test("isExhausted asks for more descents as more basins are found", () => {
  // w (w + 1) / (n (n - 1)) must fall to 2 / 20.
  for (const [found, needed] of [[1, 5], [2, 9], [3, 12]]) {
    assertEquals([needed - 1, needed].map((tried) => isExhausted(found, tried, 5)), [false, true]);
  }
  assert(!isExhausted(0, 0, 5) && !isExhausted(1, 1, 5));
});

Deno.test("Basins.areSame does not split a minimum by noise", () => {
  const noisy = new Basins({ ...EXACT, noise: () => 0.01 });
  assertEquals([1.01, 2].map((value) => noisy.areSame(at(0, 1), at(1, value))), [true, false]);
});
