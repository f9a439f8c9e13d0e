import {
  addTo,
  axis,
  distance,
  dot,
  filled,
  maxNorm,
  median,
  minus,
  norm,
  plus,
  scaled,
} from "../../lib/numerics/vector.ts";
import { assertEquals } from "../deps.ts";

Deno.test("plus, minus and scaled leave their arguments alone, and addTo works in place", () => {
  const [a, b] = [[1, 2], [10, -20]];
  assertEquals([plus(a, b), plus(a, b, 2), minus(a, b)], [[11, -18], [21, -38], [-9, 22]]);
  assertEquals(scaled(a, 3), [3, 6]);
  addTo(a, b, 0.5);
  assertEquals([a, b], [[6, -8], [10, -20]]);
});

Deno.test("norm is Euclidean, while maxNorm and distance take the largest coordinate", () => {
  assertEquals([dot([1, 2], [3, -4]), norm([3, -4])], [-5, 5]);
  assertEquals([maxNorm([3, -4]), maxNorm([]), distance([1, 1], [4, 5])], [4, 0, 4]);
});

Deno.test("filled and axis make vectors of the given length", () => {
  assertEquals([filled(2, 7), axis(3, 1), axis(2, 0, -5)], [[7, 7], [0, 1, 0], [-5, 0]]);
});

Deno.test("median is the upper middle in numeric order", () => {
  const values = [10, 9, 100, 2];
  assertEquals([median(values), median([3, 1, 2]), median([])], [10, 2, NaN]);
  assertEquals(values, [10, 9, 100, 2]);
});
