// `deno task bench:release`: this code beside the last release, and on the disguised test problems.
import { listOf, numberOf, parseArguments } from "../../lib/cli/arguments.ts";
import { print, runCommand } from "../../lib/cli/command.ts";
import { mean } from "../../lib/experiment/statistics.ts";
import { checkWholeNumber } from "../../lib/input/check.ts";
import type { Table } from "../../lib/report/table.ts";
import { SETS } from "../../notebooks/analysis/adaptive_sets.ts";
import { DISGUISE_KINDS, selectProblems, SUITES } from "../../problems/mod.ts";
import { loadBasblib } from "./basblib.ts";
import {
  atMost,
  chosen,
  count,
  geometricMean,
  shareAtLeast,
  SHARED_VALUES,
  sharedHelp,
  sharedSettings,
  type TargetRow,
  targetsTable,
} from "./comparison.ts";
import { failuresTable, judgedRuns, RELEASE } from "./release_runs.ts";
import type { JudgedRun, RunSpec } from "./release_worker.ts";

const SEEDS = "101-105";
const PARTS = ["release", "new", "disguised"] as const;
const LEVELS = ["leader", "follower"] as const;
const HELP = `Usage: deno task bench:release [options]

  --problems LIST   Problems and suites (${SETS.join(", ")})
  --basblib FILE    Also run the problems of BASBLib in this module, without disguises
  --parts LIST      Of ${PARTS.join(", ")} (all). The disguised runs need the new code's plain ones
  --kinds LIST      Of ${DISGUISE_KINDS.join(", ")} (all)
  --sample N        Make one in N of the disguised runs, spread over problems, kinds and seeds
  --each            A row for each problem, in place of each suite
  --failures        List the runs of the new code that are not solved
${sharedHelp(SEEDS)}

It needs git, tar, and a clone that has commit ${RELEASE}.`;

type Runs = readonly JudgedRun[];
type Level = typeof LEVELS[number];

const solved = (runs: Runs) => count(runs, (run) => run.solved);
const untrue = (runs: Runs) => count(runs, (run) => run.false);
const answers = (runs: Runs) => runs.flatMap(({ answer }) => answer ?? []);
const within = (runs: Runs, names: readonly string[]) =>
  runs.filter(({ problem }) => names.includes(problem));

function evaluations(runs: Runs, level: Level): number {
  return geometricMean(answers(runs).map((answer) => answer[`${level}Evaluations`]));
}

/** The geometric mean of each run's evaluations over those of `base` with its problem and seed. */
function ratio(runs: Runs, base: Runs, level: Level): number {
  const bases = new Map(base.map((run) => [`${run.problem} ${run.seed}`, run]));
  const paired = runs.map((run) => [run, bases.get(`${run.problem} ${run.seed}`)!])
    .filter((pair) => pair.every(({ answer }) => answer));
  return geometricMean(
    paired.map(([run, other]) => evaluations([run], level) / evaluations([other], level)),
  );
}

function plainTable(groups: [string, readonly string[]][], current: Runs, release: Runs): Table {
  const figures: ((runs: Runs) => number)[] = [
    solved,
    untrue,
    ...LEVELS.map((level) => (runs: Runs) => Math.round(evaluations(runs, level))),
    (runs) => Number(mean(answers(runs).map(({ ownSeconds }) => ownSeconds)).toFixed(2)),
  ];
  const present = [current, release].filter((runs) => runs.length > 0);
  const first = current.length > 0 ? "The new code" : `Release ${RELEASE}`;
  return {
    title: present.length > 1 ? `${first}, with release ${RELEASE} in brackets` : first,
    columns: ["Set", "Runs", "Solved", "False", "Leader FE", "Follower FE", "Own seconds"],
    rows: groups.map(([label, names]) => {
      const sides = present.map((runs) => within(runs, names));
      const cells = figures.map((figure) => {
        const [ours, theirs] = sides.map(figure);
        return sides.length > 1 ? { ours, theirs, differs: false } : ours;
      });
      return [label, sides[0].length, ...cells];
    }),
    note:
      "Function evaluations (FE): geometric means. Own seconds: mean CPU time outside the functions.",
  };
}

function disguisedTable(groups: [string, Runs][], plain: Runs): Table {
  return {
    title: "The new code on disguised problems",
    columns: ["Set", "Runs", "Solved", "False", "Leader FE", "Follower FE"],
    rows: groups.filter(([, runs]) => runs.length > 0).map(([label, runs]) => [
      label,
      runs.length,
      solved(runs),
      untrue(runs),
      ...LEVELS.map((level) => Number(ratio(runs, plain, level).toFixed(2))),
    ]),
    note: "FE: the geometric mean of the ratio to the same problem and seed without the disguise.",
  };
}

function targetRows(current: Runs, release: Runs, disguised: Runs): TargetRow[] {
  const rowsOf = (
    label: string,
    runs: Runs,
    percent: number,
    base: Runs,
    name: string,
    limit: number,
  ) =>
    runs.length === 0 ? [] : [
      shareAtLeast(`${label}: solved`, solved(runs), runs.length, percent),
      atMost(`${label}: false`, untrue(runs), 0),
      ...LEVELS.filter(() => base.length > 0).map((level) =>
        atMost(`${label}: ${level} FE over ${name}`, ratio(runs, base, level), limit)
      ),
    ];
  const smd = within(current, SUITES.smd);
  const times = answers(within(current, SUITES.twisted)).map(({ ownSeconds }) => ownSeconds);
  return [
    ...rowsOf("All sets", current, 99, release, "the release's", 1.25),
    ...smd.length > 0 ? [atMost("SMD1-6: follower FE", evaluations(smd, "follower"), 5000)] : [],
    ...rowsOf("Disguised", disguised, 97, current, "the plain problem's", 3),
    ...times.length > 0 ? [atMost("Twisted SMD1-8: own seconds", mean(times), 2)] : [],
  ];
}

function outsideTargets(runs: Runs): TargetRow[] {
  if (runs.length === 0) return [];
  return [
    shareAtLeast("BASBLib: solved", solved(runs), runs.length, 98),
    atMost("BASBLib: false", untrue(runs), 0),
  ];
}

await runCommand("bench:release", async () => {
  const args = parseArguments(Deno.args, {
    values: [...SHARED_VALUES, "parts", "kinds", "sample", "basblib"],
    switches: ["markdown", "each", "failures"],
  });
  const { values, switches } = args;
  if (switches.help) return print(HELP);
  const sets = values.problems ? listOf("--problems", values.problems) : [...SETS];
  const names = selectProblems(sets);
  const parts = chosen("--parts", values.parts, PARTS);
  const kinds = chosen("--kinds", values.kinds, DISGUISE_KINDS);
  const sample = checkWholeNumber("--sample", numberOf(values.sample ?? "1"), 1, 1000);
  const settings = sharedSettings(args, SEEDS);

  const specs = settings.seeds.flatMap((seed) =>
    names.flatMap((problem, p): RunSpec[] => {
      const own = { solver: "new", problem, seed } as const;
      const disguised = kinds.filter((_, k) => (p + k + seed) % sample === 0);
      return [
        ...parts.includes("release") ? [{ ...own, solver: "release" } as const] : [],
        ...parts.at(-1) !== "release" ? [own] : [],
        ...parts.includes("disguised") ? disguised.map((kind) => ({ ...own, kind })) : [],
      ];
    })
  );
  const { basblib } = values;
  const outside = basblib ? Object.keys(await loadBasblib(basblib)) : [];
  const solvers = (["release", "new"] as const).filter((solver) => parts.includes(solver));
  specs.push(
    ...settings.seeds.flatMap((seed) =>
      outside.flatMap((problem) => solvers.map((solver) => ({ solver, problem, basblib, seed })))
    ),
  );
  const runs = await judgedRuns(specs, settings);
  const { release = [], new: current = [], disguised = [] } = Object.groupBy(
    runs,
    ({ solver, kind }) => kind ? "disguised" : solver,
  );

  const groups = (switches.each ? names : sets)
    .map((label): [string, string[]] => [label, selectProblems([label])]);
  groups.push(["All", names]);
  if (basblib) groups.push(["BASBLib", outside]);
  settings.show(plainTable(groups, current, release));
  settings.show(disguisedTable([
    ...kinds.map((kind): [string, Runs] => [kind, disguised.filter((run) => run.kind === kind)]),
    ...groups.map(([label, names]): [string, Runs] => [label, within(disguised, names)]),
  ], current));
  const losses = new Set(
    [...names, ...outside].filter((name) =>
      solved(within(current, [name])) < solved(within(release, [name]))
    ),
  );
  settings.show(
    failuresTable(
      current.filter((run) => !run.solved && losses.has(run.problem)),
      `Problems that release ${RELEASE} solves more often`,
    ),
  );
  if (switches.failures) {
    settings.show(failuresTable([...current, ...disguised].filter((run) => !run.solved)));
  }
  settings.show(
    targetsTable([
      ...targetRows(within(current, names), release, disguised),
      ...outsideTargets(within(current, outside)),
    ]),
  );
  print(`Seeds ${settings.seeds.join(", ")}`);
});
