// The queue gives exactly the local results, and leaves no job behind.
import { planRuns, runExperiment } from "../../lib/experiment/mod.ts";
import { queuedProblem, runQueuedExperiment } from "../../lib/queue/mod.ts";
import { EvaluationError, solve } from "../../mod.ts";
import { assert, assertEquals, assertRejects } from "../deps.ts";
import { MODULES, QUICK, withoutTime, writeModule } from "../experiment/support.ts";
import { launchTask, until } from "../processes.ts";
import { redisTest, serve } from "./support.ts";

const [AWKWARD, RESPONDING] = ["awkward", "responding"].map((name) => `${MODULES}/${name}.ts`);

redisTest("runQueuedExperiment gives the local records", async ({ queue, server, folder }) => {
  // The worker's copy has another name and place, as on another machine.
  Deno.copyFileSync(AWKWARD, `${folder.path}/copy.ts`);
  await using _ = await serve({ queue, modules: [`${folder.path}/copy.ts`] });
  const settings = [QUICK, { maxEvaluations: { leader: 30 } }];
  const specs = planRuns({ problems: ["P1", AWKWARD], settings, runs: 2 });
  const queued = await runQueuedExperiment(specs, { queue, history: true });
  const local = await runExperiment(specs, { history: true, workers: 1 });
  assertEquals(queued.map(withoutTime), local.map(withoutTime));
  assertEquals(await server.jobKeys(), []);
  assertEquals(await server.client.keys("*:events"), []);
});

redisTest("solve gives the local result for a queuedProblem", async ({ queue, server }) => {
  await using _ = await serve({ queue, modules: [AWKWARD, RESPONDING] });
  for (const path of [AWKWARD, RESPONDING]) {
    await using problem = await queuedProblem(path, { queue });
    for (const settings of [{}, { ...QUICK, leaderPopulation: 6, followerPopulation: 6 }]) {
      const options = { ...settings, seed: 1, maxEvaluations: { leader: 100, follower: 400 } };
      const local = await solve((await import(path)).default, options);
      assertEquals(await solve(problem, { ...options, concurrency: 16 }), local);
      assert(path === RESPONDING || local.follower.failures > 0);
    }
  }
  assertEquals(await server.jobKeys(), []);
});

redisTest("solve --queue prints what solve prints", async ({ queue }) => {
  await using _ = await serve({ queue, modules: [RESPONDING] });
  const args = [RESPONDING, "--seed", "1", "--format", "json"];
  const queued = await launchTask("solve", [...args, "--queue", queue]).ended;
  assertEquals([queued.code, queued.out], [0, (await launchTask("solve", args).ended).out]);
});

redisTest("queuedProblem reads a module afresh after an edit", async ({ queue, folder }) => {
  const path = writeModule(`${folder.path}/a.ts`);
  await using before = await queuedProblem(path, { queue });
  Deno.writeTextFileSync(path, Deno.readTextFileSync(path).replace("[-3, 4]", "[0, 1]"));
  await using after = await queuedProblem(path, { queue });
  assertEquals([before.leader.bounds, after.leader.bounds], [[[-3, 4]], [[0, 1]]]);
});

redisTest("Redis holds a window of the jobs, and closing withdraws them", async (context) => {
  const { queue, server } = context;
  const problem = await queuedProblem(RESPONDING, { queue });
  // Equal points are separate evaluations.
  const calls = Promise.allSettled(
    Array.from({ length: 1100 }, () => problem.leader.evaluate([1], [1])),
  );
  await until(async () => (await server.jobKeys()).length === 1024 + 1);
  await problem.close();
  assertEquals(
    new Set((await calls).map(({ reason }) => reason.message)),
    new Set(["the queue was closed"]),
  );
  assertEquals(await server.jobKeys(), []);
});

redisTest("an exception on a worker is the caller's, and is not retried", async (context) => {
  const { queue, server, folder } = context;
  const path = writeModule(`${folder.path}/a.ts`, "{ throw new Error('no licence'); }");
  await using worker = await serve({ queue, modules: [path] });
  await using problem = await queuedProblem(path, { queue });
  const error = await assertRejects(() => solve(problem, { ...QUICK, seed: 1 }), EvaluationError);
  assertEquals([error.level, error.cause.message], ["leader", "no licence"]);
  await until(() => worker.notices.length > 1);
  assertEquals(worker.notices.slice(1), ["a job failed: no licence"]);
  assertEquals(await server.jobKeys(), []);
});
