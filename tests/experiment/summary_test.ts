import { judge, summarise } from "../../lib/experiment/mod.ts";
import { median, quantile } from "../../lib/experiment/statistics.ts";
import { assertEquals, assertObjectMatch } from "../deps.ts";
import { fakeRecord } from "./support.ts";

Deno.test("quantile interpolates, and survives infinities", () => {
  assertEquals(quantile([30, 10, 2], 0.75), 20);
  assertEquals(median([1, 2, Infinity]), 2);
  assertEquals(median([1, Infinity]), Infinity);
  assertEquals(median([Infinity, Infinity]), Infinity);
});

Deno.test("judge draws the lines of solved and false", () => {
  for (
    const [changes, solved, isFalse] of [
      [{ value: 100.009 }, true, false],
      [{ value: 99.989 }, false, false],
      [{ violation: 9e-6 }, true, false],
      [{ violation: 2e-5 }, false, false],
      [{ gap: 2e-4 }, false, false],
      [{ gap: 2e-3 }, false, true],
      [{ gap: 2e-3, violation: 1 }, false, false],
    ]
  ) assertObjectMatch(judge(fakeRecord(changes)), { solved, false: isFalse });
});

Deno.test("summarise groups by settings, and counts savings against beta 0", () => {
  const repeated = fakeRecord({ beta: 0.5, value: 94, cost: 500, gap: 1 });
  const [half, none, alone] = summarise([
    repeated,
    fakeRecord({ cost: 800 }),
    repeated,
    fakeRecord({ beta: 0.5, cost: 100 }),
    fakeRecord({ beta: 0.5, cost: 300 }),
    fakeRecord({ cost: 1600 }),
    fakeRecord({ options: { method: "nested-de", beta: 0.5, k: 5 } }),
  ]);
  assertObjectMatch(half, { runs: 3, ulMedian: 100, ulMean: 98, solved: 2, false: 1, gapMax: 1 });
  assertEquals([half, none, alone].map((row) => row.llSavingsPercent), [75, null, null]);
});
