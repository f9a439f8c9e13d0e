import { boundRows } from "../../lib/numerics/quadratic_program.ts";
import {
  convexify,
  curvatureFloor,
  isNearlyFlat,
  lagrangeWeights,
  newtonStep,
  rescaled,
} from "../../lib/search/newton_model.ts";
import { assert, assertEquals } from "../deps.ts";
import {
  assertClose,
  forSeeds,
  identity,
  isPositiveDefinite,
  positiveDefinite,
} from "../numerics/support.ts";
import { landscapeOf, stencilAt } from "./support.ts";

const SQUARE = [0, 1].flatMap((k) => boundRows(2, k, -1, 1));

Deno.test("newtonStep goes to the model's minimum and predicts its gain", () => {
  const { direction, gain, miss, activeNormals } = newtonStep(
    [[2, 0], [0, 4]],
    [-1, 2],
    [],
    SQUARE,
  );
  assertClose([direction, gain, miss], [[0.5, -0.5], 0.75, 0]);
  assertEquals(activeNormals, []);
});

Deno.test("newtonStep prices the rows, and lists the rows and bounds that hold it", () => {
  const step = newtonStep(identity(2), [-3, -5], [{ normal: [1, 0], limit: 0.5 }], SQUARE);
  assertClose([step.direction, step.multipliers], [[0.5, 1], [2.5]]);
  assertEquals(step.activeNormals, [[1, 0], [0, 1]]);
});

Deno.test("newtonStep only lessens the miss of rows that cannot be met", () => {
  const step = newtonStep(identity(2), [0, -1], [{ normal: [1, 0], limit: -3 }], SQUARE);
  assertClose([step.direction, step.miss, step.gain], [[-1, 0], 2, 0], 1e-6);
  assertEquals(step.multipliers, undefined);
});

Deno.test("newtonStep still optimises where rows conflict only through rounding", () => {
  const step = newtonStep(identity(2), [0, -0.5], boundRows(2, 0, 4e-10, -4e-10), SQUARE);
  assertClose(step.direction, [0, 0.5]);
});

Deno.test("convexify leaves a positive definite Hessian alone", async () => {
  await forSeeds((random, size) => {
    const hessian = positiveDefinite(random, size);
    const convex = convexify(hessian, 1e-6);
    assertClose(convex.hessian, hessian);
    assertEquals(convex.downhill, undefined);
  });
});

Deno.test("convexify mirrors negative curvature and names its direction", () => {
  const { hessian, downhill: [a, b] } = convexify([[1, 2], [2, 1]], 1e-6);
  assertClose([hessian, a * b], [[[2, 1], [1, 2]], -0.5]);
});

Deno.test("convexify raises curvature to the floor, under which nothing is downhill", () => {
  const { hessian, downhill } = convexify([[3, 0], [0, -0.01]], 0.1);
  assertClose(hessian, [[3, 0], [0, 0.1]]);
  assertEquals(downhill, undefined);
});

Deno.test("convexify keeps the curvature along an active constraint", () => {
  const { hessian, downhill } = convexify([[1, 2], [2, -1]], 1e-6, [[0, 5]]);
  assert(isPositiveDefinite(hessian) && !downhill);
  assertClose(hessian[0], [1, 2]);
});

Deno.test("curvatureFloor grows with the slope, and with the noise in second differences", () => {
  const floor = (slope, noise) =>
    curvatureFloor(stencilAt(landscapeOf(1, ([a]) => slope * a), [0.5], 0.01), noise);
  assert(floor(0, 0) > 0);
  assertClose([floor(-8, 0) / floor(1, 0), floor(1, 1e-4)], [8, 1]);
});

Deno.test("isNearlyFlat looks in every direction, not only along the axes", () => {
  assertEquals([0.9, 1.1].map((least) => isNearlyFlat([[5, 4], [4, 5]], least)), [false, true]);
});

Deno.test("rescaled gives the new diagonal and keeps the correlations", () => {
  assertClose(rescaled([[1, 1], [1, 4]], [9, 1]), [[9, 1.5], [1.5, 1]]);
});

Deno.test("lagrangeWeights gives the objective 1, and unpriced constraints 0", () => {
  const stencil = stencilAt(landscapeOf(1, () => 0, { constraints: () => [0, 0] }), [0], 0.01);
  assertEquals([lagrangeWeights(stencil), lagrangeWeights(stencil, [2, 3])], [[1, 0, 0], [
    1,
    2,
    3,
  ]]);
});
