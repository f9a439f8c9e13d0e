import { solveComplementarity } from "../../lib/numerics/complementarity.ts";
import { solveQp } from "../../lib/numerics/quadratic_program.ts";
import { assert, assertEquals } from "../deps.ts";
import {
  assertClose,
  forSeeds,
  identity,
  inner,
  listOf,
  normals,
  positiveDefinite,
  quadratic,
} from "./support.ts";

/** The search pauses now and then, and asks for nothing. */
function solved(program) {
  const task = solveComplementarity(program);
  for (let step = task.next();; step = task.next()) if (step.done) return step.value;
}

/** The least value over all 2^n ways to settle the pairs. Pair k is of variable k and row k. */
function enumerated({ hessian, gradient, rows }) {
  return Math.min(...listOf(2 ** rows.length, (bits) => {
    const piece = rows.flatMap((row, k) => {
      const tight = (bits >> k & 1) === 1;
      const normal = gradient.map((_, j) => j === k ? -1 : 0);
      return [{ ...row, equality: tight }, { normal, limit: 0, equality: !tight }];
    });
    return solveQp(hessian, gradient, piece)?.value ?? Infinity;
  }));
}

/** The nearest point to `target` on the two half-axes of the plane. */
function nearestOnAxes(target, tight, moreRows = []) {
  return solved({
    hessian: identity(2),
    gradient: target.map((value) => -value),
    rows: [{ normal: [0, -1], limit: 0 }, ...moreRows],
    pairs: [{ variable: 0, row: 0, tight }],
  });
}

Deno.test("solveComplementarity finds the better piece from either first guess", () => {
  for (const tight of [true, false]) {
    assertClose(nearestOnAxes([2, 1], tight).point, [2, 0]);
    assertClose(nearestOnAxes([1, 2], tight).point, [0, 2]);
  }
});

Deno.test("solveComplementarity gives nothing when no piece is feasible", () => {
  const offBothAxes = [{ normal: [-1, 0], limit: -1 }, { normal: [0, -1], limit: -1 }];
  assertEquals(nearestOnAxes([2, 2], true, offBothAxes), undefined);
});

Deno.test("solveComplementarity agrees with trying every piece", async () => {
  await forSeeds((random, count) => {
    const size = count + 2;
    const [hessian, gradient] = [positiveDefinite(random, size), normals(random, size)];
    const rows = listOf(count, () => ({ normal: normals(random, size), limit: random.normal() }));
    const pairs = listOf(count, (k) => ({ variable: k, row: k, tight: random.below(2) === 0 }));
    const program = { hessian, gradient, rows, pairs };
    const [solution, least] = [solved(program), enumerated(program)];
    if (least === Infinity) return assertEquals(solution, undefined);
    const { point, value } = solution;
    assertClose([value, value], [least, quadratic(hessian, gradient)(point)], 1e-4);
    rows.forEach(({ normal, limit }, k) => {
      assert(Math.abs(Math.min(point[k], limit - inner(normal, point))) < 1e-8, `pair ${k}`);
    });
  }, { least: 0, most: 5, runs: 100 });
});

Deno.test("solveComplementarity still crosses to a neighbour when too large to branch", () => {
  const size = 160;
  const padded = (...head) => listOf(size, (j) => head[j] ?? 0);
  const { point } = solved({
    hessian: identity(size),
    gradient: padded(1, -2),
    rows: [{ normal: padded(0, -1), limit: 0 }],
    pairs: [{ variable: 0, row: 0, tight: true }],
  });
  assertClose(point, padded(0, 2));
});
