import { Random } from "../../lib/numerics/random.ts";
import { Space } from "../../lib/search/space/space.ts";
import { assert, assertAlmostEquals, assertEquals } from "../deps.ts";

const spaceOf = (bounds, more = {}) =>
  Space.of({
    low: bounds.map(([low]) => low),
    high: bounds.map(([, high]) => high),
    integers: [],
    ...more,
  }, 1e20);

Deno.test("Space.scale() is the width of a tight box, and follows the value in a loose one", () => {
  const space = spaceOf([[-3, 4], [0, 1e20], [-Infinity, Infinity], [1e-9, 50]]);
  assertEquals(space.scale([0, 1, 0, 1e-9]), [7, 10, 10, 1e-8]);
  assertEquals(space.scale([4, 1e6, -1e3, 1]), [7, 4e6, 4e3, 4]);
});

Deno.test("Space.sample() stays in the box, and visits a loose one at small and large sizes", () => {
  const random = new Random(1);
  for (const high of [1e6, 1e30, Infinity]) {
    const points = spaceOf([[0, high], [-2, 2]], { integers: [1] }).sample(50, random);
    assert(
      points.every(([a, b]) =>
        a >= 0 && a <= high && Number.isFinite(a) && [-2, -1, 0, 1, 2].includes(b)
      ),
    );
    assert(points.filter(([a]) => a <= 10).length >= 20);
    assert(points.filter(([a]) => a >= 1e4).length >= 8);
  }
});

Deno.test("Space gives a logarithmic variable back within its bounds, and those exactly", () => {
  const space = spaceOf([[3e-12, 7e3]], { logarithmic: [0] });
  for (const value of [3e-12, 7e3]) assertEquals(space.toUser(space.fromUser([value])), [value]);
  assertAlmostEquals(space.toUser(space.fromUser([1e-6]))[0], 1e-6, 1e-20);
  assertAlmostEquals(Math.log10(space.toUser(space.middle(new Random(1)))[0]), -3.8, 2);
});
