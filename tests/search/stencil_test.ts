import { centralStep, centralSteps, forwardStep, Stencil } from "../../lib/search/stencil.ts";
import { assert, assertEquals } from "../deps.ts";
import {
  applied,
  assertClose,
  forSeeds,
  listOf,
  normals,
  positiveDefinite,
  quadratic,
} from "../numerics/support.ts";
import { landscapeOf, run, stencilAt } from "./support.ts";

Deno.test("Stencil is exact on a quadratic, inside the box and on its bounds", async () => {
  await forSeeds((random, size) => {
    const [hessian, gradient] = [positiveDefinite(random, size), normals(random, size)];
    const u = listOf(size, () => [0, 1, random.uniform()][random.below(3)]);
    const stencil = stencilAt(landscapeOf(size, quadratic(hessian, gradient)), u, 0.01);
    assertEquals([stencil.isCentral, stencil.isFull], [true, false]);
    assertClose(stencil.jacobian, applied(hessian, u).map((entry, k) => entry + gradient[k]));
    run(stencil.complete(random.below(2) === 0));
    assert(stencil.isFull);
    assertClose(stencil.hessian([1]), hessian, 1e-8);
  });
});

Deno.test("Stencil weighs the objective, the constraints and the equalities in that order", () => {
  const landscape = landscapeOf(2, ([a]) => a * a, {
    constraints: ([a, b]) => [a * b],
    equalities: ([, b]) => [b * b],
  });
  const stencil = stencilAt(landscape, [0.5, 0.25], 0.01);
  run(stencil.complete(false));
  assertClose(stencil.jacobian, [[1, 0], [0.25, 0.5], [0, 0.5]]);
  assertClose(stencil.gradient([1, 4, 10]), [2, 7]);
  assertClose(stencil.hessian([1, 4, 10]), [[2, 4], [4, 20]]);
});

Deno.test("Stencil.measure probes only the given coordinates, each by its own step", () => {
  const { evaluate, at, asked } = landscapeOf(3, ([a, b, c]) => a + 2 * b + 3 * c);
  const stencil = run(Stencil.measure(evaluate, at([0, 0, 1]), [0, 2], [0.125, 0.25], 1));
  assertEquals(asked, [[0.125, 0, 1], [0, 0, 0.75]]);
  assertEquals([stencil.jacobian, stencil.isCentral], [[[1, 3]], false]);
});

Deno.test("Stencil.measure turns away from failures, and gives up between two", () => {
  const walled = stencilAt(landscapeOf(1, ([a]) => a > 0.5 ? NaN : a * a), [0.5], 0.01);
  assertClose([walled.jacobian, walled.bends([1])], [1, 2]);
  assertEquals(stencilAt(landscapeOf(1, ([a]) => a === 0.5 ? 0 : NaN), [0.5], 0.01), undefined);
});

Deno.test("Stencil.complete on both sides cancels the cubic term, or uses the side that works", () => {
  const mixed = (objective) => {
    const stencil = stencilAt(landscapeOf(2, objective), [0.5, 0.5], 0.01);
    run(stencil.complete(true));
    return stencil.hessian([1])[0][1];
  };
  assertClose(mixed(([a, b]) => a * a * b), 1);
  assertClose(mixed(([a, b]) => Math.min(a, b) > 0.5 ? NaN : 3 * a * b), 3);
});

Deno.test("Stencil.complete leaves out the pairs before a given column", () => {
  const stencil = stencilAt(landscapeOf(3, ([a, b, c]) => a * b + 2 * b * c), [0, 0, 0], 0.01);
  run(stencil.complete(false, 2));
  assertClose(stencil.hessian([1]), [[0, 0, 0], [0, 0, 2], [0, 2, 0]]);
});

Deno.test("forwardStep and centralStep give slopes near the best that rounding allows", () => {
  const landscape = landscapeOf(1, ([a]) => Math.exp(a));
  const slope = (step, sides) => stencilAt(landscape, [0.3], step(Number.EPSILON), sides).jacobian;
  assertClose(slope(forwardStep, 1), Math.exp(0.3), 2e-7);
  assertClose(slope(centralStep, 2), Math.exp(0.3), 1e-9);
  assert(Math.max(forwardStep(1), centralStep(1)) <= 0.25, "two steps must fit in the box");
});

Deno.test("centralSteps shortens the steps along steep axes, and only under noise", () => {
  const shares = (roughness) =>
    centralSteps(roughness, 2, [[0.01, 0], [0, 100]]).map((step) => step / centralStep(roughness));
  assertClose([shares(1e-6), shares(1e-16)], [[1, 0.1], [1, 1]]);
});
