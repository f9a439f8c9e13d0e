import { Random } from "../../lib/numerics/random.ts";
import { bestOf } from "../../lib/search/landscape.ts";
import { latticeSearch } from "../../lib/search/lattice.ts";
import { assert, assertEquals } from "../deps.ts";
import { assertClose, forSeeds, innerPoint } from "../numerics/support.ts";
import { bowl, landscapeOf, run, spaceOf } from "./support.ts";

function* stay(sample) {
  yield [];
  return { sample };
}

function searchFrom(landscape, u, random = new Random(1), relax = stay) {
  return run(latticeSearch(landscape, landscape.at(u), relax, random)).sample;
}

Deno.test("latticeSearch agrees with enumeration on a bowl, and scores no point twice", async () => {
  await forSeeds((random, size) => {
    const space = spaceOf(0, [7, 3, 10, 1].slice(0, size));
    const landscape = landscapeOf(space, bowl(innerPoint(random, size)));
    const end = searchFrom(landscape, space.scatter(1, random)[0], random);
    assertEquals(end, bestOf(space.enumerate().map(landscape.at)));
    assertEquals(new Set(landscape.asked.map(String)).size, landscape.asked.length);
  }, { most: 4 });
});

Deno.test("latticeSearch crosses a range of thousands in long strides", () => {
  const landscape = landscapeOf(spaceOf(0, [10_000]), ([u]) => Math.abs(u - 0.7321));
  assertEquals(landscape.space.toPoint(searchFrom(landscape, [0]).u), [7321]);
  assert(landscape.asked.length < 1000);
});

Deno.test("latticeSearch swaps two items of a full knapsack", () => {
  const landscape = landscapeOf(spaceOf(0, [1, 1, 1]), ([a, b, c]) => -a - 3 * b - 2 * c, {
    constraints: ([a, b, c]) => [a + b + c - 1],
  });
  assertEquals(searchFrom(landscape, [1, 0, 0]).u, [0, 1, 0]);
});

Deno.test("latticeSearch judges a neighbour after its real variables have followed", () => {
  const landscape = landscapeOf(spaceOf(1, [5]), ([k, v]) => (k - 0.6) ** 2 + 100 * (v - k) ** 2);
  const follow = ({ u: [k] }) => stay(landscape.at([k, k]));
  assertClose(searchFrom(landscape, [0, 0.5], new Random(1), follow).u, [0.6, 0.6]);
});

Deno.test("latticeSearch without whole numbers is one relaxation, with the lookout", () => {
  const landscape = landscapeOf(1, bowl([0]));
  const lookout = () => landscape.at([0.25]);
  const relax = (_, given) => stay(given());
  const end = run(latticeSearch(landscape, landscape.at([1]), relax, new Random(1), lookout));
  assertEquals([end.sample.u, landscape.asked], [[0.25], []]);
});

Deno.test("latticeSearch also relaxes neighbours that look worse at first", () => {
  const floors = [1, 2, 0];
  const landscape = landscapeOf(spaceOf(1, [2]), ([k, v]) => floors[2 * k] + 100 * (v - k) ** 2);
  const follow = ({ u: [k] }) => stay(landscape.at([k, k]));
  assertEquals(searchFrom(landscape, [0, 0], new Random(1), follow).u, [1, 1]);
});
