// `deno task bench:overhead`: the solver's time for each solve, and its memory, as a run grows long.
import { print, runCommand } from "../../lib/cli/command.ts";
import { toText } from "../../lib/report/table.ts";
import { type Point, solve } from "../../mod.ts";
import { type Application, featureSelection, ridgeTuning, withNoise } from "../../problems/mod.ts";

/** The time is the mean over the stretch of solves that ends at each mark. */
const MARKS = [500, 5000];
const STRETCH = 300;
const MEGABYTE = 2 ** 20;
const RUNS: Record<string, [Application, number]> = {
  "50 continuous": [ridgeTuning(50), 1],
  "50 continuous, batch 16": [ridgeTuning(50), 16],
  "50 binary, batch 16": [featureSelection(50), 16],
  "50 continuous, noisy": [withNoise(ridgeTuning(50), { level: 0.03 }), 1],
};

const { gc } = globalThis as unknown as { gc(): void };

async function measure([{ leader, follower }, batch]: [Application, number]): Promise<number[]> {
  const figures: number[] = [];
  const stop = new AbortController();
  let [solves, own, last] = [0, 0, performance.now()];
  const respond = (x: Point) => {
    if (MARKS.some((mark) => solves >= mark - STRETCH && solves < mark)) {
      own += performance.now() - last;
    }
    if (MARKS.includes(++solves)) {
      gc();
      const { heapUsed, external } = Deno.memoryUsage();
      figures.push(
        Number((own / STRETCH).toFixed(1)),
        Math.round((heapUsed + external) / MEGABYTE),
      );
      own = 0;
    }
    if (solves === MARKS.at(-1)) stop.abort();
    const y = follower.respond(x);
    last = performance.now();
    return y;
  };
  await solve({ leader, follower: { respond } }, { seed: 101, batch, signal: stop.signal });
  return figures;
}

await runCommand("bench:overhead", async () => {
  const rows = [];
  for (const [name, run] of Object.entries(RUNS)) rows.push([name, ...await measure(run)]);
  print(toText({
    title: "The solver's own milliseconds a solve, and its live memory",
    columns: ["Leader", ...MARKS.flatMap((mark) => [`ms at ${mark}`, `MB at ${mark}`])],
    rows,
  }));
});
