import { VarianceStop } from "../../lib/de/variance_stop.ts";
import { assertEquals } from "../deps.ts";

function isMet(initial, present, tolerance) {
  const stop = new VarianceStop(initial[0].length, tolerance);
  stop.start(initial);
  return stop.isMet(present);
}

// The variances fall from 4 and 25 to 1 and 1, so alpha is 1/4 + 1/25 = 0.29.
const INITIAL = [[0, 0], [4, 10]];
const PRESENT = [[1, 3], [3, 5]];

Deno.test("VarianceStop sums the ratios of variances (equations 7 and 8)", () => {
  assertEquals([0.2899, 0.2901].map((limit) => isMet(INITIAL, PRESENT, limit)), [false, true]);
});

Deno.test("VarianceStop is blind to an offset and to a fixed variable", () => {
  const moved = (points) => points.map(([a, b]) => [7, a + 1e12, b - 1e12]);
  const met = [0.2899, 0.2901].map((limit) => isMet(moved(INITIAL), moved(PRESENT), limit));
  assertEquals(met, [false, true]);
});

Deno.test("VarianceStop needs alpha strictly under the tolerance", () => {
  assertEquals(isMet([[0], [4]], [[1], [3]], 0.25), false);
  assertEquals(isMet([[0], [4]], [[1], [1]], 0), false);
});
