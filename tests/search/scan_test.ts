import { scanAxes } from "../../lib/search/scan.ts";
import { assert, assertEquals } from "../deps.ts";
import { assertClose, forSeeds, innerPoint } from "../numerics/support.ts";
import { bowl, landscapeOf, rippled, run, spaceOf } from "./support.ts";

const scanFrom = (landscape, u, random) => run(scanAxes(landscape, landscape.at(u), random));

Deno.test("scanAxes finds a better basin along each axis, and takes them all at once", async () => {
  const twoWells = (v) => Math.min((v - 0.2) ** 2 + 0.01, (v - 0.6) ** 2);
  await forSeeds((random, size) => {
    const landscape = landscapeOf(size, (u) => u.reduce((sum, v) => sum + twoWells(v), 0));
    const { u } = scanFrom(landscape, Array(size).fill(0.2), random);
    assertClose(u, Array(size).fill(0.6), 0.1);
  });
});

Deno.test("scanAxes refines a dip to the bottom of its parabola", async () => {
  await forSeeds((random) => {
    assertClose(scanFrom(landscapeOf(2, bowl([0.4, 0.6])), [0.2, 0.8], random).u, [0.4, 0.6]);
  });
});

Deno.test("scanAxes gives nothing at the global minimum", async () => {
  await forSeeds((random, size) => {
    const centre = innerPoint(random, size);
    assertEquals(scanFrom(landscapeOf(size, rippled(centre)), centre, random), undefined);
  });
});

Deno.test("scanAxes keeps one move when the moves together are infeasible", async () => {
  const landscape = landscapeOf(2, ([a, b]) => -a - b, { constraints: ([a, b]) => [a * b - 1e-3] });
  await forSeeds((random) => {
    const { feasible, value } = scanFrom(landscape, [0, 0], random);
    assert(feasible && value < -0.5);
  });
});

Deno.test("scanAxes holds the whole numbers, and passes over failures", async () => {
  const landscape = landscapeOf(spaceOf(1, [4]), (u) => u[1] > 0.9 ? NaN : bowl([1, 0.3])(u));
  await forSeeds((random) => assertClose(scanFrom(landscape, [0.25, 0.1], random).u, [0.25, 0.3]));
});
