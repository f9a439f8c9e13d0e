// `deno task bench:applications`: the best value for a number of follower solves, beside other libraries'.
import { parseArguments } from "../../lib/cli/arguments.ts";
import { print, runCommand } from "../../lib/cli/command.ts";
import { WorkerPool } from "../../lib/experiment/worker_pool.ts";
import { composedValue } from "../../problems/applications/application.ts";
import {
  APPLICATIONS,
  DISCRETE_APPLICATIONS,
  loadApplication,
  type SuiteApplication,
} from "../../problems/mod.ts";
import type { PeerRun } from "./applications_peers.ts";
import { STUDIES, type Study } from "./applications_studies.ts";
import {
  type Outcome,
  remarks,
  studyTable,
  studyTargets,
  unlimitedTable,
  unlimitedTargets,
} from "./applications_tables.ts";
import type { ApplicationJob, OwnRun } from "./applications_worker.ts";
import {
  chosen,
  SHARED_VALUES,
  sharedHelp,
  sharedSettings,
  type TargetRow,
  targetsTable,
} from "./comparison.ts";
import { sourceDigest } from "./saved_runs.ts";

const SEEDS = "101-105";
const PARTS = [...Object.keys(STUDIES), "unlimited"];
const NAMES = [...APPLICATIONS, ...DISCRETE_APPLICATIONS];
const HELP = `Usage: deno task bench:applications [options]

  --traffic FOLDER  The Sioux Falls files. Without it, that problem is left out
  --problems LIST   Of ${NAMES.join(", ")}
  --parts LIST      Of ${PARTS.join(", ")} (all)
${sharedHelp(SEEDS)}

The peers need python3 with SciPy 1.14 or later, and: cma for batch and noise, Py-BOBYQA for noise,
Optuna for discrete and gaussian, and PyTorch for gaussian.`;

await runCommand("bench:applications", async () => {
  const args = parseArguments(Deno.args, {
    values: [...SHARED_VALUES, "traffic", "parts"],
    switches: ["markdown"],
  });
  if (args.switches.help) return print(HELP);
  const { traffic: folder, problems: listed } = args.values;
  const parts = chosen("--parts", args.values.parts, PARTS);
  let names = chosen("--problems", listed, NAMES);
  if (!folder && names.includes("sioux-falls")) {
    if (listed) throw new TypeError("sioux-falls needs --traffic FOLDER");
    console.error("Sioux Falls is left out, as there is no --traffic FOLDER.");
    names = names.filter((name) => name !== "sioux-falls");
  }
  const problems = await Promise.all(names.map((name) => loadApplication(name, { folder })));
  const { seeds, cap, workers, saved, show } = sharedSettings(args, SEEDS);
  const source = await sourceDigest();
  const pool = new WorkerPool<ApplicationJob, unknown>(
    import.meta.resolve("./applications_worker.ts"),
    workers,
  );
  const notes = new Set<string>();

  const runs = <Run>({ name }: SuiteApplication, job: Partial<ApplicationJob>, version: object) =>
    Promise.all(seeds.map((seed) => {
      const task = { problem: name, seed, ...job };
      return saved.get(
        { ...task, ...version },
        () => pool.run({ ...task, folder }) as Promise<Run>,
      );
    }));

  async function ownRuns(
    problem: SuiteApplication,
    job: Partial<ApplicationJob>,
  ): Promise<OwnRun[]> {
    const own = await runs<OwnRun>(problem, { ...job, cap }, { source });
    for (const remark of remarks(problem, own)) notes.add(remark);
    return own;
  }

  function outcomesOf(
    { rivals, comparisons }: Study,
    problem: SuiteApplication,
  ): Promise<Outcome>[] {
    // A peer's run holds for as long as the problem does.
    const atLow = composedValue(problem, problem.leader.bounds.map(([low]) => low)).toPrecision(8);
    return comparisons(problem).map(async (comparison) => {
      const [own, peers] = await Promise.all([
        ownRuns(problem, comparison.own),
        Promise.all(
          rivals.map((peer) => runs<PeerRun>(problem, { ...comparison.peers, peer }, { atLow })),
        ),
      ]);
      for (const [{ version }] of peers) notes.add(version);
      return { problem, comparison, own, peers };
    });
  }

  const targets: TargetRow[] = [];
  const among = (list: readonly string[]) => problems.filter(({ name }) => list.includes(name));
  try {
    for (const [name, study] of Object.entries<Study>(STUDIES)) {
      if (!parts.includes(name) || among(study.problems).length === 0) continue;
      const outcomes = await Promise.all(
        among(study.problems).flatMap((problem) => outcomesOf(study, problem)),
      );
      show(studyTable(study, outcomes));
      targets.push(...studyTargets(name, study, outcomes));
    }
    if (parts.includes("unlimited") && among(APPLICATIONS).length > 0) {
      const all = await Promise.all(
        among(APPLICATIONS).map(async (problem) => ({
          problem,
          unlimited: await ownRuns(problem, {}),
        })),
      );
      show(unlimitedTable(all));
      targets.push(...unlimitedTargets(all));
    }
  } finally {
    pool.close();
  }
  show(targetsTable(targets));
  print([`Seeds ${seeds.join(", ")}`, ...notes].join("\n"));
});
