// The rules by which the benchmarks count, on made-up runs.
import { targetRows } from "./benchmarks/applications_tables.ts";
import { seedsOf } from "./benchmarks/comparison.ts";
import { SavedRuns } from "./benchmarks/saved_runs.ts";
import { assertEquals, assertThrows } from "./deps.ts";
import { tempFolder } from "./experiment/support.ts";

Deno.test("targetRows() holds each budget against COBYQA's, in the leader's sense", () => {
  const runs = (value, more) => [{ value, ...more }];
  const outcomes = {
    problem: { leader: { sense: "max", bounds: [[0, 1]] }, bestKnown: { value: 100 } },
    // 2% short after 10 (n + 1) solves, and exact after 30 (n + 1).
    peers: { COBYQA: [{ records: [[1, 50], [20, 98], [21, 100]] }] },
    default: { 10: runs(97.1), 30: runs(99.95) },
    costly: { 5: runs(96.9), 10: runs(100), 15: runs(99.8), 30: runs(100) },
    unlimited: [
      ...runs(99.6, { stop: "converged", solves: 100 }),
      ...runs(99.4, { stop: "converged", solves: 402 }),
      ...runs(100, { stop: "aborted", solves: 900 }),
    ],
  };
  assertEquals(targetRows([outcomes]).map(([, measured, , verdict]) => [measured, verdict]), [
    ["2 of 2 (100.0%)", "met"],
    ["0 of 2 (0.0%)", "MISSED"],
    ["1 of 3 (33.3%)", "MISSED"],
    ["201", "MISSED"],
  ]);
});

Deno.test("seedsOf() reads lists and ranges", () => {
  assertEquals(seedsOf("7,1-3,2"), [7, 1, 2, 3]);
  for (const text of ["5-1", "a", "1.5", "1-99999"]) {
    assertThrows(() => seedsOf(text), RangeError, "--seeds must");
  }
});

Deno.test("SavedRuns reuses a run under the same key only, and names a damaged line", async () => {
  using folder = tempFolder();
  await new SavedRuns(folder.file).get({ seed: 1 }, () => "first");
  const reopened = new SavedRuns(folder.file);
  assertEquals(await reopened.get({ seed: 1 }, () => "again"), "first");
  assertEquals(await reopened.get({ seed: 2 }, () => "second"), "second");
  Deno.writeTextFileSync(folder.file, '{"key":', { append: true });
  assertThrows(() => new SavedRuns(folder.file), Error, "line 3 is no saved run");
});
