// Stops, hangs and leftovers give no wrong result on a queue.
import { planRuns } from "../../lib/experiment/mod.ts";
import { queuedProblem, runQueuedExperiment } from "../../lib/queue/mod.ts";
import { deadline } from "../../lib/std.ts";
import { BLOCK, project, spoiledModule } from "../cli/support.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../deps.ts";
import { launchTask, PATIENCE_MS, until } from "../processes.ts";
import { launchWorker, redisTest, serve } from "./support.ts";

redisTest("a worker gives no reply that Ctrl-C has spoiled", async (context) => {
  const { queue } = context;
  const folder = project(context.folder);
  folder.write(spoiledModule());
  await using stopped = await launchWorker(queue, folder.module);
  const running = folder.solve("--queue", queue, "--journal", folder.journal);
  await stopped.ends();
  await using _ = await serve({ queue, modules: [folder.module] });
  assertEquals(await running, await folder.solve());
});

/** Leaves in Redis the finished runs of a killed bench, and then changes the data that they read. */
async function leaveRuns({ queue, server, folder: temp }) {
  const folder = project(temp);
  const data = `${folder.path}/data`;
  Deno.writeTextFileSync(data, "1");
  folder.write(`const k = () => Number(Deno.readTextFileSync(${JSON.stringify(data)}));
    export default basic({ objective: (x, y) => k() * F(x, y) }, { respond: (x) => x });`);
  const line = `--method adaptive --runs 2 --format json --queue ${queue}`;
  const bench = (...args) => launchTask("bench", [folder.module, ...line.split(" "), ...args]);
  await using killed = bench("--out", folder.file);
  await until(async () => (await server.client.keys("*-0")).length === 2);
  await killed.kill();
  const worker = await serve({ queue, modules: [folder.module] });
  await until(async () => !(await server.jobKeys()).some((key) => /:(wait|active)$/.test(key)));
  Deno.writeTextFileSync(data, "3");
  return { ...folder, bench, [Symbol.asyncDispose]: worker[Symbol.asyncDispose] };
}

redisTest("bench into a new file, or none, takes no run that another left", async (context) => {
  await using left = await leaveRuns(context);
  Deno.removeSync(left.file);
  for (const args of [["--out", `${left.path}/new.jsonl`], ["--out", left.file], []]) {
    assertAlmostEquals(JSON.parse((await left.bench(...args).ended).out)[0].ulMean, 6, 1e-4);
  }
});

redisTest(
  "bench takes no run that was left for a file that has since been emptied",
  async (context) => {
    await using left = await leaveRuns(context);
    Deno.writeTextFileSync(left.file, "");
    assertAlmostEquals(
      JSON.parse((await left.bench("--out", left.file).ended).out)[0].ulMean,
      6,
      1e-4,
    );
  },
);

redisTest("recompute takes no run that was left in Redis", async (context) => {
  await using left = await leaveRuns(context);
  const specs = planRuns({ problems: [left.module], settings: [{}], runs: 2 });
  const options = { queue: context.queue, file: left.file, recompute: true };
  for (const { leader } of await runQueuedExperiment(specs, options)) {
    assertAlmostEquals(leader.value, 6, 1e-4);
  }
});

/** The leader hangs once at x = 1, and always at x = 2. */
const HANGING = `export default basic({ objective(x, y) {
  if (x[0] === 2 || (x[0] === 1 && first("hang"))) ${BLOCK};
  return F(x, y);
} });`;

redisTest("an evaluation that hangs is sent to a second thread", async (context) => {
  const { queue, server } = context;
  const { module, write } = project(context.folder);
  write(HANGING);
  await using worker = await launchWorker(queue, module);
  await using other = await launchWorker(queue, module);
  await using problem = await queuedProblem(module, { queue, patience: 2 });
  await problem.leader.evaluate([0], [0]);
  assertEquals((await deadline(problem.leader.evaluate([1], [1]), PATIENCE_MS)).objective, 2);
  await until(() => (worker.text.err + other.text.err).includes("dropped a job"));
  assertEquals(await server.jobKeys(), []);
});

redisTest("a first evaluation that hangs is sent to a second thread", async (context) => {
  const { queue } = context;
  const { module, write } = project(context.folder);
  write(HANGING);
  await using _ = launchTask("worker", ["--queue", queue, "--workers", "2", module]);
  await using problem = await queuedProblem(module, { queue, patience: 1 });
  assertEquals((await deadline(problem.leader.evaluate([1], [1]), PATIENCE_MS)).objective, 2);
});

redisTest("--job-timeout tries a hung job again, and gives up at last", async (context) => {
  const { queue } = context;
  const { module, write } = project(context.folder);
  write(HANGING);
  await using _ = await launchWorker(queue, "--job-timeout", "1", module);
  await using problem = await queuedProblem(module, { queue });
  assertEquals((await problem.leader.evaluate([1], [1])).objective, 2);
  await assertRejects(() => problem.leader.evaluate([2], [1]), Error, "it took over 1 s");
});

redisTest("--timeout ends a queued solve whose evaluation hangs", async (context) => {
  const { queue, server } = context;
  const folder = project(context.folder);
  folder.write(`let calls = 0;
    export default basic({ objective: (x, y) => ++calls < 9 ? F(x, y) : ${BLOCK} },
      { respond: (x) => x });`);
  await using _ = await launchWorker(queue, folder.module);
  const { stop, x, y } = await folder.solve("--queue", queue, "--timeout", "3");
  assertEquals([stop, y, await server.jobKeys()], ["aborted", x, []]);
});

redisTest("Redis keeps no long reply that was collected", async (context) => {
  const { queue, server } = context;
  const { module, write } = project(context.folder);
  write(`const rows = Array.from({ length: 5000 }, (_, i) => -Math.sqrt(i + 2));
    export default basic({ constraints: () => rows });`);
  await using _ = await serve({ queue, modules: [module] });
  await using problem = await queuedProblem(module, { queue });
  const used = async () => Number(/used_memory:(\d+)/.exec(await server.client.info("memory"))[1]);
  const reply = await problem.leader.evaluate([0], [0]);
  const before = await used();
  for (let i = 0; i < 60; i++) assertEquals(await problem.leader.evaluate([0], [0]), reply);
  // The replies come to 6 MB.
  const growth = await used() - before;
  assert(growth < 1e6, `Redis grew by ${growth} bytes`);
});
