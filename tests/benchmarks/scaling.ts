// `deno task bench:scaling`: how the adaptive method's time, memory and evaluations grow with the
// number of variables.
import { print, runCommand } from "../../lib/cli/command.ts";
import { judge } from "../../lib/experiment/mod.ts";
import { median } from "../../lib/experiment/statistics.ts";
import { toText } from "../../lib/report/table.ts";
import { solve } from "../../mod.ts";
import { getProblem, type TestLevel } from "../../problems/mod.ts";
import { checkedRun } from "./checked_run.ts";

const SEEDS = [101, 102, 103];
const SCALED = ["SMD1", "SMD2", "SMD4", "SMD5"];
const SIZES = [10, 20, 40, 100];
const MEGABYTE = 2 ** 20;

/** One run, with the time spent inside the problem's functions taken out. */
async function measure(name: string, seed: number) {
  const problem = getProblem(name);
  let [inside, heap] = [0, 0];
  const timed = ({ objective, constraints, ...rest }: TestLevel) => ({
    ...rest,
    evaluate(x: readonly number[], y: readonly number[]) {
      const start = performance.now();
      const outcome = { objective: objective(x, y), constraints: constraints?.(x, y) };
      inside += performance.now() - start;
      return outcome;
    },
  });
  const start = performance.now();
  const result = await solve({ leader: timed(problem.leader), follower: timed(problem.follower) }, {
    seed,
    onProgress: () => heap = Math.max(heap, Deno.memoryUsage().heapUsed),
  });
  const seconds = (performance.now() - start - inside) / 1000;
  const { solved: isSolved } = judge(
    await checkedRun({ problem: name, options: {}, seed }, result),
  );
  return {
    isSolved,
    seconds,
    heap,
    leader: result.leader.evaluations,
    follower: result.follower.evaluations,
  };
}

async function printTable(title: string, names: readonly string[]): Promise<void> {
  const rows = [];
  for (const name of names) {
    const runs: Awaited<ReturnType<typeof measure>>[] = [];
    for (const seed of SEEDS) runs.push(await measure(name, seed));
    const [leader, follower, seconds] = (["leader", "follower", "seconds"] as const)
      .map((field) => median(runs.map((run) => run[field])));
    const [slowest, heap] = (["seconds", "heap"] as const).map((field) =>
      Math.max(...runs.map((run) => run[field]))
    );
    const solved = runs.filter((run) => run.isSolved).length;
    rows.push([
      name,
      solved,
      leader,
      follower,
      Number(seconds.toFixed(2)),
      Number(slowest.toFixed(2)),
      Math.round(heap / MEGABYTE),
    ]);
  }
  const columns = [
    "Problem",
    "Solved",
    "Leader FE",
    "Follower FE",
    "Own seconds",
    "Slowest",
    "Heap MB",
  ];
  print(
    toText({
      title: `${title}: medians of ${SEEDS.length} runs, and the largest heap`,
      columns,
      rows,
    }),
  );
}

await runCommand("bench:scaling", async () => {
  await printTable(
    "Up to 50 + 50 variables",
    SIZES.flatMap((size) => SCALED.map((name) => `${name}-${size}`)),
  );
});
