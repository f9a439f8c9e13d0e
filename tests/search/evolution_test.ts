import { evolve } from "../../lib/search/evolution.ts";
import { bestOf } from "../../lib/search/landscape.ts";
import { assert, assertEquals } from "../deps.ts";
import { assertClose, forSeeds, innerPoint } from "../numerics/support.ts";
import { bowl, corner, landscapeOf, run, spaceOf } from "./support.ts";

const FEW = { least: 2, most: 4, runs: 6 };

function evolveFrom(landscape, u, random, plan = {}) {
  const usual = { coordinates: [...u.keys()], sigma: 0.2, population: 12, generations: 300 };
  return run(evolve(landscape, landscape.at(u), { ...usual, tolerance: 1e-7, ...plan }, random));
}

Deno.test("evolve finds a corner, and returns the best point that it drew", async () => {
  await forSeeds((random, size) => {
    const centre = innerPoint(random, size);
    const landscape = landscapeOf(size, corner(centre));
    const best = evolveFrom(landscape, innerPoint(random, size), random);
    assertClose(best.u, centre, 1e-5);
    assertEquals(best, bestOf(landscape.asked.map(landscape.at)));
  }, FEW);
});

Deno.test("evolve varies only the given coordinates, within the box and on its lattice", async () => {
  await forSeeds((random) => {
    const landscape = landscapeOf(spaceOf(2, [10]), bowl([0.52, 0, 2]));
    const { u } = evolveFrom(landscape, [0.5, 0.7, 0.5], random, {
      coordinates: [0, 2],
      population: 40,
    });
    assertClose(u, [0.5, 0.7, 1], 1e-4);
  }, FEW);
});

Deno.test("evolve follows a curved equality", async () => {
  await forSeeds((random) => {
    const equalities = (u) => [bowl([0, 0])(u) - 0.25];
    const best = evolveFrom(landscapeOf(2, bowl([0.6, 0.8]), { equalities }), [0.5, 0.1], random);
    assert(best.feasible);
    assertClose(best.u, [0.3, 0.4], 1e-2);
  }, FEW);
});

Deno.test("evolve soon leaves a plateau, or a region where everything fails", async () => {
  await forSeeds((random) => {
    for (const [value, most] of [[1, 10], [NaN, 150]]) {
      const landscape = landscapeOf(2, () => value);
      evolveFrom(landscape, [0.5, 0.5], random, { tolerance: 0 });
      assert(landscape.asked.length < 12 * most, `${landscape.asked.length} at ${value}`);
    }
  }, FEW);
});

Deno.test("evolve stops early at a loose tolerance, a start that it cannot beat or a known end", async () => {
  await forSeeds((random) => {
    const centre = [0.4, 0.6];
    const cost = (plan) => {
      const landscape = landscapeOf(2, corner(centre));
      evolveFrom(landscape, centre, random.fork("same draws"), plan);
      return landscape.asked.length;
    };
    for (const plan of [{ tolerance: 0.01 }, { futileReach: 0.01 }, { foregone: centre }]) {
      assert(cost(plan) < 0.6 * cost({}), Object.keys(plan)[0]);
    }
    assertEquals(cost({ foregone: [0.9, 0.1] }), cost({}));
  }, FEW);
});
