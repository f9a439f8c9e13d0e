import { startsAlongAxis } from "../../lib/search/global/axis_scan.ts";
import { bundle } from "../../lib/search/local/bundle.ts";
import { compassSearch } from "../../lib/search/local/compass.ts";
import { localSearch } from "../../lib/search/local/local_search.ts";
import { Minima } from "../../lib/search/global/minima.ts";
import { multistart } from "../../lib/search/global/multistart.ts";
import { probeScales } from "../../lib/search/global/scale_probe.ts";
import { sqp } from "../../lib/search/local/sqp.ts";
import { box } from "../../problems/test_problem.ts";
import { assert, assertAlmostEquals, assertEquals } from "../deps.ts";
import { landscapeOf, run, settings } from "./support.ts";

const tolerance = 1e-7;

Deno.test("sqp() follows Rosenbrock's valley to the edge of a disc", () => {
  const landscape = landscapeOf({
    bounds: box(2, -2, 2),
    objective: ([a, b]) => 100 * (b - a * a) ** 2 + (1 - a) ** 2,
    constraints: ([a, b]) => [a * a + b * b - 1],
  });
  const { sample } = run(sqp(landscape, landscape.at([-1.2, 1]), settings(), { tolerance }));
  assert(sample.feasible);
  assertAlmostEquals(sample.value, 0.045674808, 1e-7);
});

Deno.test("bundle() slides along a slanted kink, where compassSearch() is stuck", () => {
  const landscape = landscapeOf({
    bounds: box(2, -2, 2),
    objective: ([a, b]) => 10 * Math.abs(a - b) + (a + b - 1) ** 2,
  });
  const start = { sample: landscape.at([-1, -1]) };
  assertEquals(run(compassSearch(landscape, start)).sample.value, 9);
  const { sample } = run(bundle(landscape, start, tolerance, settings().random));
  assertAlmostEquals(sample.value, 0, 1e-5);
});

Deno.test("localSearch() crosses a million whole numbers, and trades two along a constraint", () => {
  const landscape = landscapeOf({
    bounds: box(2, 0, 1e6),
    integers: [0, 1],
    objective: ([a, b]) => -a - 2 * b,
    constraints: ([a, b]) => [a + b - 654_321, b - 400_000],
  });
  const start = landscape.at([654_321, 0]);
  const { sample } = run(localSearch(landscape, start, settings(), { tolerance }));
  assertEquals(sample.point, [254_321, 400_000]);
  assert(landscape.count < 300, `${landscape.count} points`);
});

Deno.test("probeScales() widens a range in small units, and not a loose one", () => {
  const landscape = landscapeOf({
    bounds: [[0, 1e6], [0, 2e6]],
    objective: ([a, b]) => (a / 1e6 - 0.7) ** 2 + (b - 3) ** 2,
  });
  run(probeScales(landscape, landscape.at([5, 5]), 0.25));
  assertEquals(landscape.space.unit, [1e6, 10]);
});

Deno.test("startsAlongAxis() gives a point just past each end of a plateau", () => {
  const landscape = landscapeOf({
    bounds: [[0, 10]],
    objective: ([a]) => Math.max(0, Math.abs(a - 5) - 2),
  });
  const minima = new Minima(landscape, [{ sample: landscape.at([5]) }]);
  const starts = run(startsAlongAxis(landscape, minima, 0, { count: 8 }, settings().random));
  assertEquals(starts.map(({ point }) => Math.round(point[0])), [3, 7]);
  assert(starts.every(({ value }) => value > 0));
});

function globalSearch(objective, more = () => ({})) {
  const landscape = landscapeOf({ bounds: box(2, -5, 5), objective });
  let starts = 0;
  const descend = (start) => (starts++, sqp(landscape, start, settings(), { tolerance }));
  const plan = { enumerable: 0, samples: 30, leastStarts: 4, mostStarts: 12, scanPoints: 12 };
  const full = { ...plan, hops: 6, abreast: 1, jumpScanPoints: 0, ...more(() => starts) };
  return { minima: run(multistart(landscape, { descend }, full, settings())), starts };
}

const rastrigin = (x) =>
  x.reduce((sum, v) => sum + (v - 1.3) ** 2 + 10 - 10 * Math.cos(2 * Math.PI * (v - 1.3)), 0);

Deno.test("multistart() stops when its descents agree, and goes on when they do not", () => {
  const bowl = globalSearch(([a, b]) => (a - 1) ** 2 + b * b);
  assertEquals([bowl.minima.length, bowl.starts], [1, 4]);
  const rugged = globalSearch(rastrigin);
  assert(rugged.starts > 12);
  assertAlmostEquals(rugged.minima[0].sample.value, 0, 1e-8);
});

Deno.test("multistart() stops when its work brings no notable gain", () => {
  const hasty = globalSearch(rastrigin, (starts) => ({ work: () => starts() / 2 }));
  assert(hasty.starts < globalSearch(rastrigin).starts / 2);
});
