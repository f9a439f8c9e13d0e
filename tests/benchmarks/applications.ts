// `deno task bench:applications`: the best value for a number of follower solves, beside SciPy's.
import { parseArguments } from "../../lib/cli/arguments.ts";
import { print, runCommand } from "../../lib/cli/command.ts";
import { WorkerPool } from "../../lib/experiment/worker_pool.ts";
import { composedValue } from "../../problems/applications/application.ts";
import { APPLICATIONS, loadApplication, type SuiteApplication } from "../../problems/mod.ts";
import { PEER_METHODS, type PeerRun } from "./applications_peers.ts";
import {
  BUDGETS,
  budgetsTable,
  COMPARED_BUDGETS,
  COST,
  type Outcomes,
  remarks,
  targetRows,
  unitOf,
  unlimitedTable,
} from "./applications_tables.ts";
import type { ApplicationJob, OwnRun } from "./applications_worker.ts";
import { chosen, SHARED_VALUES, sharedHelp, sharedSettings, targetsTable } from "./comparison.ts";
import { sourceDigest } from "./saved_runs.ts";

const SEEDS = "101-103";
const PARTS = ["peers", "default", "costly", "unlimited"] as const;
const HELP = `Usage: deno task bench:applications [options]

  --traffic FOLDER  The Sioux Falls files. Without it, that problem is left out
  --problems LIST   Of ${APPLICATIONS.join(", ")}
  --parts LIST      Of ${PARTS.join(", ")} (all). COBYQA also runs for default and costly
  --errors          Print errors in percent, in place of values
${sharedHelp(SEEDS)}

The peers need python3 with SciPy 1.14 or later.`;

/** Runs all at once, and gives each list under its key. */
async function byKey<Key extends string | number, Run>(
  keys: readonly Key[],
  run: (key: Key) => Promise<Run[]>,
): Promise<Record<Key, Run[]>> {
  return Object.fromEntries(await Promise.all(keys.map(async (key) => [key, await run(key)])));
}

await runCommand("bench:applications", async () => {
  const args = parseArguments(Deno.args, {
    values: [...SHARED_VALUES, "traffic", "parts"],
    switches: ["markdown", "errors"],
  });
  if (args.switches.help) return print(HELP);
  const { traffic: folder, problems: listed } = args.values;
  const parts = chosen("--parts", args.values.parts, PARTS);
  let names = chosen("--problems", listed, APPLICATIONS);
  if (!folder && names.includes("sioux-falls")) {
    if (listed) throw new TypeError("sioux-falls needs --traffic FOLDER");
    console.error("Sioux Falls is left out, as there is no --traffic FOLDER.");
    names = names.filter((name) => name !== "sioux-falls");
  }
  const problems = await Promise.all(names.map((name) => loadApplication(name, { folder })));
  const { seeds, cap, workers, saved, show } = sharedSettings(args, SEEDS);
  const source = await sourceDigest();
  const worker = import.meta.resolve("./applications_worker.ts");
  const pool = new WorkerPool<ApplicationJob, unknown>(worker, workers);

  async function measure(problem: SuiteApplication): Promise<Outcomes> {
    const runs = <Run>(job: Partial<ApplicationJob>, version: object) =>
      Promise.all(seeds.map((seed) => {
        const task = { problem: problem.name, seed, ...job };
        return saved.get(
          { ...task, ...version },
          () => pool.run({ ...task, folder }) as Promise<Run>,
        );
      }));
    const unit = unitOf(problem);
    const own = (budgets: number[], cost?: number) =>
      byKey(budgets, (budget) => runs<OwnRun>({ budget: budget * unit, cost, cap }, { source }));
    // A peer's run holds for as long as the problem does.
    const centre = problem.leader.bounds.map(([low, high]) => (low + high) / 2);
    const atCentre = composedValue(problem, centre).toPrecision(8);
    const methods = PEER_METHODS.filter((method) =>
      parts.includes("peers") || (method === "COBYQA" && parts[0] !== "unlimited")
    );
    const halves = COMPARED_BUDGETS.map((budget) => budget / 2);
    const [peers, plain, costly, unlimited] = await Promise.all([
      byKey(
        methods,
        (peer) => runs<PeerRun>({ peer, budget: BUDGETS.at(-1)! * unit }, { atCentre }),
      ),
      parts.includes("default") ? own(BUDGETS) : undefined,
      parts.includes("costly") ? own([...BUDGETS, ...halves], COST) : undefined,
      parts.includes("unlimited") ? runs<OwnRun>({ cap }, { source }) : undefined,
    ]);
    return { problem, peers, default: plain, costly, unlimited };
  }

  const all = await Promise.all(problems.map(measure)).finally(() => pool.close());
  if (parts[0] !== "unlimited") show(budgetsTable(all, args.switches.errors));
  show(unlimitedTable(all));
  show(targetsTable(targetRows(all)));
  const versions = new Set(all.flatMap(({ peers }) => peers.COBYQA ?? []).map((run) => run.scipy));
  print([`Seeds ${seeds.join(", ")}`, ...versions].join("; SciPy "));
  all.flatMap(remarks).forEach((remark) => print(remark));
});
