// `deno task bench:batch`: what 16 workers gain by the clock, where a solve takes 200 ms.
import { listOf, parseArguments } from "../../lib/cli/arguments.ts";
import { print, runCommand } from "../../lib/cli/command.ts";
import { median } from "../../lib/experiment/statistics.ts";
import { loadProblem } from "../../lib/input/load_problem.ts";
import { queuedProblem } from "../../lib/queue/mod.ts";
import { toText } from "../../lib/report/table.ts";
import { join } from "../../lib/std.ts";
import { type Problem, type Progress, solve } from "../../mod.ts";
import { loadApplication, type SuiteApplication } from "../../problems/mod.ts";
import { WORKERS } from "./applications_studies.ts";
import { geometricMean, seedsOf } from "./comparison.ts";
import { startWorker } from "./queue_worker.ts";

const SOLVE_MS = 200;
const ERROR = 0.005;
const PROBLEMS = "harker-friesz-low,harker-friesz-high,ridge-10";
const SEEDS = "101-105";
/** A run that is not there after this many solves a worker counts as never. */
const MOST_ROUNDS = 300;
const LEAST_GAIN = 6;
const HELP = `Usage: deno task bench:batch [--queue URL] [--problems LIST] [--seeds LIST]

  --queue URL      Also measure on this Redis, which must have no workers
  --problems LIST  Applications (${PROBLEMS})
  --seeds LIST     (${SEEDS})`;

function sleepingModule(name: string): string {
  return `import { loadApplication } from "${import.meta.resolve("../../problems/mod.ts")}";
    const { leader, follower } = await loadApplication("${name}");
    const sleep = () => new Promise((resolve) => setTimeout(resolve, ${SOLVE_MS}));
    export default { leader, follower: { respond: (x) => sleep().then(() => follower.respond(x)) } };`;
}

async function secondsToGoal(
  problem: Problem,
  { bestKnown }: SuiteApplication,
  seed: number,
  batch: number,
): Promise<number> {
  const [stop, began] = [new AbortController(), performance.now()];
  let seconds = Infinity;
  const onProgress = ({ leader }: Progress) => {
    if (Math.abs(leader.value / bestKnown.value - 1) > ERROR) return;
    seconds = Math.min(seconds, (performance.now() - began) / 1000);
    stop.abort();
  };
  await solve(problem, {
    seed,
    batch,
    onProgress,
    signal: stop.signal,
    maxEvaluations: { follower: MOST_ROUNDS * batch },
  });
  return seconds;
}

/** The median seconds with one worker, with a batch, and with a batch on the queue. */
async function measure(
  name: string,
  path: string,
  seeds: number[],
  queue?: string,
): Promise<number[]> {
  const application = await loadApplication(name);
  const timed = async (problem: Problem, batch: number) => {
    const times = [];
    for (const seed of seeds) times.push(await secondsToGoal(problem, application, seed, batch));
    return median(times);
  };
  await Deno.writeTextFile(path, sleepingModule(name));
  const local = await loadProblem(path);
  const times = [await timed(local, 1), await timed(local, WORKERS)];
  if (queue === undefined) return times;
  await using _ = startWorker(queue, WORKERS, [path]);
  await using queued = await queuedProblem(path, { queue });
  // The first rounds start the worker's threads.
  await solve(queued, { seed: 0, batch: WORKERS, maxEvaluations: { follower: 3 * WORKERS } });
  return [...times, await timed(queued, WORKERS)];
}

await runCommand("bench:batch", async () => {
  const { values, switches } = parseArguments(Deno.args, {
    values: ["queue", "problems", "seeds"],
    switches: [],
  });
  if (switches.help) return print(HELP);
  const [names, seeds] = [
    listOf("--problems", values.problems ?? PROBLEMS),
    seedsOf(values.seeds ?? SEEDS),
  ];
  const folder = await Deno.makeTempDir();
  const times: number[][] = [];
  try {
    for (const name of names) {
      console.error(`Timing ${name}`);
      times.push(await measure(name, join(folder, `${name}.ts`), seeds, values.queue));
    }
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
  const places = values.queue === undefined ? ["locally"] : ["locally", "on the queue"];
  const gains = places.map((_, k) => geometricMean(times.map((row) => row[0] / row[k + 1])));
  if (!gains.every((gain) => gain >= LEAST_GAIN)) Deno.exitCode = 1;
  print(toText({
    title: `Median seconds to within ${
      100 * ERROR
    }% of the best known value, at ${SOLVE_MS} ms a solve`,
    columns: ["Problem", "One worker", ...places.map((place) => `${WORKERS} ${place}`)],
    rows: [...names.map((name, i) => [name, ...times[i]]), [
      `Gain (at least ${LEAST_GAIN})`,
      1,
      ...gains,
    ]],
  }));
});
