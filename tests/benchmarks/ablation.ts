// Runs the adaptive method without each of its parts in turn, and records the outcome for the
// notebook. With names of parts as arguments it runs only those, and records nothing.
import { checkChoice } from "../../lib/input/check.ts";

import { median } from "../../lib/experiment/statistics.ts";
import { WorkerPool } from "../../lib/experiment/worker_pool.ts";
import { METHOD_VERSIONS } from "../../lib/method_versions.ts";
import { type Ablation, ablationTable } from "../../notebooks/analysis/ablation_table.ts";
import { toText } from "../../lib/report/table.ts";
import type { AblationJob, AblationRun } from "./ablation_worker.ts";
import { WITHOUT } from "./ablation_parts.ts";
import { RUGGED } from "./rugged.ts";

const FILE = new URL("../../notebooks/results/ablation.json", import.meta.url);
const BUDGET = 100_000;
const SEEDS = [1, 2, 3];
const rugged = (level: string) => Object.keys(RUGGED).filter((name) => name.endsWith(level));
const FAMILIES = {
  "small": ["P3", "P11", "P15", "TP8", "QUADRATIC-5"],
  "SMD": ["SMD1", "SMD4", "SMD6"],
  "hard SMD": ["SMD7", "SMD11"],
  "rugged leader": rugged("leader"),
  "rugged follower": rugged("follower"),
  "nonconvex": [3, 8, 14, 15, 16, 19, 23, 24, 25, 26].map((k) => `NONCONVEX-${k}`),
  "pessimistic": ["PESSIMISTIC-3", "PESSIMISTIC-7"],
  "integer": ["INTEGER-4", "INTEGER-7"],
  "rounded": ["P1-rounded", "P10-rounded", "SMD2-rounded"],
  "noisy": ["P1 noisy", "QUADRATIC-5 noisy"],
  "widened": ["NONCONVEX-11 widened", "NONCONVEX-22 widened", "P11 widened"],
  "units": ["QUADRATIC-5 units", "QUADRATIC-9 units", "P11 units"],
  "applications": ["bidding-3", "bidding-4"],
  "discrete": ["features-20"],
  "applications in small units": ["worst-case-10 units"],
};

const PARTS = Object.keys(WITHOUT);
const asked = Deno.args.map((name) => checkChoice("a part", name, PARTS));
const variants: (string | undefined)[] = [undefined, ...asked.length > 0 ? asked : PARTS];
const pool = new WorkerPool<AblationJob, AblationRun>(import.meta.resolve("./ablation_worker.ts"));

async function cell(
  without: string | undefined,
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
    solved: runs.filter((run) => run.solved).length,
    false: runs.filter((run) => run.false).length,
    leader: median(runs.map((run) => run.leader)),
    follower: median(runs.map((run) => run.follower)),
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
