import { bowlBottom } from "../../lib/numerics/trend.ts";
import { assertEquals } from "../deps.ts";
import { assertClose, forSeeds, innerPoint, listOf } from "./support.ts";

const bottomOf = (points, height) => bowlBottom(points, points.map(height));
const GRID = [0.2, 0.5, 0.9].flatMap((a) => [0.1, 0.4, 0.8].map((b) => [a, b]));

Deno.test("bowlBottom finds the bottom of a bowl with a curvature for each axis", async () => {
  await forSeeds((random, size) => {
    const centre = innerPoint(random, size);
    const height = (u) => u.reduce((sum, v, k) => sum + (k + 1) * (v - centre[k]) ** 2, 7);
    const points = listOf(6 * size + 6, () => innerPoint(random, size));
    assertClose(bottomOf(points, height), centre, 5e-3);
  });
});

Deno.test("bowlBottom fits a round bowl to few points", () => {
  const points = [[0.5, 0.5], [0.1, 0.5], [0.9, 0.4], [0.5, 0.9]];
  assertClose(bottomOf(points, ([a, b]) => (a - 0.3) ** 2 + (b - 0.6) ** 2), [0.3, 0.6], 1e-3);
});

Deno.test("bowlBottom stays within twice the points' spread, and at the first point along a dome", () => {
  assertClose(bottomOf(GRID, ([a, b]) => (a - 3) ** 2 - (b - 0.5) ** 2), [1.6, 0.1]);
});

Deno.test("bowlBottom stays at the first point along an axis that hardly varies", () => {
  const points = GRID.map(([a, b]) => [a, 0.5 + b / 1000]);
  assertClose(bottomOf(points, ([a, b]) => (a - 0.3) ** 2 + b ** 2), [0.3, 0.5001], 1e-3);
});

Deno.test("bowlBottom gives nothing for points that are too few or all alike", () => {
  assertEquals(bowlBottom([[0, 0], [1, 0], [0, 1]], [1, 2, 3]), undefined);
  assertEquals(bowlBottom(Array(5).fill([0.5]), [1, 2, 3, 4, 5]), undefined);
});
