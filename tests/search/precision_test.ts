import { Precision } from "../../lib/search/space/precision.ts";
import { assert, assertEquals } from "../deps.ts";

const rows = (miss) => ({ constraints: [miss], equalities: [] });

Deno.test("Precision lets no slope or noise widen what is feasible", () => {
  const precision = new Precision(1e-6);
  precision.setRowSlopes([1e30]);
  assertEquals([0.9e-7, 2e-7].map((miss) => precision.holds(rows(miss))), [true, false]);
  precision.setNoise([0, 5], 1);
  for (const test of ["holds", "isFeasible"]) {
    assertEquals([1e-6, 1.1e-6].map((miss) => precision[test](rows(miss))), [true, false]);
  }
});

Deno.test("Precision is stricter than the tolerance with a row in small units", () => {
  const precision = new Precision(1e-6);
  precision.setRowSlopes([1e-6]);
  assert(precision.isFeasible(rows(1e-8)) && !precision.holds(rows(1e-8)));
});

Deno.test("Precision.tie() does not grow with the variation past 1e-7", () => {
  const tie = (variation) => new Precision(0).tie({ sample: { value: 0 }, variation });
  assertEquals([tie(1), tie(1e30)], [1e-9, 1e-7]);
});
