// `deno task bench:linear`: MibS's samples, enumerated problems, and time and memory by size.
import { parseArguments } from "../../lib/cli/arguments.ts";
import { print, runCommand } from "../../lib/cli/command.ts";
import { readProgram } from "../../lib/linear/files/read.ts";
import { solveLinearFile } from "../../lib/linear/mod.ts";
import { statedProblem } from "../../lib/linear/stated_problem.ts";
import { dot } from "../../lib/numerics/vector.ts";
import { type Table, toMarkdown, toText } from "../../lib/report/table.ts";
import { join } from "../../lib/std.ts";
import { solve } from "../../mod.ts";
import {
  atMost,
  chosen,
  count,
  seedsOf,
  shareAtLeast,
  type TargetRow,
  targetsTable,
} from "./comparison.ts";
import { DIALECTS } from "./linear_forms.ts";
import { enumeratedProblems, hasTie, isTruePair, production } from "./linear_instances.ts";
import { solveByKkt } from "./linear_kkt.ts";
import { pricing } from "./linear_pricing.ts";
import { inProcess, type MemoryReading, type SizedRun, STATED_BUDGET } from "./linear_process.ts";
import { published } from "./linear_public.ts";
import { isNear, isTrueByResolving, solveAsFiles } from "./linear_runs.ts";

const SEEDS = "101-105";
const KKT_SECONDS = 30;
const RANDOM = { count: 200, firstSeed: 5001 };
/** The leader's optimum in each of MibS's samples, where it is known. */
const OPTIMA: Record<string, number | null> = {
  moore90: -22,
  moore90WithName: -22,
  moore90WithNameSection: -22,
  moore90_2: 5,
  linderoth: -2,
  knapsack: 2,
  generalExample: -41,
  int0sum_i0_10: -170,
  milp_4_20_10_0110: -375,
  "K5010W01.KNP": 1401,
  "K5010W02.KNP": 1060,
  "K5020W01.KNP": 2379,
  milp_10_20_50_2310: null,
};
const SIZES = [
  { family: "knapsack", size: 5, form: "files" },
  { family: "knapsack", size: 50, form: "files" },
  { family: "production", size: 100, form: "files" },
  { family: "production", size: 1000, form: "files" },
  { family: "production", size: 100, form: "stated" },
  { family: "production", size: 1000, form: "stated" },
] as const;

const HELP = `Usage: deno task bench:linear [FOLDER] [options]

  FOLDER            MibS's sample files, which the part "samples" needs
  --parts LIST      Of samples, random, stated, sizes, memory, kkt, pricing and public (all)
  --public FOLDER   Instances with an optima.json. Without it, the part "public" is left out
  --seeds LIST      Such as 1-5 or 1,4,9; memory, kkt, pricing and public take the first (${SEEDS})
  --markdown        Print the tables as Markdown`;

type Part = (seeds: number[], folder: string) => Promise<[Table, ...TargetRow[]]>;

const rounded = (value: number, digits = 1) => Number(value.toFixed(digits));
const largest = <T>(items: T[], read: (item: T) => number) => Math.max(...items.map(read));

const samples: Part = async (seeds, folder) => {
  const all = [];
  for (const [name, optimum] of Object.entries(OPTIMA)) {
    const path = join(folder, `${name}.aux`);
    const problem = await readProgram(path);
    const runs = [];
    for (const seed of seeds) {
      const began = performance.now();
      const result = await solveLinearFile(path, { seed });
      const seconds = (performance.now() - began) / 1000;
      runs.push({ ...result, seconds, isTrue: isTrueByResolving(problem, result), optimum });
    }
    all.push({ name, optimum, runs });
  }
  const known = all.flatMap(({ optimum, runs }) => optimum === null ? [] : runs);
  const reached = count(known, (run) => run.isTrue && isNear(run.leader.value, run.optimum!, 1e-9));
  return [
    {
      title: `MibS's samples, ${seeds.length} seeds each`,
      columns: ["Sample", "Known", "Worst found", "True", "Proved", "Most nodes", "Most seconds"],
      rows: all.map(({ name, optimum, runs }) => [
        name,
        optimum,
        largest(runs, ({ leader }) => leader.value),
        count(runs, ({ isTrue }) => isTrue),
        count(runs, ({ optimal }) => optimal),
        largest(runs, ({ nodes }) => nodes),
        rounded(largest(runs, ({ seconds }) => seconds)),
      ]),
    },
    shareAtLeast("Runs on samples at the known optimum", reached, known.length, 100),
    atMost("Seconds of the slowest", rounded(largest(known, ({ seconds }) => seconds)), 30),
  ];
};

async function enumerated(form: "files" | "stated"): ReturnType<Part> {
  const tolerance = form === "files" ? 1e-6 : 1e-4;
  const runs = [];
  for (const one of enumeratedProblems(RANDOM.count, RANDOM.firstSeed)) {
    const { kind, seed, problem, optimum } = one;
    if (form === "stated" && optimum === Infinity) continue;
    const result = await (form === "files"
      ? solveAsFiles(problem, DIALECTS[seed % DIALECTS.length], { seed })
      : solve(statedProblem(problem), { seed })).catch((error: Error) =>
        error
      );
    if (result instanceof Error && !/^(infeasible|no answer)/.test(result.message)) throw result;
    const pair = result instanceof Error || !result.feasible ? undefined : result;
    const saysInfeasible = result instanceof Error && result.message.startsWith("infeasible");
    const isRight = pair ? isNear(pair.leader.value, optimum, tolerance) : false;
    const isProved = saysInfeasible || (!!pair && "optimal" in pair && pair.optimal);
    runs.push({
      kind: optimum < Infinity ? kind : "infeasible",
      isRight: optimum < Infinity ? isRight : saysInfeasible,
      isProved,
      isFalse: pair
        ? !isTruePair(problem, pair.x, pair.y) || (isProved && !isRight)
        : saysInfeasible && optimum < Infinity,
      hasTie: !!pair && hasTie(problem, pair.x),
    });
  }
  const solvable = runs.filter(({ kind }) => kind !== "infeasible");
  const table = {
    title: `Enumerated problems, ${form === "files" ? "from files" : "with a stated follower"}`,
    columns: ["Kind", "Problems", "Tie at the answer", "Right", "Proved", "False"],
    rows: Map.groupBy(runs, ({ kind }) => kind).entries().map(([kind, own]) => [
      kind,
      own.length,
      ...(["hasTie", "isRight", "isProved", "isFalse"] as const)
        .map((field) => count(own, (run) => run[field])),
    ]).toArray(),
  };
  const noneFalse = atMost(`False answers, ${form}`, count(runs, ({ isFalse }) => isFalse), 0);
  const right = count(solvable, ({ isRight }) => isRight);
  return form === "files"
    ? [table, shareAtLeast("Enumerated optima, files", right, solvable.length, 100), noneFalse]
    : [table, noneFalse];
}

const sizes: Part = async (seeds) => {
  const all = [];
  for (const order of SIZES) {
    const runs = [];
    for (const seed of seeds) {
      runs.push(await inProcess<SizedRun>({ ...order, measure: "run", seed }));
    }
    all.push(...runs.map((run, k) => ({ ...order, seed: seeds[k], ...run })));
  }
  return [
    {
      title: "Time and memory by size",
      columns: [
        "Problem",
        "Form",
        "Seed",
        "Value",
        "Gap %",
        "Solves",
        "First pair s",
        "End s",
        "Peak MB",
      ],
      rows: all.map((run) => [
        `${run.family} ${run.size}`,
        run.form,
        run.seed,
        run.value,
        run.gap === null ? null : rounded(100 * run.gap),
        run.solves,
        rounded(run.firstSeconds, 2),
        rounded(run.seconds),
        Math.round(run.peakMegabytes),
      ]),
      note: `A stated follower has a budget of ${STATED_BUDGET} solves.`,
    },
    shareAtLeast("True pairs by size", count(all, ({ isTrue }) => isTrue), all.length, 100),
    atMost("Seconds of the slowest by size", rounded(largest(all, ({ seconds }) => seconds)), 60),
  ];
};

const memory: Part = async ([seed]) => {
  const rows = [];
  for (const form of ["stated", "files"] as const) {
    const order = { measure: "memory", family: "production", size: 1000, form, seed } as const;
    for (const { solves, script, highs, resident } of await inProcess<MemoryReading[]>(order)) {
      rows.push([form, solves, rounded(script), rounded(highs), Math.round(resident)]);
    }
  }
  return [{
    title: "Megabytes after a garbage collection, with 1,000 columns",
    columns: ["Form", "Solves", "JavaScript heap", "HiGHS's heap", "Resident"],
    rows,
  }];
};

const kkt: Part = async ([seed]) => {
  const rows = [];
  for (const size of [30, 100]) {
    const problem = production(size, seed);
    const costs = problem.columns.map(({ cost }) => cost);
    const solvers = {
      solveLinearFile: () => solveAsFiles(problem, "sections", { seed }),
      "KKT and big-M, in HiGHS": () => solveByKkt(problem, KKT_SECONDS),
    };
    for (const [name, solver] of Object.entries(solvers)) {
      const began = performance.now();
      const pair = await solver();
      const seconds = rounded((performance.now() - began) / 1000);
      const value = pair && isTrueByResolving(problem, pair)
        ? dot(costs, [...pair.x, ...pair.y])
        : null;
      rows.push([size, name, value, pair?.optimal ? "yes" : "no", seconds]);
    }
  }
  return [{
    title: "Beside a KKT reformulation, on production",
    columns: ["Columns", "Solver", "Value", "Proved", "Seconds"],
    rows,
  }];
};

const PARTS: Record<string, Part> = {
  samples,
  random: () => enumerated("files"),
  stated: () => enumerated("stated"),
  sizes,
  memory,
  kkt,
  pricing,
};

await runCommand("bench:linear", async () => {
  const { values, switches, words } = parseArguments(Deno.args, {
    values: ["parts", "seeds", "public"],
    switches: ["markdown"],
    words: true,
  });
  if (switches.help) return print(HELP);
  const { public: instances } = values;
  const all: typeof PARTS = {
    ...PARTS,
    ...instances && { public: (seeds) => published(seeds, instances) },
  };
  const parts = chosen("--parts", values.parts, Object.keys(all));
  const seeds = seedsOf(values.seeds ?? SEEDS);
  if (words.length > 1 || (words.length === 0 && parts.includes("samples"))) {
    throw new TypeError("give the one folder of MibS's samples, or --parts without samples");
  }
  const show = (table: Table) => print(`${(switches.markdown ? toMarkdown : toText)(table)}\n`);
  const targets: TargetRow[] = [];
  for (const part of parts) {
    const [table, ...own] = await all[part](seeds, words[0]);
    show(table);
    targets.push(...own);
  }
  if (targets.length > 0) show(targetsTable(targets));
  if (targets.some(([, , , verdict]) => verdict !== "met")) Deno.exitCode = 1;
});
