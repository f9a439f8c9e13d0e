import { SecantMemory } from "../../lib/numerics/secant_memory.ts";
import { assert, assertEquals } from "../deps.ts";
import {
  applied,
  assertClose,
  forSeeds,
  isPositiveDefinite,
  listOf,
  normals,
  positiveDefinite,
} from "./support.ts";

function memoryOf(capacity, ...pairs) {
  const memory = new SecantMemory(capacity);
  for (const [step, change] of pairs) memory.add(step, change);
  return memory;
}

Deno.test("SecantMemory gives the guess until it has a usable step", () => {
  const memory = memoryOf(4, [[0, 0], [1, 1]], [[1, 0], [NaN, 1]]);
  assertEquals([memory.isEmpty, memory.hessian([2, 3])], [true, [[2, 0], [0, 3]]]);
});

Deno.test("SecantMemory scales the guess along axes that no step has tried", () => {
  const memory = memoryOf(4, [[0.1, 0], [0.5, 0]]);
  assertEquals(memory.isEmpty, false);
  assertClose(memory.hessian([100, 200]), [[5, 0], [0, 10]]);
});

Deno.test("SecantMemory learns a separable quadratic from one step", () => {
  const memory = memoryOf(4, [[1, -2, 1], [1, -8, 9]]);
  assertClose(memory.hessian([50, 50, 50]), [[1, 0, 0], [0, 4, 0], [0, 0, 9]]);
});

Deno.test("SecantMemory is positive definite and fits the last step on a convex quadratic", async () => {
  await forSeeds((random, size) => {
    const truth = positiveDefinite(random, size).map((row, k) => row.with(k, row[k] + size));
    const pairs = listOf(5, () => normals(random, size)).map((s) => [s, applied(truth, s)]);
    const hessian = memoryOf(8, ...pairs).hessian(Array(size).fill(1));
    assert(isPositiveDefinite(hessian));
    assertClose(applied(hessian, pairs[4][0]), pairs[4][1]);
  });
});

Deno.test("SecantMemory forgets the oldest step past its capacity", () => {
  const [old, ...recent] = [[[1, 0], [90, 0]], [[1, 1], [3, 4]], [[0, 1], [1, 3]]];
  assertEquals(memoryOf(2, old, ...recent).hessian([1, 1]), memoryOf(2, ...recent).hessian([1, 1]));
});

Deno.test("SecantMemory.copy keeps the steps so far and shares no later one", () => {
  const memory = memoryOf(4, [[1], [2]]);
  const copy = memory.copy();
  memory.add([1], [6]);
  assertClose([copy.hessian([1]), memory.hessian([1])], [2, 6]);
});

Deno.test("SecantMemory softens along negative curvature, and stiffens nothing", () => {
  const [[along, mixed], [, across]] = memoryOf(4, [[1, 0], [-1, 5]]).hessian([1, 1]);
  assert(along > 0 && along < across && across <= 1, `${[along, across]}`);
  assertClose(mixed, 0);
});
