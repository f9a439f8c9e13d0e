import { WITHOUT } from "../../benchmarks/ablation_parts.ts";
import { median } from "../../../lib/experiment/statistics.ts";
import { readRecords } from "../../../lib/experiment/store.ts";
import { judge } from "../../../lib/experiment/verdict.ts";
import { WorkerPool } from "../../../lib/experiment/worker_pool.ts";
import { METHOD_VERSIONS } from "../../../lib/method_versions.ts";
import {
  ablationTable,
  peersTable,
  PROBLEMS,
  setsTable,
} from "../../../notebooks/analysis/adaptive.ts";
import { assert, assertEquals } from "../../deps.ts";
import { fakeRecord, RESULTS } from "../../experiment/support.ts";

const options = { method: "adaptive" };
const runsOfP1 = (count, changes) =>
  Array.from({ length: count }, () => fakeRecord({ options, ...changes }));
const ablation = JSON.parse(Deno.readTextFileSync(`${RESULTS}/ablation.json`));

Deno.test("setsTable() counts the runs that are solved and false", () => {
  const records = [...runsOfP1(7), ...runsOfP1(2, { value: 101 }), ...runsOfP1(1, { gap: 0.01 })];
  assertEquals(setsTable(records).rows[0].slice(0, 4), ["standard", "7 of 10", "7 of 10", 1]);
});

Deno.test("the recorded runs of the adaptive method are 99% solved, and none is false", async () => {
  const records = [...(await readRecords(`${RESULTS}/adaptive.jsonl`)).values()];
  assertEquals(new Set(records.map((run) => run.problem)), new Set(PROBLEMS));
  assertEquals(records.filter((run) => judge(run).false).map((run) => run.problem), []);
  assert(records.filter((run) => judge(run).solved).length >= 0.99 * records.length);
});

Deno.test("peersTable() says where a peer is cheaper", () => {
  const records = [["TP1", 1000], ["TP3", 1000]].map(([problem, cost]) =>
    fakeRecord({ options, problem, cost })
  );
  const row = peersTable(records).rows.find(([solver]) => solver === "BLEAQ");
  assertEquals(row.slice(3, 5), ["0.92 to 1.6", "TP3"]);
});

Deno.test("ablationTable() gives the mean cost and the families that suffer", () => {
  const cell = (without, family, solved, follower) => (
    { without, family, problem: family, solved, false: 0, leader: 0, follower }
  );
  const cells = [
    ...["A", "B", "C"].map((family) => cell(null, family, 2, 10)),
    ...[cell("hops", "A", 2, 160), cell("hops", "B", 1, 5), cell("hops", "C", 2, 10)],
  ];
  const { rows } = ablationTable({ version: 1, seeds: [1, 2], budget: 100, cells });
  assertEquals(rows, [["nothing", 6, 0, 1, ""], ["hops", 5, 0, 2, "A ×16.0, B −1"]]);
});

Deno.test("the recorded ablation has every part, and repeats", async () => {
  const advice = "run deno task bench:ablation";
  assertEquals(ablation.version, METHOD_VERSIONS.adaptive, advice);
  assertEquals([...new Set(ablation.cells.map((cell) => cell.without))], [
    null,
    ...Object.keys(WITHOUT),
  ], advice);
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
      assertEquals(median(runs.map((run) => run.follower)), follower, advice);
    }
  } finally {
    pool.close();
  }
});
