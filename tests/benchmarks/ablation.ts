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
const BUDGET = 100_000;
const SEEDS = [1, 2, 3, 4];
const FAMILIES = {
  "small": ["P3", "P11", "P15", "TP8", "LINEAR-3", "QUADRATIC-5"],
  "SMD": ["SMD1", "SMD3", "SMD4", "SMD6"],
  "hard SMD": ["SMD7", "SMD8", "SMD9", "SMD11", "SMD12"],
  "twisted": ["SMD4-twisted", "SMD7-twisted"],
  "rescaled": ["P1-rescaled", "P7-rescaled", "P11-rescaled", "SMD2-rescaled"],
  "rounded": ["P1-rounded", "P10-rounded", "SMD2-rounded"],
  "pessimistic": ["PESSIMISTIC-3", "PESSIMISTIC-7"],
  "integer": ["INTEGER-4", "INTEGER-5", "INTEGER-7"],
  "nonconvex": [3, 8, 10, 11, 14, 16, 19, 23, 24, 25, 26].map((k) => `NONCONVEX-${k}`),
};

const asked = Deno.args.map((name) => checkChoice("a part", name, PARTS));
const variants: (Part | undefined)[] = [undefined, ...asked.length > 0 ? asked : PARTS];
const pool = new WorkerPool<AblationJob, RunRecord>(import.meta.resolve("./ablation_worker.ts"));

async function cell(
  without: Part | undefined,
  family: string,
  problem: string,
): Promise<Ablation["cells"][number]> {
  const runs = await Promise.all(
    SEEDS.map((seed) => pool.run({ problem, seed, without, budget: BUDGET })),
  );
  return {
    without: without ?? null,
    family,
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
  const row = Object.entries(FAMILIES).flatMap(([family, problems]) =>
    problems.map((problem) => cell(without, family, problem))
  );
  cells.push(...await Promise.all(row));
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
