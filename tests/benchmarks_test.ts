// The rules by which the benchmarks count, on made-up runs.
import { studyTargets, unlimitedTargets } from "./benchmarks/applications_tables.ts";
import { seedsOf } from "./benchmarks/comparison.ts";
import { SavedRuns } from "./benchmarks/saved_runs.ts";
import { assertEquals, assertThrows } from "./deps.ts";
import { tempFolder } from "./experiment/support.ts";

const problem = { leader: { sense: "max", bounds: [[0, 1]] }, bestKnown: { value: 100 } };
const verdicts = (rows) => rows.map(([, measured, , verdict]) => [measured, verdict]);

Deno.test("studyTargets() holds each budget against the best peer's, in the leader's sense", () => {
  // The better peer is 2% short after 20 solves, and exact after 21.
  const peers = [[{ records: [[1, 50]] }], [{ records: [[1, 50], [20, 98], [21, 100]] }]];
  const outcome = (budget, value) => ({
    problem,
    comparison: { budget, own: {} },
    own: [{ value }],
    peers,
  });
  const met = [outcome(20, 98), outcome(60, 99.95)];
  const missed = [outcome(20, 97.9), outcome(60, 99.8)];
  assertEquals(verdicts([met, missed].flatMap((list) => studyTargets("", { target: 85 }, list))), [
    ["2 of 2 (100.0%)", "met"],
    ["0 of 2 (0.0%)", "MISSED"],
  ]);
});

Deno.test("studyTargets() counts idle workers, and a run without a standard error as a miss", () => {
  const own = [{ solves: 60, rounds: 5, surprise: 2.9 }, { solves: 60, rounds: 5 }];
  const outcome = { problem, comparison: { own: { batch: 16, noise: 0.1 } }, own, peers: [] };
  assertEquals(verdicts(studyTargets("", {}, [outcome])).slice(1), [["4", "MISSED"], [
    "1 of 2 (50.0%)",
    "MISSED",
  ]]);
});

Deno.test("unlimitedTargets() counts the runs that stop by themselves near the best", () => {
  const unlimited = [
    { value: 99.6, stop: "converged", solves: 100 },
    { value: 99.4, stop: "converged", solves: 402 },
    { value: 100, stop: "aborted", solves: 900 },
  ];
  assertEquals(verdicts(unlimitedTargets([{ problem, unlimited }])), [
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
