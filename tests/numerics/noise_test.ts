import { noiseLevel } from "../../lib/numerics/noise.ts";
import { assertEquals } from "../deps.ts";
import { assertClose, forSeeds, listOf, normals } from "./support.ts";

const unevenPlaces = (random, count) => listOf(count, (i) => (i + 0.7 * random.uniform()) / count);

Deno.test("noiseLevel weighs five even places as 1, -4, 6, -4, 1", () => {
  assertClose(noiseLevel([0, 1, 2, 3, 4], [0, 0, 1, 0, 0]), 6 / Math.sqrt(70));
});

Deno.test("noiseLevel sees no noise in a cubic", async () => {
  await forSeeds((random, count) => {
    const [a, b, c, d] = normals(random, 4);
    const places = unevenPlaces(random, count);
    assertClose(noiseLevel(places, places.map((t) => a + t * (b + t * (c + t * d)))), 0, 1e-13);
  }, { least: 5, most: 12 });
});

Deno.test("noiseLevel finds the deviation of noise far smaller than the trend", async () => {
  await forSeeds((random, digits) => {
    const places = unevenPlaces(random, 600);
    const values = places.map((t) => Math.exp(t) + 10 ** -digits * random.normal());
    assertClose(noiseLevel(places, values) * 10 ** digits, 1, 0.25);
  }, { most: 9, runs: 10 });
});

Deno.test("noiseLevel does not take a steep curve for noise", () => {
  const places = [5.1, 6.3, 7.2, 8.6, 9.1, 10.5];
  assertEquals(noiseLevel(places, places.map((place) => 1 / place)), 0);
});
