import { constraintRows } from "../../lib/search/linearisation.ts";
import { hasLanded, steadyStep } from "../../lib/search/steady_step.ts";
import { assert, assertEquals } from "../deps.ts";
import { assertClose } from "../numerics/support.ts";
import { bowl, landscapeOf, stencilAt } from "./support.ts";

/** The step from the middle of the square, and whether it lands, taken to the given share. */
function stepOn(landscape, bends, options = {}) {
  const stencil = stencilAt(landscape, [0.5, 0.5], 1e-3);
  const hessian = [[bends[0], 0], [0, bends[1]]];
  const usual = { radius: 0.5, tolerance: 1e-8, noise: 0, isWary: false };
  const step = steadyStep(stencil, hessian, constraintRows(stencil), { ...usual, ...options });
  const lands = (share = 1) => {
    const reached = landscape.at(step.direction.map((entry) => 0.5 + share * entry));
    return hasLanded(stencil, hessian, step, reached, 1e-6);
  };
  return { ...step, lands };
}

/** A valley whose floor is 0.01 away, and which falls gently for `length` along it. */
function valley(bend, length) {
  return landscapeOf(2, ([a, b]) => (a - 0.51) ** 2 + bend / 2 * (b - 0.5 - length) ** 2);
}

Deno.test("steadyStep is the Newton step on a round bowl, within the radius", () => {
  const landscape = landscapeOf(2, bowl([0.8, 0.4]));
  const { direction, gain } = stepOn(landscape, [2, 2], { isWary: true });
  assertClose([direction, gain], [[0.3, -0.1], 0.1], 1e-6);
  assertClose(stepOn(landscape, [2, 2], { radius: 0.2 }).direction, [0.2, -0.1], 1e-6);
});

Deno.test("steadyStep leaves out a drift along a valley that gains no more than noise", () => {
  const stepAt = (noise) => stepOn(valley(1e-6, 0.01), [2, 1e-6], { noise }).direction;
  assertClose([stepAt(0), stepAt(1e-10)], [[0.01, 0.01], [0.01, 0]], 2e-3);
});

Deno.test("steadyStep, once wary, steps across a valley unless most gain lies along it", () => {
  const stepOf = (isWary) => stepOn(valley(1e-4, 0.3), [2, 1e-4], { isWary }).direction;
  assertClose([stepOf(false), stepOf(true)], [[0.01, 0.3], [0.01, 0]], 5e-3);
  assertClose(
    stepOn(valley(0.003, 0.45), [2, 0.003], { isWary: true }).direction,
    [0.01, 0.45],
    5e-3,
  );
});

Deno.test("hasLanded holds after a whole step that gained as predicted, and not otherwise", () => {
  const height = bowl([0.8, 0.4]);
  const exact = stepOn(landscapeOf(2, height), [2, 2]);
  assertEquals([exact.lands(), exact.lands(0.9999)], [true, false]);
  assert(!stepOn(landscapeOf(2, (u) => height(u) + 0.01 * (u[0] - 0.5) ** 3), [2, 2]).lands());
});

Deno.test("hasLanded fails when a binding constraint has curved away, to either side", () => {
  const lands = (bend) => {
    const constraints = ([a, b]) => [a - 0.6 + bend * (b - 0.5) ** 2];
    return stepOn(landscapeOf(2, bowl([0.8, 0.4]), { constraints }), [2, 2]).lands();
  };
  assertEquals([0, -1, 1e-6].map(lands), [true, false, false]);
});

Deno.test("hasLanded at a vertex needs the gain to be about as predicted", () => {
  const lands = (bend) => {
    const landscape = landscapeOf(2, ([a, b]) => bend * (a - 0.5) ** 2 - (a + b) / 100);
    return stepOn(landscape, [1e-9, 1e-9]).lands();
  };
  assertEquals([1e-6, 0.01].map(lands), [true, false]);
});
