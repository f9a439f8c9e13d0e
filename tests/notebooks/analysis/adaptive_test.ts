import { PARTS } from "../../../lib/search/parts.ts";
import { WorkerPool } from "../../../lib/experiment/worker_pool.ts";
import { median } from "../../../lib/experiment/statistics.ts";
import { readRecords } from "../../../lib/experiment/store.ts";
import { METHOD_VERSIONS } from "../../../lib/method_versions.ts";
import {
  ablationTable,
  peersTable,
  TARGET_PROBLEMS,
  targetsTable,
} from "../../../notebooks/analysis/adaptive.ts";
import { assert, assertEquals } from "../../deps.ts";
import { fakeRecord, RESULTS } from "../../experiment/support.ts";

const options = { method: "adaptive" };
const runsOfP1 = (count, changes) =>
  Array.from({ length: count }, () => fakeRecord({ options, ...changes }));
const ablation = JSON.parse(Deno.readTextFileSync(`${RESULTS}/ablation.json`));

Deno.test("targetsTable() names a problem that misses by its count, its cost or a false answer", () => {
  const verdict = (records) => targetsTable(records).rows[0].at(-1);
  assertEquals(verdict([...runsOfP1(29), ...runsOfP1(1, { value: 101 })]), "met");
  assertEquals(verdict([...runsOfP1(28), ...runsOfP1(2, { value: 101 })]), "missed on P1");
  assertEquals(verdict(runsOfP1(30, { cost: 3000 })), "missed on P1");
  assertEquals(verdict([...runsOfP1(29), ...runsOfP1(1, { gap: 0.01 })]), "missed on P1");
});

Deno.test("the recorded runs of the adaptive method meet every target", async () => {
  const records = [...(await readRecords(`${RESULTS}/adaptive.jsonl`)).values()]
    .filter((run) => TARGET_PROBLEMS.includes(run.problem));
  assertEquals(records.length, 30 * TARGET_PROBLEMS.length);
  assertEquals(new Set(targetsTable(records).rows.map((row) => row.at(-1))), new Set(["met"]));
});

Deno.test("peersTable() says where a peer is cheaper", () => {
  const records = [["TP1", 1000], ["TP3", 1000]].map(([problem, cost]) =>
    fakeRecord({ options, problem, cost })
  );
  const row = peersTable(records).rows.find(([solver]) => solver === "BLEAQ");
  assertEquals(row.slice(3, 5), ["0.92 to 1.6", "TP3"]);
});

Deno.test("ablationTable() gives the mean cost and the problem that suffers most", () => {
  const cell = (without, problem, solved, follower) => ({
    without,
    problem,
    solved,
    false: 0,
    leader: 0,
    follower,
  });
  const cells = [
    cell(null, "A", 2, 10),
    cell(null, "B", 2, 10),
    cell("hops", "A", 2, 80),
    cell("hops", "B", 1, 5),
  ];
  const { rows } = ablationTable({ version: 1, seeds: [1, 2], budget: 100, cells });
  assertEquals(rows, [["nothing", 4, 0, 1, null], ["hops", 3, 0, 2, "B: 1 of 2 solved"]]);
});

Deno.test("the recorded ablation has every part, and repeats", async () => {
  const advice = "run deno task bench:ablation";
  assertEquals(ablation.version, METHOD_VERSIONS.adaptive, advice);
  assertEquals([...new Set(ablation.cells.map((cell) => cell.without))], [null, ...PARTS], advice);
  const pool = new WorkerPool(import.meta.resolve("../../benchmarks/ablation_worker.ts"), 1);
  try {
    const cells = ablation.cells.filter((cell) => cell.problem === "P3");
    assert(new Set(cells.map((cell) => cell.follower)).size > 3);
    for (const { without, problem, follower } of cells) {
      const job = (seed) => ({
        problem,
        seed,
        without: without ?? undefined,
        budget: ablation.budget,
      });
      const runs = await Promise.all(ablation.seeds.map((seed) => pool.run(job(seed))));
      assertEquals(median(runs.map((run) => run.follower.evaluations)), follower, advice);
    }
  } finally {
    pool.close();
  }
});
