import { Population } from "../../lib/de/population.ts";
import { isNoWorse } from "../../lib/de/selection.ts";
import { assertEquals } from "../deps.ts";

Deno.test("isNoWorse follows Deb's rules", () => {
  for (
    const [rule, better, worse] of [
      ["feasible beats infeasible", [9, 0], [1, 1e-300]],
      ["the lower value, if both are feasible", [1, 0], [2, 0]],
      ["the lower violation, if neither is", [9, 1], [1, 2]],
      ["anything beats a failure", [9, 1e150], [Infinity, Infinity]],
    ]
  ) {
    assertEquals(
      [isNoWorse(...better, ...worse), isNoWorse(...worse, ...better)],
      [true, false],
      rule,
    );
    assertEquals(isNoWorse(...worse, ...worse), true, "a tie goes to the first");
  }
});

function scored(points, values, violations) {
  const population = new Population(points.length, 1);
  points.forEach((value, i) => population.points[i][0] = value);
  population.values.set(values);
  population.violations.set(violations);
  return population;
}

Deno.test("Population.best is the first of the best feasible members", () => {
  assertEquals(scored([0, 1, 2, 3], [0, 5, 3, 3], [1, 0, 0, 0]).best(), 2);
});

Deno.test("Population.challenge keeps the trial on a win or a tie (lines 22 to 25)", () => {
  const parents = scored([1, 2, 3], [5, 5, 5], [0, 0, 0]);
  const trials = scored([10, 20, 30], [4, 5, 0], [0, 0, 1]);
  assertEquals([0, 1, 2].map((i) => parents.challenge(trials, i)), [true, true, false]);
  assertEquals([parents.points.flat(), [...parents.values]], [[10, 20, 3], [4, 5, 5]]);
});
