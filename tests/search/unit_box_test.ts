import { UnitBox } from "../../lib/search/unit_box.ts";
import { assert, assertEquals } from "../deps.ts";
import { assertClose, forSeeds, listOf } from "../numerics/support.ts";
import { spaceOf } from "./support.ts";

/** A fixed variable, a real one and a whole one. */
const MIXED = new UnitBox({ low: [7, -2, -1], high: [7, 6, 3], integers: [2] });
const realRange = (low, high) => new UnitBox({ low: [low], high: [high], integers: [] });
const ascending = (values) => values.toSorted((a, b) => a - b);

Deno.test("UnitBox leaves out fixed variables, and puts them back in a point", () => {
  const { size, continuous, integers, widths, count } = MIXED;
  assertEquals([size, continuous, integers, widths, count], [2, [0], [1], [8, 4], Infinity]);
  assertEquals(MIXED.toPoint([0.25, 0.7]), [7, 0, 2]);
  assertEquals(MIXED.toUnit([7, 0, 2]), [0.25, 0.75]);
});

Deno.test("UnitBox.toPoint gives the bounds exactly, and no -0", async () => {
  await forSeeds((random) => {
    const [low, high] = [-1000 * random.uniform(), random.uniform() / 3];
    assertEquals([0, 1].flatMap((u) => realRange(low, high).toPoint([u])), [low, high]);
  });
  assert(Object.is(MIXED.toPoint([0, 0.2])[2], 0));
});

Deno.test("UnitBox.snap clamps, and rounds the whole numbers", () => {
  assertEquals([MIXED.snap([0.3, 0.4]), MIXED.snap([-1, 2])], [[0.3, 0.5], [0, 1]]);
});

Deno.test("UnitBox.resolution is coarse for a narrow range far from 0", () => {
  assertEquals(realRange(-1, 1).resolution, Number.EPSILON);
  for (const low of [1e6 - 1, -1e6]) {
    assertClose(realRange(low, low + 1).resolution / Number.EPSILON, 1e6);
  }
});

Deno.test("UnitBox.enumerate lists each point of a lattice once", () => {
  const space = spaceOf(0, [1, 2]);
  const points = space.enumerate().map((u) => space.toPoint(u).join(""));
  assertEquals([space.count, points.sort()], [6, ["00", "01", "02", "10", "11", "12"]]);
});

Deno.test("UnitBox.scatter puts one point in each slice, and as many on each whole number", async () => {
  await forSeeds((random, each) => {
    const count = 5 * each;
    const points = MIXED.scatter(count, random);
    assertEquals(ascending(points.map(([u]) => Math.floor(u * count))), listOf(count, (i) => i));
    assertEquals(
      ascending(points.map(([, u]) => 4 * u)),
      listOf(count, (i) => Math.floor(i / each)),
    );
  });
});

Deno.test("UnitBox.cover gives distinct points, most inside and some on corners", async () => {
  await forSeeds((random, size) => {
    const points = spaceOf(size).cover(40, random);
    const isBound = (value) => value === 0 || value === 1;
    assertEquals([points.length, new Set(points.map(String)).size], [40, 40]);
    assert(points.some((u) => u.every(isBound)));
    assert(points.filter((u) => u.some(isBound)).length < 20);
  });
});

Deno.test("UnitBox.keyOf tells points apart by their whole numbers alone, in any box", () => {
  const small = spaceOf(0, [2, 3, 1]);
  assertEquals(new Set(small.enumerate().map((u) => small.keyOf(u))).size, 24);
  assertEquals(MIXED.keyOf([0.1, 0.5]), MIXED.keyOf([0.9, 0.5]));
  const [vast, ones] = [spaceOf(0, Array(60).fill(1)), Array(60).fill(1)];
  assert(vast.keyOf(ones) !== vast.keyOf(ones.with(59, 0)));
});
