// `deno task bench:anytime`: how good the answer is when a small budget cuts a black-box run short.
import { listOf, parseArguments } from "../../lib/cli/arguments.ts";
import { print, runCommand } from "../../lib/cli/command.ts";
import { selectProblems, SUITES } from "../../problems/mod.ts";
import {
  atMost,
  count,
  outOf,
  shareAtLeast,
  SHARED_VALUES,
  sharedHelp,
  sharedSettings,
  targetsTable,
} from "./comparison.ts";
import { failuresTable, judgedRuns, RELEASE } from "./release_runs.ts";
import type { JudgedRun } from "./release_worker.ts";

const SEEDS = "101-105";
const PROBLEMS = [...SUITES.standard, ...SUITES.tp.slice(0, 8), "linear", "quadratic"];
/** Evaluations a level, and the percentage of runs that should then be near the optimum. */
const TARGETS = [[100, 45], [200, 65], [500, 80]];
const NEAR = 0.01;
const HELP = `Usage: deno task bench:anytime [options]

  --problems LIST   Problems and suites (P1 to P19, TP1 to TP8, linear, quadratic)
  --release         Run release ${RELEASE} in place of this code
  --each            A row for each problem too
  --failures        List the runs that are falsely verified, or not within 1% at the last budget
${sharedHelp(SEEDS)}`;

/** A value that is right only because y is wrong does not count. */
function isNear({ answer }: JudgedRun): boolean {
  return !!answer?.feasible && Math.abs(answer.error) <= NEAR && answer.relativeGap <= NEAR;
}

function isFalselyVerified(run: JudgedRun): boolean {
  return run.false && run.answer?.response === "verified";
}

await runCommand("bench:anytime", async () => {
  const args = parseArguments(Deno.args, {
    values: SHARED_VALUES,
    switches: ["markdown", "release", "each", "failures"],
  });
  const { values, switches } = args;
  if (switches.help) return print(HELP);
  const names = selectProblems(values.problems ? listOf("--problems", values.problems) : PROBLEMS);
  const settings = sharedSettings(args, SEEDS);
  const solver = switches.release ? "release" : "new";
  const runs = await judgedRuns(
    names.flatMap((problem) =>
      settings.seeds.flatMap((seed) =>
        TARGETS.map(([budget]) => ({ solver, problem, seed, budget }))
      )
    ),
    settings,
  );

  const nearAt = (budget: number, problem?: string): [number, number] => {
    const own = runs.filter((run) =>
      run.budget === budget && run.problem === (problem ?? run.problem)
    );
    return [count(own, isNear), own.length];
  };
  settings.show({
    title: "Runs within 1%, by evaluations a level",
    columns: ["Problem", ...TARGETS.map(([budget]) => `${budget}`)],
    rows: (switches.each ? names : [])
      .map((name) => [name, ...TARGETS.map(([budget]) => outOf(...nearAt(budget, name)))]),
  });
  if (switches.failures) {
    const [last] = TARGETS.at(-1)!;
    const failed = runs.filter((run) =>
      isFalselyVerified(run) || (run.budget === last && !isNear(run))
    );
    settings.show(failuresTable(failed));
  }
  settings.show(targetsTable([
    ...TARGETS.map(([budget, percent]) =>
      shareAtLeast(`Within 1% at ${budget} evaluations a level`, ...nearAt(budget), percent)
    ),
    atMost("Falsely verified", count(runs, isFalselyVerified), 0),
  ]));
  print(
    "Within 1%: feasible, with the leader's error and the follower's gap each at most 1% of max(1, |value|).",
  );
  print(`Seeds ${settings.seeds.join(", ")}`);
});
