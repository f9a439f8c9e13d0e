// `deno task bench:speed`. Every target is a ratio of timings taken in this one run.
import { cpuUsage } from "node:process";
import { print, runCommand } from "../../lib/cli/command.ts";
import { planRuns, runExperiment } from "../../lib/experiment/mod.ts";
import { testProblemOf } from "../../lib/experiment/spec.ts";
import { median } from "../../lib/experiment/statistics.ts";
import type { Reading } from "../../lib/input/nested_de_settings.ts";
import { formatNumber } from "../../lib/report/format.ts";
import { type TableCell, toText } from "../../lib/report/table.ts";
import { type Point, solve } from "../../mod.ts";
import { getProblem } from "../../problems/mod.ts";

const OPTIONS = { method: "nested-de", beta: 0 } as const;
const SMD1 = getProblem("SMD1");
const ROUNDS = 7;
const POOL_ROUNDS = 3;
const POOL_RUNS = 12;
const SCIPY_SECONDS = 5;
const POPULATION = 30;
/** One generation in this many is kept: few enough for the cache, as the solver's points are. */
const SAMPLING = 293;
const BARE_PASSES = 300;

type Pair = [x: Point, y: Point];

/** Other work on the machine disturbs this less than it does the clock. */
function processorNanoseconds(): number {
  const { user, system } = cpuUsage();
  return 1000 * (user + system);
}

/** Points that the solver visits. The time of `Math.tan` depends on its argument. */
async function visitedPoints(): Promise<Pair[]> {
  const pairs: Pair[] = [];
  let calls = 0;
  const objective = (x: Point, y: Point) => {
    if (Math.floor(calls++ / POPULATION) % SAMPLING === 0) pairs.push([x, y.slice()]);
    return SMD1.follower.objective(x, y);
  };
  await solve({ ...SMD1, follower: { ...SMD1.follower, objective } }, { ...OPTIONS, seed: 0 });
  return pairs;
}

function timeBare(pairs: Pair[]): number {
  const { objective } = SMD1.follower;
  const start = processorNanoseconds();
  let sum = 0;
  for (let pass = 0; pass < BARE_PASSES; pass++) {
    for (let i = 0; i < pairs.length; i++) sum += objective(pairs[i][0], pairs[i][1]);
  }
  // Using the sum keeps the compiler from dropping the calls.
  if (!(sum > 0)) throw new Error(`SMD1 summed to ${sum}`);
  return (processorNanoseconds() - start) / (BARE_PASSES * pairs.length);
}

async function timeSolver(reading: Reading, seed: number): Promise<number> {
  // SMD1 as run differs only in its box. Sharing the functions keeps the hot loop's call inlined.
  const { bounds } = testProblemOf({ problem: SMD1.name, options: { reading } }).follower;
  const problem = { ...SMD1, follower: { ...SMD1.follower, bounds } };
  const start = processorNanoseconds();
  const { follower } = await solve(problem, { ...OPTIONS, reading, seed });
  return (processorNanoseconds() - start) / follower.evaluations;
}

/** Undefined where there is no Python with SciPy. */
async function timeScipy(): Promise<{ version: string; nanoseconds: number } | undefined> {
  const python = (...args: string[]) => new Deno.Command("python3", { args }).output();
  try {
    if (!(await python("-c", "import scipy")).success) return undefined;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
  const script = `${import.meta.dirname}/nested_scipy.py`;
  const { success, stdout, stderr } = await python(script, `${SCIPY_SECONDS}`);
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  return JSON.parse(new TextDecoder().decode(stdout));
}

/** The seconds of a batch of runs, workers' start included, and the process's peak memory. */
async function timePool(workers: number): Promise<{ seconds: number; megabytes: number }> {
  const specs = planRuns({ problems: [SMD1.name], settings: [OPTIONS], runs: POOL_RUNS });
  let megabytes = 0;
  const onProgress = () => void (megabytes = Math.max(megabytes, Deno.memoryUsage().rss / 1e6));
  const start = performance.now();
  await runExperiment(specs, { workers, onProgress });
  return { seconds: (performance.now() - start) / 1000, megabytes };
}

/** The medians of each figure over some rounds. Alternating spreads any outside load evenly. */
async function mediansOf(rounds: number, measure: (round: number) => Promise<number[]>) {
  const results: number[][] = [];
  for (let round = 1; round <= rounds; round++) results.push(await measure(round));
  return results[0].map((_, j) => median(results.map((figures) => figures[j])));
}

function targetRow(label: string, value: number, side: "at most" | "at least", limit: number) {
  const met = side === "at most" ? value <= limit : value >= limit;
  return [label, value, `${side} ${formatNumber(limit)}`, met ? "met" : "MISSED"];
}

await runCommand("bench:speed", async () => {
  console.error("Timing SMD1; this takes a minute or two, and needs an idle machine.");
  const [one, two, megabytes] = await mediansOf(POOL_ROUNDS, async () => {
    const [single, double] = [await timePool(1), await timePool(2)];
    return [single.seconds, double.seconds, double.megabytes];
  });
  const pairs = await visitedPoints();
  const [bare, ours, asRun] = await mediansOf(
    ROUNDS,
    async (
      seed,
    ) => [timeBare(pairs), await timeSolver("as-printed", seed), await timeSolver("as-run", seed)],
  );
  const scipy = await timeScipy();
  const rows: TableCell[][] = [
    ["Bare objective, ns per evaluation", bare],
    ["As printed, ns per follower evaluation", ours],
    ["As run, ns per follower evaluation", asRun],
    scipy
      ? [`Nested SciPy ${scipy.version}, ns per follower evaluation`, scipy.nanoseconds]
      : ["Nested SciPy", null, null, "skipped: no python3 with SciPy"],
    [`${POOL_RUNS} runs on one worker, s`, one],
    [`${POOL_RUNS} runs on two workers, s`, two],
    targetRow("As printed, over the bare objective", ours / bare, "at most", 2),
    targetRow("As run, over the bare objective", asRun / bare, "at most", 2),
    ...scipy
      ? [targetRow("SciPy's time over ours as printed", scipy.nanoseconds / ours, "at least", 100)]
      : [],
    targetRow("Speed of two workers over one", one / two, "at least", 1.8),
    targetRow("Whole process with two workers, MB per worker", megabytes / 2, "at most", 150),
  ];
  const title =
    `Nested DE on SMD1, Deno ${Deno.version.deno}, ${navigator.hardwareConcurrency} cores`;
  print(toText({ title, columns: ["Measure", "Value", "Target", "Result"], rows }));
  if (rows.some((row) => row.includes("MISSED"))) Deno.exitCode = 1;
});
