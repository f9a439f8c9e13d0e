import { bundle } from "../../lib/search/bundle.ts";
import { assert, assertEquals } from "../deps.ts";
import { assertClose, forSeeds, innerPoint } from "../numerics/support.ts";
import { bowl, corner, landscapeOf, run } from "./support.ts";

const descend = (landscape, u, random) => run(bundle(landscape, landscape.at(u), 1e-8, random));

Deno.test("bundle finds a corner in a few gradients for each variable", async () => {
  const struggled = [];
  await forSeeds((random, size) => {
    const centre = innerPoint(random, size);
    const landscape = landscapeOf(size, corner(centre));
    const { sample, stalled } = descend(landscape, innerPoint(random, size), random);
    assertClose(sample.u, centre, 1e-5);
    struggled.push(stalled || landscape.asked.length > 15 * size * (size + 2));
  }, { most: 4 });
  assert(struggled.filter(Boolean).length < struggled.length / 5, "most ends are quick and sure");
});

Deno.test("bundle finds the lowest point of the crease between two bowls", async () => {
  await forSeeds((random, size) => {
    const [a, b] = [innerPoint(random, size), innerPoint(random, size)];
    const landscape = landscapeOf(size, (u) => Math.max(bowl(a)(u), bowl(b)(u)));
    const { sample } = descend(landscape, innerPoint(random, size), random);
    assertClose(sample.value, bowl(a)(b) / 4, 1e-6);
  });
});

Deno.test("bundle stops where a kink meets a constraint and a bound", async () => {
  const landscape = landscapeOf(3, ([a, b, c]) => Math.max(a, 2 * b) + c, {
    constraints: ([a, b]) => [0.6 - a - b],
  });
  await forSeeds((random) => {
    const { sample } = descend(landscape, innerPoint(random, 3).with(0, 0.8), random);
    assert(sample.feasible);
    assertClose(sample.u, [0.4, 0.2, 0], 1e-5);
  });
});

Deno.test("bundle gains without leaving a curved feasible set", async () => {
  const constraints = (u) => [bowl([0.5, 0.5])(u) - 0.08];
  const landscape = landscapeOf(2, (u) => Math.max(...u), { constraints });
  await forSeeds((random) => {
    const { sample } = descend(landscape, [0.6, 0.5], random);
    assert(sample.feasible);
    assertClose(sample.value, 0.3, 0.02);
  }, { runs: 10 });
});

Deno.test("bundle stalls at its start when everything around fails", async () => {
  const landscape = landscapeOf(1, ([u]) => u === 0.5 ? 1 : NaN);
  await forSeeds((random) => {
    assertEquals(descend(landscape, [0.5], random), { sample: landscape.at([0.5]), stalled: true });
  }, { runs: 2 });
});
