import { getProblem, SUITES } from "../../problems/mod.ts";
import { PAPER_RUNS } from "../experiment/paper_plan.ts";
import { toText } from "../report/table.ts";

/** Few enough for the paper's whole grid to take under three minutes on two cores. */
export const DEFAULT_RUNS = 3;

export const BENCH_HELP = `Runs a method on test problems, or on your own, and prints the results.
With no options: the experiment of Angelo, Krempser and Barbosa (CEC 2014), beside their figures.

Usage: deno task bench [options] [MODULE...]

  MODULE           a .ts or .js file whose default export is a problem
  --problems LIST  problems and suites, in any letter case, and modules (default: paper)
  --method NAME    nested-de, the paper's method (default), or adaptive
  --reading NAME   nested-de: as-run, with the authors' boxes and code, or as-printed, by the text
                   (default: as-run on the paper's problems, unless --out has them only as-printed)
  --variant LIST   nested-de: target-to-rand, target-to-best, best (default: as in the paper)
  --beta LIST      nested-de: chances of predicting a response (default: 0.8,0.5,0.3,0)
  --effort LIST    adaptive: thoroughness, from 0.25 to 100 (default: 1)
  --runs N         runs for each row (default: ${DEFAULT_RUNS}; the paper has ${PAPER_RUNS})
  --seed N         the first run's seed; the others count up from it (default: 1)
  --workers N      threads; the results do not depend on it (default: one for each core)
  --queue URL      use the workers of a Redis queue; see deno task worker --help
  --out FILE       append each finished run to FILE, and skip the runs that it holds
  --format NAME    table (default), markdown, csv or json
  --list           print the problems and suites
  --help, -h       print this

Examples:
  deno task bench --runs ${PAPER_RUNS} --out runs.jsonl
  deno task bench --problems p1,smd2 --beta 0,0.3 --reading as-printed
  deno task bench --method adaptive --problems smd,tp --format csv > adaptive.csv
  deno task bench my_problem.ts --method adaptive --runs 10`;

export function problemList(): string {
  const problems = toText({
    title: "Problems",
    columns: ["Name", "Leader variables", "Follower variables", "Optimum", "Source"],
    rows: SUITES.all.map(getProblem).map(({ name, leader, follower, optimum, source }) => {
      return [name, leader.bounds.length, follower.bounds.length, optimum.leader, source];
    }),
  });
  const suites = toText({
    title: "Suites",
    columns: ["Name", "Problems", "First", "Last"],
    rows: Object.entries(SUITES).map(([name, list]) => [name, list.length, list[0], list.at(-1)!]),
  });
  return `${problems}\n\n${suites}`;
}
