// `deno task bench:queue --queue URL`: what a job costs, and from what length the queue pays.
import { parseArguments } from "../../lib/cli/arguments.ts";
import { print, runCommand } from "../../lib/cli/command.ts";
import { planRuns, runExperiment } from "../../lib/experiment/mod.ts";
import { loadProblem } from "../../lib/input/load_problem.ts";
import { queuedProblem, runQueuedExperiment } from "../../lib/queue/mod.ts";
import { toText } from "../../lib/report/table.ts";
import { join } from "../../lib/std.ts";
import { type Problem, solve } from "../../mod.ts";
import { startWorker } from "./queue_worker.ts";

const THREADS = 8;
const SIMULATOR_MS = [0.1, 0.3, 1, 3, 10, 30];
/** The paper's method asks for 30 points at a time, so the threads have work. */
const SOLVE = { method: "nested-de", seed: 1, maxEvaluations: { follower: 600 } } as const;
const RUNS = 1000;

/** SMD1 with a simulator that blocks its thread. It sleeps, so the threads need no core each. */
function simulatorModule(ms: number): string {
  return `import { getProblem } from "${import.meta.resolve("../../problems/mod.ts")}";
    const cell = new Int32Array(new SharedArrayBuffer(4));
    const slow = (level) => ({
      ...level,
      objective: (x, y) => (${ms > 0} && Atomics.wait(cell, 0, 0, ${ms}), level.objective(x, y)),
    });
    const { leader, follower } = getProblem("SMD1");
    export default { leader: slow(leader), follower: slow(follower) };`;
}

/** The time of a second call of `work`; the first starts the threads and warms the compiler. */
async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  await work();
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function perEvaluation(problem: Problem, concurrency: number): Promise<number> {
  let count = 0;
  const ms = await millisecondsOf(async () => {
    const { leader, follower } = await solve(problem, { ...SOLVE, concurrency });
    count = leader.evaluations + follower.evaluations;
  });
  return ms / count;
}

async function evaluationRow(queue: string, label: string, path: string, concurrency: number) {
  const local = await perEvaluation(await loadProblem(path), 1);
  await using problem = await queuedProblem(path, { queue });
  const queued = await perEvaluation(problem, concurrency);
  return [label, local, queued, local / queued];
}

async function runRow(queue: string) {
  await using _ = startWorker(queue, 1, []);
  const settings = [{ method: "nested-de", leaderGenerations: 1, followerGenerations: 1 } as const];
  const specs = planRuns({ problems: ["P14"], settings, runs: RUNS });
  const local = await millisecondsOf(() => runExperiment(specs, { workers: 1 })) / RUNS;
  const queued = await millisecondsOf(() => runQueuedExperiment(specs, { queue })) / RUNS;
  return ["A tiny run, one thread", local, queued, local / queued];
}

async function benchQueue(): Promise<void> {
  const { queue } = parseArguments(Deno.args, { values: ["queue"], switches: [] }).values;
  if (queue === undefined) throw new TypeError("give --queue URL, of a Redis with no workers");
  const rows = [await runRow(queue)];
  const folder = await Deno.makeTempDir();
  try {
    const paths = [0, ...SIMULATOR_MS].map((ms) => {
      const path = join(folder, `simulator_${ms}.ts`);
      Deno.writeTextFileSync(path, simulatorModule(ms));
      return path;
    });
    await using _ = startWorker(queue, THREADS, paths);
    rows.push(await evaluationRow(queue, "An instant evaluation, one at a time", paths[0], 1));
    for (const [i, ms] of SIMULATOR_MS.entries()) {
      const label = `An evaluation of ${ms} ms, ${THREADS} threads`;
      rows.push(await evaluationRow(queue, label, paths[i + 1], 1024));
    }
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
  const columns = ["Job", "Local (ms)", "Queue (ms)", "Speed-up"];
  print(toText({ title: "Time for each job, against one local thread", columns, rows }));
}

await runCommand("bench:queue", benchQueue);
