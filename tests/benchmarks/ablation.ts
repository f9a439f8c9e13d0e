// Runs the adaptive method without each of its parts in turn, and records the outcome for the
// notebook. With names of parts as arguments it runs only those, and records nothing.
import { type Part, PARTS } from "../../lib/search/parts.ts";
import { checkChoice } from "../../lib/check.ts";
import { judge, type RunRecord } from "../../lib/experiment/mod.ts";
import { median } from "../../lib/experiment/statistics.ts";
import { WorkerPool } from "../../lib/experiment/worker_pool.ts";
import { METHOD_VERSIONS } from "../../lib/method_versions.ts";
import { type Ablation, ablationTable } from "../../notebooks/analysis/ablation_table.ts";
import { toText } from "../../lib/report/table.ts";
import type { AblationJob } from "./ablation_worker.ts";

const FILE = new URL("../../notebooks/results/ablation.json", import.meta.url);
const BUDGET = 300_000;
const SEEDS = [1, 2, 3, 4, 5, 6];
// deno-fmt-ignore
const PROBLEMS = [
  "SMD1", "SMD2", "SMD3", "SMD4", "SMD6", "SMD7", "SMD8", "SMD9", "SMD11", "SMD12", "SMD4-40",
  "SMD4-20-twisted", "SMD2-rounded", "P3", "P11", "P15", "TP8", "PESSIMISTIC-3", "INTEGER-4",
  "NONCONVEX-3", "NONCONVEX-8", "NONCONVEX-10", "NONCONVEX-14", "NONCONVEX-16", "NONCONVEX-23",
  "NONCONVEX-24", "NONCONVEX-25", "NONCONVEX-26",
];

const asked = Deno.args.map((name) => checkChoice("a part", name, PARTS));
const variants: (Part | undefined)[] = [undefined, ...asked.length > 0 ? asked : PARTS];
const pool = new WorkerPool<AblationJob, RunRecord>(import.meta.resolve("./ablation_worker.ts"));

async function cell(
  without: Part | undefined,
  problem: string,
): Promise<Ablation["cells"][number]> {
  const runs = await Promise.all(
    SEEDS.map((seed) => pool.run({ problem, seed, without, budget: BUDGET })),
  );
  return {
    without: without ?? null,
    problem,
    solved: runs.filter((run) => judge(run).solved).length,
    false: runs.filter((run) => judge(run).false).length,
    leader: median(runs.map((run) => run.leader.evaluations)),
    follower: median(runs.map((run) => run.follower.evaluations)),
  };
}

const cells: Ablation["cells"] = [];
for (const without of variants) {
  console.error(`Without ${without ?? "nothing"}`);
  cells.push(...await Promise.all(PROBLEMS.map((problem) => cell(without, problem))));
}
pool.close();

const ablation: Ablation = {
  version: METHOD_VERSIONS.adaptive,
  seeds: SEEDS,
  budget: BUDGET,
  cells,
};
console.log(toText(ablationTable(ablation)));
if (asked.length === 0) {
  await Deno.writeTextFile(
    FILE,
    JSON.stringify(ablation).replaceAll('{"without"', '\n{"without"') + "\n",
  );
}
