import { lineSearch } from "../../lib/search/line_search.ts";
import { assert, assertEquals } from "../deps.ts";
import { assertClose } from "../numerics/support.ts";
import { bowl, landscapeOf, run } from "./support.ts";

/** Searches from 0 along one variable. */
function search(objective, step, predicted, rest = {}) {
  const landscape = landscapeOf(1, objective);
  const found = run(lineSearch(landscape, {
    start: landscape.at([0]),
    direction: [step],
    merit: (sample) => sample.value,
    predicted,
    slack: 0,
    shortest: 1e-9,
    correct: () => undefined,
    ...rest,
  }));
  return { place: found?.sample.u[0], share: found?.share, asked: landscape.asked.flat() };
}

Deno.test("lineSearch takes a well predicted step and tries nothing else", () => {
  assertEquals(search(bowl([0.25]), 0.25, 0.0625), { place: 0.25, share: 1, asked: [0.25] });
});

Deno.test("lineSearch goes further while a stiff model's step keeps gaining", () => {
  const { place, share } = search(bowl([0.1]), 0.001, 1e-4);
  assertClose(place, 0.1, 0.05);
  assertClose(share * 0.001, place);
});

Deno.test("lineSearch backtracks to the bottom of a parabola", () => {
  // A model with a quarter of the true curvature steps four times too far.
  const { place, share } = search(bowl([0.2]), 0.8, 0.16);
  assertClose([place, share], [0.2, 0.25]);
});

Deno.test("lineSearch backs out of a region that fails, without a correction", () => {
  const correct = () => assert(false, "a failed trial has nothing to correct by");
  const { place } = search(([u]) => u > 0.1 ? NaN : -u, 1, 1, { correct });
  assert(place > 0.01 && place <= 0.1, `${place}`);
});

Deno.test("lineSearch takes a corrected step only if it gains", () => {
  const corrected = (share) => search(bowl([0.2]), 0.8, 0.16, { correct: (t) => [share * t.u[0]] });
  assertClose([corrected(0.125).place, corrected(0.125).share, corrected(0.9).place], [
    0.1,
    1,
    0.2,
  ]);
});

Deno.test("lineSearch judges by the merit, and forgives a rise within the slack", () => {
  assertEquals(search(([u]) => u, 0.5, 0.5, { merit: (sample) => -sample.value }).place, 0.5);
  assertEquals(search(([u]) => 1e-9 * u, 0.5, 1e-9, { slack: 1e-8 }).place, 0.5);
});

Deno.test("lineSearch finds nothing uphill, and tries no step under the shortest", () => {
  const { place, asked } = search(([u]) => u, 0.5, 0.5, { shortest: 0.01 });
  assertEquals(place, undefined);
  assert(Math.min(...asked) >= 0.01, `${asked}`);
});
