import { bfgsUpdate } from "../../lib/numerics/bfgs.ts";
import { assert, assertEquals } from "../deps.ts";
import {
  applied,
  assertClose,
  forSeeds,
  identity,
  isPositiveDefinite,
  normals,
  positiveDefinite,
} from "./support.ts";

Deno.test("bfgsUpdate agrees with the formula by hand, on a copy", () => {
  const hessian = identity(2);
  assertClose(bfgsUpdate(hessian, [1, 0], [2, 1]), [[2, 1], [1, 1.5]]);
  assertEquals(hessian, identity(2));
});

Deno.test("bfgsUpdate maps the step to the change of gradient", async () => {
  await forSeeds((random, size) => {
    const truth = positiveDefinite(random, size).map((row, k) => row.with(k, row[k] + 1));
    const step = normals(random, size);
    const change = applied(truth, step);
    assertClose(applied(bfgsUpdate(identity(size), step, change), step), change);
  });
});

Deno.test("bfgsUpdate stays positive definite whatever the change", async () => {
  await forSeeds((random, size) => {
    const hessian = positiveDefinite(random, size);
    assert(isPositiveDefinite(bfgsUpdate(hessian, normals(random, size), normals(random, size))));
  });
});

Deno.test("bfgsUpdate softens the model along a step of negative curvature", () => {
  const [[along], [, across]] = bfgsUpdate(identity(2), [1, 0], [-3, 0]);
  assert(along > 0 && along < 0.5, `${along}`);
  assertEquals(across, 1);
});

Deno.test("bfgsUpdate learns nothing from a zero step or a change that is not finite", () => {
  for (const [step, change] of [[0, 1], [1, NaN], [1, Infinity]]) {
    assertEquals(bfgsUpdate([[2]], [step], [change]), [[2]]);
  }
});
