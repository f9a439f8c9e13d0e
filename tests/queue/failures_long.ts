// Real processes die, and no run is lost or counted twice.
import { planRuns, runExperiment } from "../../lib/experiment/mod.ts";
import { readRecords } from "../../lib/experiment/store.ts";
import { queuedProblem, runQueuedExperiment } from "../../lib/queue/mod.ts";
import { delay } from "../../lib/std.ts";
import { assert, assertEquals, assertMatch, assertRejects } from "../deps.ts";
import { MODULES, QUICK, withoutTime } from "../experiment/support.ts";
import { freePort, launchTask, until } from "../processes.ts";
import { holdingModule, launchWorker, redisTest, serve } from "./support.ts";

const plan = (problem) => planRuns({ problems: [problem], settings: [QUICK], runs: 4 });
const linesOf = (file) => Deno.readTextFileSync(file).trim().split("\n");

redisTest("the run of a worker killed mid-job goes to another", async (context) => {
  const { queue, server, folder } = context;
  const module = holdingModule(folder.path);
  await using doomed = await launchWorker(queue, "--lease", "1", module.path);
  const running = runQueuedExperiment(plan(module.path), { queue, file: folder.file });
  await until(() => module.calls().length === 1);
  await doomed.kill();
  module.release();
  await using heir = await serve({ queue, modules: [module.path], lease: 1 });
  const [queued, local] = [await running, await runExperiment(plan(module.path))];
  assertEquals(queued.map(withoutTime), local.map(withoutTime));
  assertEquals(linesOf(folder.file).length, 4);
  assert(heir.notices.includes("a silent worker's job is back on the queue"));
  assertEquals(await server.jobKeys(), []);
});

redisTest("a worker that wakes after its lease counts nothing twice", async ({ queue, folder }) => {
  const module = holdingModule(folder.path);
  await using sleeper = await launchWorker(queue, "--lease", "1", module.path);
  const running = runQueuedExperiment(plan(module.path), { queue, file: folder.file });
  await until(() => module.calls().length === 1);
  sleeper.kill("SIGSTOP");
  await using heir = await serve({ queue, modules: [module.path], lease: 1 });
  await until(() => heir.notices.length > 1);
  sleeper.kill("SIGCONT");
  module.release();
  // It either sees that its lock is gone, or is refused when it answers.
  await Promise.all([running, until(() => /dropped a job|moveToFinished/.test(sleeper.text.err))]);
  assertEquals(linesOf(folder.file).length, 4);
});

redisTest("a job that kills each of its workers is given up", async ({ queue, folder }) => {
  const module = holdingModule(folder.path);
  await using problem = await queuedProblem(module.path, { queue });
  const failed = assertRejects(() => problem.leader.evaluate([1], [1]), Error, "was given up");
  for (let deaths = 1; deaths <= 4; deaths++) {
    await using _ = await launchWorker(queue, "--lease", "1", module.path);
    await until(() => module.calls().length === deaths);
  }
  await using _ = await serve({ queue, modules: [module.path], lease: 1 });
  await failed;
  assertEquals(module.calls().length, 4);
});

redisTest("a job keeps its lock through synchronous work of several leases", async (context) => {
  const { queue, folder } = context;
  const module = holdingModule(folder.path);
  await using worker = await serve({ queue, modules: [module.path], lease: 2 });
  await using problem = await queuedProblem(module.path, { queue });
  const reply = problem.leader.evaluate([0], [1]);
  await until(() => module.calls().length === 1);
  await delay(6000);
  module.release();
  assertEquals([(await reply).objective, module.calls(), worker.notices.slice(1)], [5, ["0"], []]);
});

for (const signal of ["SIGINT", "SIGTERM"]) {
  redisTest(`on ${signal} a worker hands its job back at once`, async ({ queue, folder }) => {
    const module = holdingModule(folder.path);
    await using worker = await launchWorker(queue, "--lease", "3600", module.path);
    await using problem = await queuedProblem(module.path, { queue });
    const reply = problem.leader.evaluate([0], [1]);
    await until(() => module.calls().length === 1);
    assertEquals((await worker.kill(signal)).code, 0);
    module.release();
    await using _ = await serve({ queue, modules: [module.path] });
    assertEquals((await reply).objective, 5);
  });
}

redisTest("a killed bench, restarted, collects the runs made meanwhile", async (context) => {
  const { queue, server, folder } = context;
  const module = holdingModule(folder.path);
  const args = [module.path, "--beta", "0", "--runs", "3", "--format", "csv"];
  const bench = () => launchTask("bench", [...args, "--queue", queue, "--out", folder.file]);
  await using _ = await serve({ queue, modules: [module.path] });
  await using first = bench();
  await until(async () => (await server.client.keys("*-0")).length === 3);
  await first.kill();
  module.release();
  await until(async () => !(await server.jobKeys()).some((key) => /:(wait|active)$/.test(key)));
  const { code, out } = await bench().ended;
  const records = [...(await readRecords(folder.file)).values()];
  assertEquals([code, linesOf(folder.file).length, records.length], [0, 3, 3]);
  const evaluations = records.reduce((sum, { leader }) => sum + leader.evaluations, 0);
  assertEquals(module.calls().length, evaluations, "no run was computed twice");
  assertEquals(await server.jobKeys(), []);
  assertEquals(out, (await launchTask("bench", args).ended).out);
});

redisTest("a killed solve, restarted, repeats no simulation", async ({ queue, server, folder }) => {
  const module = holdingModule(folder.path);
  const args = [module.path, "--seed", "1", "--format", "json"];
  const solve = () => launchTask("solve", [...args, "--queue", queue, "--journal", folder.file]);
  await using _ = await serve({ queue, modules: [module.path] });
  await using first = solve();
  await until(() => module.calls().length > 0);
  await first.kill();
  module.release();
  const result = JSON.parse((await solve().ended).out);
  assertEquals([module.calls().length, await server.jobKeys()], [result.leader.evaluations, []]);
  assertEquals(result, JSON.parse((await launchTask("solve", args).ended).out));
});

redisTest("both ends outlast a restart in which Redis forgets all", async (context) => {
  const { queue, server, folder } = context;
  const module = holdingModule(folder.path);
  await using worker = await serve({ queue, modules: [module.path] });
  const running = runQueuedExperiment(plan(module.path), { queue, file: folder.file });
  await until(() => module.calls().length === 2);
  await server.stop();
  await until(() => worker.notices.length > 1);
  await server.start();
  module.release();
  assertEquals((await running).map(({ seed }) => seed), [1, 2, 3, 4]);
  assertEquals(linesOf(folder.file).length, 4);
  assertMatch(worker.notices.join("\n"), /lost Redis at .*\n(.*\n)*Redis at .* is back/);
});

redisTest("a coordinator gives up on a Redis that stays away", async ({ queue, server }) => {
  const notices = [];
  const onNotice = (text) => notices.push(text);
  const running = runQueuedExperiment(plan("P1"), { queue, patience: 3, onNotice });
  await until(() => notices.includes("waiting for a worker: none is connected"));
  await server.stop();
  await assertRejects(() => running, Error, `lost Redis at 127.0.0.1:${server.port}: no answer in`);
});

Deno.test("each command names an unreachable Redis in one line", async () => {
  const place = `127.0.0.1:${freePort()}`;
  for (const task of ["bench", "solve", "worker"]) {
    const args = [`${MODULES}/responding.ts`, "--queue", `redis://:pw@${place}`];
    const { code, out, err } = await launchTask(task, args).ended;
    assertEquals([code, out], [1, ""]);
    assertMatch(err, new RegExp(`^${task}: cannot use Redis at ${place}: .*ECONNREFUSED.*\n$`));
  }
});

Deno.test("a server that never answers is given up", async () => {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const queue = `redis://127.0.0.1:${listener.addr.port}`;
  const { code, err } = await launchTask("worker", ["--queue", queue]).ended;
  assertEquals([code, err.endsWith("no answer in 5 s\n")], [1, true]);
});
