// One round: a command is disturbed at seeded moments, and must end as an unbroken one does.
import { readRecords } from "../../lib/experiment/store.ts";
import { Random } from "../../lib/numerics/random.ts";
import { delay } from "../../lib/std.ts";
import { solve } from "../../mod.ts";
import { assertEquals } from "../deps.ts";
import { tempFolder } from "../experiment/support.ts";
import { descendantsOf, launchTask, living, until } from "../processes.ts";
import { launchWorker, startRedis } from "../queue/support.ts";
import { specifier } from "../support.ts";

export const COMMANDS = ["solve", "solve --queue", "bench", "bench --queue"];

/** With the simulator's own two faults at a point, this stays under its tries and a job's attempts. */
const DISTURBANCES = 3;
const TRIES = 8;
const LEASE_SECONDS = 2;
const SOLVES = 30;
const RUNS = 2;
/** The further victims of a round on a queue, each as often as it should be drawn. */
const ON_QUEUE = ["worker", "worker", "worker", "worker", "Redis"];

const objective = ([a, b], [p, q]) => (a - 2) ** 2 + (b - 1) ** 2 + p * p + q * q;
/** What flaky.py computes. */
const respond = ([a, b]) => [a * b, a - b];

/** Plays the round of a seed, throws if it ends wrongly, and gives what befell it. */
export async function playRound(seed: number): Promise<string[]> {
  const [task, flag] = COMMANDS[seed % COMMANDS.length].split(" ");
  const random = new Random(`soak ${seed}`);
  const pick = (items) => items[random.below(items.length)];
  using folder = tempFolder();
  const linesOf = (name) =>
    Deno.readTextFileSync(`${folder.path}/${name}`).split("\n").slice(0, -1);
  for (const name of ["pids", "calls", "faults"]) Deno.createSync(`${folder.path}/${name}`).close();
  // A run of bench has no budget, so there the leader has a few whole numbers to choose from.
  const box = { bounds: [[0, 3], [0, 3]], ...task === "bench" && { integers: [0, 1] } };
  const module = writeModule(folder.path, seed, box);
  await using redis = flag ? await startRedis(folder.path) : undefined;
  const args = [module, "--seed", `${seed}`, "--method", "adaptive", "--format", "json"];
  if (task === "solve") args.push("--journal", folder.file, "--budget", `follower=${SOLVES}`);
  else args.push("--out", folder.file, "--runs", `${RUNS}`);
  if (redis) args.push(flag, redis.url);
  else args.push(task === "solve" ? "--concurrency" : "--workers", "2");

  const starters = {
    coordinator: () => launchTask(task, args),
    ...redis && { worker: () => launchWorker(redis.url, "--lease", `${LEASE_SECONDS}`, module) },
  };
  const running = {};
  const seen = new Set<number>();
  const family = () => {
    const roots = Object.values(running).map(({ pid }) => pid);
    const pids = descendantsOf(roots);
    for (const pid of [...roots, ...pids]) seen.add(pid);
    return pids;
  };
  const simulators = () => family().filter((pid) => linesOf("pids").includes(`${pid}`));
  const events = [];

  async function disturb(): Promise<void> {
    const victim = pick(["coordinator", "coordinator", "simulator", ...redis ? ON_QUEUE : []]);
    const targets = simulators();
    if (victim === "simulator") {
      if (targets.length > 0) events.push("simulator killed");
      return targets.forEach((pid) => signal(pid, "SIGKILL"));
    }
    if (victim === "Redis") {
      events.push("Redis restarted");
      await redis.stop();
      return void await redis.start();
    }
    const how = pick(["SIGKILL", "SIGINT", "SIGTERM", "SIGSTOP"]);
    events.push(`${victim} ${how}`);
    const program = running[victim];
    if (how === "SIGSTOP") {
      program.kill(how);
      await delay(1500 * LEASE_SECONDS * random.uniform());
      return void program.kill("SIGCONT");
    }
    // A scheduler signals every process of a job, and a simulator may die first.
    if (how !== "SIGKILL") targets.forEach((pid) => signal(pid, how));
    program.kill(how);
    await program.ends();
    running[victim] = await starters[victim]();
  }

  try {
    for (const name of Object.keys(starters).reverse()) running[name] = await starters[name]();
    for (let count = 0; count < DISTURBANCES; count++) {
      const due = linesOf("calls").length + pick([1, 2, 4, 7]);
      await until(() => running.coordinator.isOver() || linesOf("calls").length >= due);
      await delay(40 * random.uniform());
      if (!running.coordinator.isOver()) await disturb();
    }
    family();
    const { code, out, err } = await running.coordinator.ends();
    assertEquals(code, 0, err);
    const problem = { leader: { ...box, objective }, follower: { respond } };
    if (task === "solve") await checkSolve(problem, seed, out, folder.file);
    else await checkBench(problem, folder.file);
    family();
    await running.worker?.kill("SIGINT");
    await until(() => living([...seen, ...linesOf("pids").map(Number)]).length === 0);
    return [...events, ...linesOf("faults").map((fault) => `simulator's own ${fault}`)];
  } catch (cause) {
    const logs = Object.entries(running).map(([name, { text }]) => `${name}:\n${text.err}`);
    throw new Error(`after ${events.join(", ")}: ${cause.message}\n${logs.join("\n")}`, { cause });
  } finally {
    await Promise.all(Object.values(running).map((program) => program.kill()));
  }
}

function writeModule(folder: string, seed: number, box: object): string {
  const command = ["python3", "-S", `${import.meta.dirname}/flaky.py`, folder, `${seed}`];
  const options = { command, timeout: 1, tries: TRIES };
  Deno.writeTextFileSync(
    `${folder}/problem.ts`,
    `import { simulator } from ${specifier("lib/simulator/mod.ts")};
    export default {
      leader: { ...${JSON.stringify(box)}, objective: ${objective} },
      follower: { respond: simulator(${JSON.stringify(options)}) },
    };`,
  );
  return `${folder}/problem.ts`;
}

async function checkSolve(problem, seed: number, out: string, journal: string): Promise<void> {
  const unbroken = await solve(problem, { seed, maxEvaluations: { follower: SOLVES } });
  assertEquals(JSON.parse(out), { ...unbroken, check: null });
  const entries = Deno.readTextFileSync(journal).match(/^{"level".*/gm);
  assertEquals(entries.length, unbroken.leader.evaluations + unbroken.follower.evaluations);
}

async function checkBench(problem, file: string): Promise<void> {
  const records = [...(await readRecords(file)).values()];
  assertEquals(records.length, RUNS);
  const essence = ({ x, y, stop, leader, follower }) => ({ x, y, stop, leader, follower });
  for (const record of records) {
    assertEquals(essence(record), essence(await solve(problem, { seed: record.seed })));
  }
}

function signal(pid: number, name: Deno.Signal): void {
  try {
    Deno.kill(pid, name);
  } catch {
    // It has ended already.
  }
}
