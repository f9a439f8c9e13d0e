// One measurement of `deno task bench:linear`, in a process of its own so that the memory is its own.
import process from "node:process";
import { print } from "../../lib/cli/command.ts";
import { search } from "../../lib/linear/exact/search.ts";
import { heapBytes } from "../../lib/linear/highs.ts";
import { statedProblem } from "../../lib/linear/stated_problem.ts";
import { Random } from "../../lib/numerics/random.ts";
import type { Progress } from "../../lib/result.ts";
import { solve } from "../../mod.ts";
import { knapsackInterdiction, production } from "./linear_instances.ts";
import { isTrueByResolving, solveAsFiles } from "./linear_runs.ts";

const FAMILIES = { knapsack: knapsackInterdiction, production };
const MEGABYTE = 2 ** 20;
/** The follower's solves that `solve` may make on a stated follower. */
export const STATED_BUDGET = 3000;

export interface Order {
  measure: "run" | "memory";
  family: keyof typeof FAMILIES;
  size: number;
  form: "files" | "stated";
  seed: number;
}

export interface SizedRun {
  isTrue: boolean;
  value: number;
  gap: number | null;
  solves: number;
  firstSeconds: number;
  seconds: number;
  peakMegabytes: number;
}

/** Megabytes after a full garbage collection. */
export interface MemoryReading {
  solves: number;
  script: number;
  highs: number;
  resident: number;
}

async function run({ family, size, form, seed }: Order): Promise<SizedRun> {
  const problem = FAMILIES[family](size, seed);
  const began = performance.now();
  const elapsed = () => (performance.now() - began) / 1000;
  let firstSeconds = Infinity;
  const onProgress = ({ feasible }: Progress) => {
    if (feasible) firstSeconds = Math.min(firstSeconds, elapsed());
  };
  const maxEvaluations = { follower: STATED_BUDGET };
  const result = form === "files"
    ? await solveAsFiles(problem, "sections", { seed, onProgress })
    : await solve(statedProblem(problem), { seed, onProgress, maxEvaluations });
  const seconds = elapsed();
  return {
    peakMegabytes: process.resourceUsage().maxRSS / 1024,
    isTrue: result.feasible && isTrueByResolving(problem, result),
    value: result.leader.value,
    gap: "gap" in result ? result.gap : null,
    solves: result.follower.evaluations + (form === "files" ? result.leader.evaluations : 0),
    firstSeconds: Math.min(firstSeconds, seconds),
    seconds,
  };
}

/** A reading at 500 solves, and each time that they have doubled. */
function memory({ family, size, form, seed }: Order): MemoryReading[] {
  const problem = FAMILIES[family](size, seed);
  const readings: MemoryReading[] = [];
  const most = form === "files" ? 32_000 : 8000;
  const note = (solves: number) => {
    if (solves < 500 * 2 ** readings.length) return;
    (globalThis as unknown as { gc(): void }).gc();
    const { heapUsed, rss } = Deno.memoryUsage();
    const [script, highs, resident] = [heapUsed, heapBytes(), rss].map((n) => n / MEGABYTE);
    readings.push({ solves, script, highs, resident });
  };
  if (form === "files") {
    const enough = new Error("enough solves");
    try {
      search(problem, { seed, effort: Infinity }, ({ leader, follower }) => {
        note(leader.evaluations + follower.evaluations);
        if (leader.evaluations + follower.evaluations >= most) throw enough;
      });
    } catch (error) {
      if (error !== enough) throw error;
    }
    return readings;
  }
  const { leader, follower } = statedProblem(problem);
  const random = new Random(seed);
  for (let solves = 1; solves <= most; solves++) {
    follower.respond(leader.bounds.map(([low, high]) => low + (high - low) * random.uniform()));
    note(solves);
  }
  return readings;
}

export async function inProcess<T>(order: Order): Promise<T> {
  const flags = ["--allow-read", "--allow-write", "--v8-flags=--expose-gc"];
  const { success, stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["run", ...flags, import.meta.url, JSON.stringify(order)],
    stderr: "inherit",
  }).output();
  if (!success) throw new Error(`the measurement failed: ${JSON.stringify(order)}`);
  return JSON.parse(new TextDecoder().decode(stdout));
}

if (import.meta.main) {
  const order: Order = JSON.parse(Deno.args[0]);
  print(JSON.stringify(order.measure === "run" ? await run(order) : memory(order)));
}
