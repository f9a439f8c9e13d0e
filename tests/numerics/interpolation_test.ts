import { Interpolation } from "../../lib/numerics/interpolation.ts";
import { Random } from "../../lib/numerics/random.ts";
import { dot } from "../../lib/numerics/vector.ts";
import { assertAlmostEquals, assertEquals } from "../deps.ts";

Deno.test("Interpolation passes through its points, from a plane's to a full quadratic's", () => {
  const random = new Random(1);
  const draw = (length) => Array.from({ length }, () => random.normal());
  for (let count = 4; count <= 10; count++) {
    const offsets = [[0, 0, 0], ...Array.from({ length: count - 1 }, () => draw(3))];
    const values = [0, ...draw(count - 1)];
    const interpolation = Interpolation.through(offsets);
    const { gradient, hessian } = interpolation.fit(values);
    offsets.forEach((d, i) => {
      const bend = dot(d, hessian.map((row) => dot(row, d))) / 2;
      assertAlmostEquals(dot(gradient, d) + bend, values[i], 1e-7);
      assertAlmostEquals(dot(interpolation.lagrange(d), values), values[i], 1e-7);
    });
  }
});

Deno.test("Interpolation refuses points that lie on a line", () => {
  assertEquals(Interpolation.through([[0, 0], [1, 1], [2, 2]]), undefined);
});
