// The runs in notebooks/results are what today's code gives.
import { runJob } from "../../lib/experiment/job.ts";
import { planPaper, summarise } from "../../lib/experiment/mod.ts";
import { runKey } from "../../lib/experiment/spec.ts";
import { readRecords } from "../../lib/experiment/store.ts";
import { VERIFY_VERSION } from "../../lib/method_versions.ts";
import { filesIn } from "../../notebooks/tools/recorded_runs.ts";
import { assert, assertAlmostEquals, assertEquals } from "../deps.ts";
import { recorded, RESULTS, withoutTime } from "./support.ts";

const ADVICE =
  "raise the version in lib/method_versions.ts if need be, and run deno task notebooks";

for (const file of filesIn(RESULTS, ".jsonl")) {
  const name = file.split(/[\\/]/).at(-1);
  const records = [...(await readRecords(file)).values()];

  Deno.test(`${name} holds only runs of today's versions`, async () => {
    for (const record of records) {
      assertEquals(
        [await runKey(record), VERIFY_VERSION],
        [record.key, record.check.version],
        ADVICE,
      );
    }
  });

  Deno.test(`${name} repeats: the cheapest run of each problem`, async () => {
    const byCost = records.toSorted((a, b) => b.follower.evaluations - a.follower.evaluations);
    for (const record of new Map(byCost.map((record) => [record.problem, record])).values()) {
      const { problem, options, seed } = record;
      const again = await runJob({ spec: { problem, options, seed }, history: !!record.history });
      assertEquals(withoutTime({ ...again, check: record.check }), withoutTime(record), ADVICE);
      // Two searches that end at one optimum still differ in the last digits.
      const { gap } = record.check;
      assertAlmostEquals(again.check.gap, gap, 1e-9, ADVICE);
    }
  });
}

Deno.test("at 30 runs the paper's method finds the optima, at the paper's cost", async () => {
  const rows = summarise(await recorded(planPaper({ variants: ["target-to-rand"] })));
  for (const { problem, beta, runs, errorMedian } of rows) {
    assertEquals(runs, 30);
    if (beta > 0 || problem === "SMD6") continue;
    assert(errorMedian <= (problem.startsWith("SMD") ? 1e-3 : 5e-3), `${problem}: ${errorMedian}`);
  }
  const smd1 = (beta) => rows.find((row) => row.problem === "SMD1" && row.beta === beta);
  assertAlmostEquals(smd1(0).ulfeMedian, 2850, 0.15 * 2850);
  assertAlmostEquals(smd1(0.8).llSavingsPercent, 77, 5);
});
