import { boundRows, solveQp } from "../../lib/numerics/quadratic_program.ts";
import { assert, assertEquals } from "../deps.ts";
import {
  applied,
  assertClose,
  forSeeds,
  identity,
  inner,
  listOf,
  normals,
  positiveDefinite,
  quadratic,
} from "./support.ts";

/** For a convex program, the Karush-Kuhn-Tucker conditions prove a point optimal. */
function assertSolves(hessian, gradient, rows) {
  const { point, value, multipliers } = solveQp(hessian, gradient, rows);
  const pull = gradient.map((g, j) => g + inner(multipliers, rows.map(({ normal }) => normal[j])));
  assertClose(applied(hessian, point), pull.map((entry) => -entry), 1e-7);
  rows.forEach(({ normal, limit, equality }, i) => {
    const excess = inner(normal, point) - limit;
    if (equality || multipliers[i] !== 0) assertClose(excess, 0, 1e-7);
    if (!equality) assert(excess < 1e-7 && multipliers[i] > -1e-9, `row ${i}`);
  });
  assertClose(value, quadratic(hessian, gradient)(point));
}

/** Rows that `point` meets, about half of them tightly. */
function rowsThrough(point, count, drawNormal, random) {
  return listOf(count, () => {
    const [normal, equality] = [drawNormal(), random.below(6) === 0];
    return { normal, limit: inner(normal, point) + (equality ? 0 : random.below(2)), equality };
  });
}

Deno.test("solveQp projects a point onto a half-plane, and prices only that row", () => {
  const rows = [{ normal: [1, 0], limit: 5 }, { normal: [1, 1], limit: 1 }];
  const { point, value, multipliers } = solveQp(identity(2), [-2, -1], rows);
  assertClose([point, value, multipliers], [[1, 0], -1.5, [0, 1]]);
});

Deno.test("solveQp gives an equality a multiplier of either sign", () => {
  for (const limit of [3, -3]) {
    const { point, multipliers } = solveQp([[1]], [0], [{ normal: [1], limit, equality: true }]);
    assertClose([point, multipliers], [limit, -limit]);
  }
});

Deno.test("solveQp meets the optimality conditions of random programs", async () => {
  await forSeeds((random, size) => {
    const draw = () => normals(random, size);
    const rows = rowsThrough(draw(), random.below(3 * size), draw, random);
    assertSolves(positiveDefinite(random, size), draw().map((g) => 10 * g), rows);
  }, { most: 8, runs: 300 });
});

Deno.test("solveQp solves nearly linear programs with repeated, dependent and zero rows", async () => {
  await forSeeds((random, size) => {
    const draw = () => listOf(size, () => random.below(3) - 1);
    const rows = rowsThrough(draw(), 3 * size, draw, random);
    const box = listOf(size, (k) => boundRows(size, k, -1, 1)).flat();
    const hessian = positiveDefinite(random, size).map((row) => row.map((entry) => 1e-4 * entry));
    assertSolves(hessian, normals(random, size), [...rows, ...box]);
  }, { runs: 300 });
});

Deno.test("solveQp solves a large program, of which it prices a few rows at a time", async () => {
  await forSeeds((random) => {
    const size = 110;
    const draw = () => normals(random, size);
    const box = listOf(size, (k) => boundRows(size, k, -1, 1)).flat();
    const rows = rowsThrough(listOf(size, () => 0), 30, draw, random);
    assertSolves(positiveDefinite(random, size), draw().map((g) => 100 * g), [...rows, ...box]);
  }, { runs: 2 });
});

Deno.test("solveQp takes a short normal to end in zeros", () => {
  assertClose(solveQp(identity(3), [-4, -2, -1], [{ normal: [1, 1], limit: 2 }]).point, [2, 0, 1]);
});

Deno.test("solveQp excuses a conflict of rounding size, and no larger one", () => {
  assertClose(solveQp([[1]], [0], boundRows(1, 0, 1 + 1e-12, 1)).point, 1);
  assertEquals(solveQp([[1]], [0], boundRows(1, 0, 1 + 1e-6, 1)), undefined);
});

Deno.test("solveQp gives nothing for an impossible row, a saddle or a NaN gradient", () => {
  assertEquals(solveQp([[1]], [0], [{ normal: [0], limit: -1 }]), undefined);
  assertEquals(solveQp([[1, 0], [0, -1]], [0, 0], []), undefined);
  assertEquals(solveQp([[1]], [NaN], []), undefined);
});

Deno.test("boundRows holds one variable between its ends", () => {
  const rows = boundRows(2, 1, -2, 3);
  assertClose(solveQp(identity(2), [9, 9], rows).point, [-9, -2]);
  assertClose(solveQp(identity(2), [-9, -9], rows).point, [9, 3]);
});
