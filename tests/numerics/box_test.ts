import { clamp, doubles, roundIntegers, sampleInto } from "../../lib/numerics/box.ts";
import { Random } from "../../lib/numerics/random.ts";
import { assert, assertEquals } from "../deps.ts";
import { assertClose, listOf } from "./support.ts";

const BOX = { low: [-2, -1, 7], high: [6, 2, 7], integers: [1] };

Deno.test("sampleInto is uniform on the box, and gives the end whole numbers their share", () => {
  const random = new Random(1);
  const points = listOf(4000, () => doubles(3));
  for (const point of points) sampleInto(point, BOX, random);
  const share = (test) => points.filter(test).length / points.length;
  assert(points.every(([real, , fixed]) => real >= -2 && real <= 6 && fixed === 7));
  assertClose([0, 2, 4].map((cut) => share(([real]) => real < cut)), [0.25, 0.5, 0.75], 0.04);
  for (const value of [-1, 0, 1, 2]) assertClose(share(([, whole]) => whole === value), 0.25, 0.04);
});

Deno.test("roundIntegers rounds only whole-number variables, and never to -0", () => {
  const points = [[0.4, 1.6, 7], [0.4, -0.2, 7]];
  for (const point of points) roundIntegers(point, BOX);
  assertEquals(points[0], [0.4, 2, 7]);
  assert(Object.is(points[1][1], 0));
});

Deno.test("clamp moves a value to the nearer end of the range", () => {
  assertEquals([-Infinity, 1.5, 3].map((value) => clamp(value, 1, 2)), [1, 1.5, 2]);
});
