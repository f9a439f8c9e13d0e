// `deno task bench:concurrency`: what calls in flight gain on SMD1 with a slow simulator.
import { print, runCommand } from "../../lib/cli/command.ts";
import { toText } from "../../lib/report/table.ts";
import { delay } from "../../lib/std.ts";
import { type Level, type Problem, solve } from "../../mod.ts";
import { getProblem, type TestLevel } from "../../problems/mod.ts";

const CALL_MS = 10;
const CONCURRENCIES = [1, 2, 4, 8, 16, 64];
const TARGET = { concurrency: 8, speedUp: 5 };

function simulated(level: TestLevel): Level {
  return { ...level, objective: (x, y) => delay(CALL_MS).then(() => level.objective(x, y)) };
}

async function timed(problem: Problem, concurrency: number) {
  const start = performance.now();
  const result = await solve(problem, { seed: 1, concurrency });
  return { concurrency, result, seconds: (performance.now() - start) / 1000 };
}

await runCommand("bench:concurrency", async () => {
  console.error(`Timing SMD1 at ${CALL_MS} ms a call; this takes two or three minutes.`);
  const { leader, follower } = getProblem("SMD1");
  const problem = { leader: simulated(leader), follower: simulated(follower) };
  const runs = [];
  for (const concurrency of CONCURRENCIES) runs.push(await timed(problem, concurrency));
  const [serial] = runs;
  const rows = runs.map(({ concurrency, result, seconds }) => {
    const speedUp = serial.seconds / seconds;
    const isSame = JSON.stringify(result) === JSON.stringify(serial.result);
    const verdict = `at least ${TARGET.speedUp}: ${speedUp >= TARGET.speedUp ? "met" : "MISSED"}`;
    const target = concurrency === TARGET.concurrency ? verdict : "";
    if (!isSame || target.endsWith("MISSED")) Deno.exitCode = 1;
    return [concurrency, seconds, speedUp, isSame ? "same" : "DIFFERENT", target];
  });
  const calls = serial.result.leader.evaluations + serial.result.follower.evaluations;
  print(toText({
    title:
      `The adaptive method on SMD1: ${calls} calls of ${CALL_MS} ms, Deno ${Deno.version.deno}`,
    columns: ["Concurrency", "Seconds", "Speed-up", "Result", "Target"],
    rows,
  }));
});
