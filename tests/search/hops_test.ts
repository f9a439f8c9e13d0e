import { distance } from "../../lib/numerics/vector.ts";
import { hopStarts } from "../../lib/search/hops.ts";
import { compare } from "../../lib/search/landscape.ts";
import { assert, assertEquals } from "../deps.ts";
import { assertClose, forSeeds } from "../numerics/support.ts";
import { bowl, sampleOf, spaceOf } from "./support.ts";

const minimaOn = (points, height) => points.map((u) => sampleOf(u, height(u))).sort(compare);

Deno.test("hopStarts first offers the bottom of the feasible minima's trend", async () => {
  const minima = minimaOn([[0.1], [0.3], [0.7], [0.9]], bowl([0.45]));
  await forSeeds((random) => {
    const starts = hopStarts(spaceOf(1), [...minima, sampleOf([0.8], -5, [1])], 1, random);
    assertClose(starts, [[0.45]], 1e-3);
  }, { runs: 5 });
});

Deno.test("hopStarts leaves a minimum that a bound holds out of the trend", async () => {
  const minima = [...minimaOn([[0.1], [0.3], [0.7], [0.9]], bowl([0.45])), sampleOf([1], 5)];
  await forSeeds((random) => {
    assertClose(hopStarts(spaceOf(1), minima, 1, random), [[0.45]], 1e-3);
  }, { runs: 5 });
});

Deno.test("hopStarts gives points of the box, apart from the minima and from each other", async () => {
  await forSeeds((random, known) => {
    const space = spaceOf(2, [5]);
    const minima = minimaOn(space.scatter(known, random), bowl([0, 0, 1]));
    const starts = hopStarts(space, minima, 4, random);
    assertEquals([starts.length, starts.map((u) => space.snap(u))], [4, starts]);
    starts.forEach((start, i) => {
      const others = [...starts.slice(0, i), ...minima.map(({ u }) => u)];
      assert(others.every((u) => distance(u, start) > 0.005));
    });
  }, { most: 12 });
});

Deno.test("hopStarts gives nothing when every point is a known minimum", async () => {
  await forSeeds((random) => {
    assertEquals(hopStarts(spaceOf(0, [1]), minimaOn([[0], [1]], bowl([0])), 4, random), []);
  }, { runs: 5 });
});
