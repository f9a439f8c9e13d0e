// `deno task test:soak`: runs `solve` and `bench` on a Python follower, locally and on a queue. The
// follower crashes or hangs at 8% of its points, at most twice at each. Three times a round, at
// seeded counts of calls, its processes are killed, or the coordinator or the worker is killed or
// frozen, or Redis restarts and forgets everything. 200 rounds take about seven minutes.
import { parseArguments, wholeNumberOf } from "../../lib/cli/arguments.ts";
import { print, runCommand } from "../../lib/cli/command.ts";
import { COMMANDS, playRound } from "./round.ts";

const HELP = `Kills, hangs and restarts simulators, workers, Redis and the coordinator at random.
Each round must end with the result of an unbroken run, and leave no process.

Usage: deno task test:soak [--rounds 200] [--seed 1] [--parallel 4]

It needs python3, redis-server and ps. The seeds count up; --rounds 1 --seed N repeats a round.`;

await runCommand("soak", async () => {
  const { values, switches } = parseArguments(Deno.args, {
    values: ["rounds", "seed", "parallel"],
    switches: [],
  });
  if (switches.help) return print(HELP);
  const rounds = wholeNumberOf("--rounds", values.rounds ?? "200", 1, 1e6);
  const first = wholeNumberOf("--seed", values.seed ?? "1", 0, 1e9);
  const length = wholeNumberOf("--parallel", values.parallel ?? "4", 1, 64);
  const seeds = Array.from({ length: rounds }, (_, i) => first + i).values();
  const counts = new Map<string, number>();
  let failures = 0;
  await Promise.all(Array.from({ length }, async () => {
    for (const seed of seeds) {
      const name = `seed ${seed}, ${COMMANDS[seed % COMMANDS.length]}`;
      try {
        for (const event of await playRound(seed)) counts.set(event, (counts.get(event) ?? 0) + 1);
        console.error(`${name}: ok`);
      } catch (error) {
        failures++;
        print(`${name}: FAILED ${error.message}`);
      }
    }
  }));
  for (const [event, count] of [...counts].sort()) print(`${`${count}`.padStart(6)}  ${event}`);
  print(`${rounds - failures} of ${rounds} rounds ended as an unbroken run, with no process left`);
  Deno.exit(failures > 0 ? 1 : 0);
});
