import { polish, poll, pollPoints, textureAt } from "../../lib/search/polish.ts";
import { assert, assertEquals, assertStrictEquals } from "../deps.ts";
import { assertClose, difference, forSeeds, innerPoint } from "../numerics/support.ts";
import { bowl, corner, landscapeOf, run, spaceOf } from "./support.ts";

Deno.test("pollPoints gives opposite points at each length, along the given coordinates", async () => {
  await forSeeds((random) => {
    const u = [0.5, 0.5, 0.5];
    const steps = pollPoints(u, [0, 2], [0.3, 0.01], random).map((point) => difference(point, u));
    assertClose(steps.map((step) => Math.hypot(step[0], step[2])), [0.3, 0.3, 0.01, 0.01]);
    assertClose(steps[0], steps[1].map((entry) => -entry));
    assert(steps.every((step) => step[1] === 0));
    assertEquals(pollPoints([1], [0], [0.25], random), [[0.75]]);
  });
});

Deno.test("poll keeps a minimum and leaves a maximum", async () => {
  await forSeeds((random, size) => {
    const centre = innerPoint(random, size);
    const [pit, peak] = [1, -1].map((sign) => landscapeOf(size, (u) => sign * bowl(centre)(u)));
    assertEquals(run(poll(pit, pit.at(centre), random)).u, centre);
    assert(run(poll(peak, peak.at(centre), random)).value < 0);
  });
});

Deno.test("textureAt tells smooth places from kinks, jumps, plateaus and failures", async () => {
  await forSeeds((random, size) => {
    const centre = innerPoint(random, size);
    for (
      const [objective, texture] of [
        [(u) => 1e4 * bowl(centre)(u), "smooth"],
        [(u) => Math.exp(3 * u[0]), "smooth"],
        [corner(centre), "kinked"],
        [(u) => u[0] > centre[0] ? 1 : 0, "kinked"],
        [() => 1, "blank"],
        [(u) => u[0] > centre[0] ? NaN : u[0], "blank"],
      ]
    ) {
      const landscape = landscapeOf(size, objective);
      assertEquals(
        run(textureAt(landscape, landscape.at(centre), random)),
        texture,
        `${objective}`,
      );
    }
  });
});

Deno.test("textureAt does not take a bound for a kink", async () => {
  const landscape = landscapeOf(2, bowl([-1, 0.5]));
  await forSeeds((random) => {
    for (const u of [[0, 0.5], [5e-5, 0.5], [1 - 5e-5, 0.5]]) {
      assertEquals(run(textureAt(landscape, landscape.at(u), random)), "smooth");
    }
  }, { runs: 5 });
});

Deno.test("polish converges into a corner", async () => {
  await forSeeds((random, size) => {
    const centre = innerPoint(random, size);
    const landscape = landscapeOf(size, corner(centre));
    const start = landscape.at(innerPoint(random, size));
    assertClose(run(polish(landscape, start, 1e-8, random)).u, centre, 1e-6);
  }, { most: 4, runs: 10 });
});

Deno.test("polish pins a jump in one real variable, from its low side", async () => {
  await forSeeds((random) => {
    const [edge] = innerPoint(random, 1);
    const landscape = landscapeOf(spaceOf(1, [2]), ([k, v]) => k + (v < edge ? 5 : v));
    const { u, value } = run(polish(landscape, landscape.at([0.5, 1]), 1e-8, random));
    assertClose([u, value], [[0.5, edge], 0.5 + edge], 1e-8);
  });
});

Deno.test("polish returns a start that nothing beats", async () => {
  await forSeeds((random, size) => {
    const centre = innerPoint(random, size);
    const landscape = landscapeOf(size, corner(centre));
    const start = landscape.at(centre);
    assertStrictEquals(run(polish(landscape, start, 1e-8, random)), start);
  }, { least: 0, most: 3, runs: 10 });
});
