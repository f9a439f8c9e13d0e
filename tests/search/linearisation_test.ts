import { boundRows } from "../../lib/numerics/quadratic_program.ts";
import {
  asInequalities,
  constraintRows,
  correctedRows,
  missOf,
  regionRows,
  restoringStep,
  stepBetween,
  widened,
} from "../../lib/search/linearisation.ts";
import { assertEquals } from "../deps.ts";
import { assertClose, forSeeds, inner, innerPoint } from "../numerics/support.ts";
import { landscapeOf, spaceOf, stencilAt } from "./support.ts";

const CURVED = landscapeOf(2, () => 0, {
  constraints: ([a, b]) => [a * a + b - 1],
  equalities: ([a, b]) => [a - 2 * b],
});
const numbersOf = (rows) => rows.map(({ normal, limit }) => [...normal, limit]);
const SQUARE = [0, 1].flatMap((k) => boundRows(2, k, -1, 1));

Deno.test("constraintRows has the stencil's slopes and the origin's values", () => {
  const stencil = stencilAt(CURVED, [0.5, 0.5], 0.01);
  const rows = constraintRows(stencil);
  assertEquals(rows.map((row) => row.equality), [false, true]);
  assertClose(numbersOf(rows), [[1, 1, 0.25], [1, -2, 0.5]]);
  assertClose(numbersOf(constraintRows(stencil, CURVED.at([1, 0]))), [[1, 1, 0], [1, -2, -1]]);
});

Deno.test("correctedRows gives the true values at the trial", async () => {
  await forSeeds((random) => {
    const stencil = stencilAt(CURVED, innerPoint(random, 2), 0.01);
    const trial = CURVED.at(innerPoint(random, 2));
    const step = stepBetween(stencil, trial);
    const modelled = correctedRows(stencil, trial).map((r) => inner(r.normal, step) - r.limit);
    assertClose(modelled, [trial.constraints, trial.equalities]);
  });
});

Deno.test("stepBetween and regionRows cover the stencil's coordinates alone", () => {
  const landscape = landscapeOf(spaceOf(1, [4]), () => 0);
  const [stencil, other] = [stencilAt(landscape, [0.5, 0.1], 0.01), landscape.at([1, 0.8])];
  assertClose(stepBetween(stencil, other), [0.7]);
  assertClose(numbersOf(regionRows(stencil, 0.3)), [[1, 0.3], [-1, 0.1]]);
  assertClose(numbersOf(regionRows(stencil, 0.3, other)), [[1, 0.2], [-1, 0.3]]);
});

Deno.test("missOf is the same for an equality and for asInequalities of it", () => {
  const rows = [{ normal: [1], limit: 2, equality: true }, { normal: [3], limit: 9 }];
  for (const form of [rows, asInequalities(rows)]) {
    assertEquals([-1, 2, 3, 5].map((step) => missOf(form, [step])), [3, 0, 1, 6]);
  }
  assertEquals(asInequalities(rows).filter((row) => row.equality), []);
});

Deno.test("widened adds columns and keeps the rest of the row", () => {
  const row = { normal: [1], limit: 2, equality: true };
  assertEquals(widened(row, [0, -1]), { ...row, normal: [1, 0, -1] });
});

Deno.test("restoringStep is the shortest step that meets the rows", () => {
  const rows = [{ normal: [1, 2], limit: 1, equality: true }];
  assertClose(restoringStep(rows, SQUARE), [0.2, 0.4], 1e-6);
});

Deno.test("restoringStep misses least where the rows conflict or lie out of reach", () => {
  assertClose(restoringStep(boundRows(2, 0, 0.6, 0.2), SQUARE), [0.4, 0], 1e-6);
  assertClose(restoringStep([{ normal: [1, -1], limit: -5 }], SQUARE), [-1, 1], 1e-6);
});
