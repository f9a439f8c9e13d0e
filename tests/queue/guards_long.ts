// A worker runs only what it was given, and nothing prints a password.
import { existsSync } from "node:fs";
import { findModule } from "../../lib/experiment/problem_module.ts";
import { moduleUrl } from "../../lib/input/load_problem.ts";
import { Queue } from "../../lib/queue/deps.ts";
import { queuedProblem, runQueuedExperiment, serveQueue } from "../../lib/queue/mod.ts";
import { encode, PREFIX, queueName, TEST_PROBLEMS, VERSION } from "../../lib/queue/protocol.ts";
import { assert, assertEquals, assertRejects, assertStringIncludes } from "../deps.ts";
import { QUICK, tempFolder, writeModule } from "../experiment/support.ts";
import { freePort, launchTask, until } from "../processes.ts";
import { launchWorker, redisTest, serve } from "./support.ts";

redisTest("a worker refuses other versions, and paths from the queue", async (context) => {
  const { queue, server, folder } = context;
  const mark = `${folder.path}/mark`;
  const own = writeModule(`${folder.path}/own.ts`);
  const other = writeModule(`${folder.path}/other.ts`, "0", `Deno.createSync("${mark}");`);
  await using _ = await serve({ queue, modules: [own] });
  const refusal = async (subject, order, version = VERSION) => {
    const jobs = new Queue(queueName(subject), { connection: server.client, prefix: PREFIX });
    const { id } = await jobs.add("order", { version, order: encode(order) });
    await until(async () => (await jobs.getJob(id)).finishedOn);
    return (await jobs.getJob(id)).failedReason;
  };
  const spec = { problem: "P1", options: QUICK, seed: 1 };
  const { digest } = await findModule(own);
  const module = await findModule(other);
  for (
    const [subject, order, message, version] of [
      [TEST_PROBLEMS, { run: { spec } }, 'refuses a job of version "0.0.1"', "0.0.1"],
      [
        TEST_PROBLEMS,
        { run: { spec: { ...spec, problem: other }, module } },
        "There is no problem",
      ],
      [TEST_PROBLEMS, { run: { spec: { ...spec, options: { journal: mark } } } }, "must be absent"],
      [TEST_PROBLEMS, { call: { level: "leader", x: [1], y: [1] }, module }, "needs a module"],
      [digest, { call: { level: "leader", x: ["one"], y: [1] } }, "x must be a list of numbers"],
    ]
  ) assertStringIncludes(await refusal(subject, order, version), message);
  // On the queue of the worker's own module, a path is only a label.
  assertEquals(
    await refusal(digest, { run: { spec: { ...spec, problem: other }, module } }),
    undefined,
  );
  assert(!existsSync(mark));
});

redisTest("a coordinator says why the workers take none of its jobs", async ({ queue, folder }) => {
  Deno.mkdirSync(`${folder.path}/theirs`);
  await using _ = await serve({ queue, modules: [writeModule(`${folder.path}/theirs/a.ts`, "0")] });
  const specs = [{ problem: writeModule(`${folder.path}/a.ts`), options: QUICK, seed: 1 }];
  const options = { queue, patience: 3 };
  await assertRejects(() => runQueuedExperiment(specs, options), Error, "their a.ts, or a file");
  await using problem = await queuedProblem(moduleUrl(writeModule(`${folder.path}/b.ts`)), options);
  await assertRejects(() => problem.leader.evaluate([1], [1]), Error, "none has b.ts");
});

for (const right of ["info", "@scripting", "bzpopmin"]) {
  redisTest(`a worker whose user lacks ${right} ends with the cause`, async ({ server }) => {
    await server.client.acl("SETUSER", "limited", "on", ">word", "~*", "&*", "+@all", `-${right}`);
    const queue = `redis://limited:word@127.0.0.1:${server.port}`;
    await using worker = launchTask("worker", ["--queue", queue, "--workers", "1"]);
    const { code, err } = await worker.ends();
    assertEquals(code, 1);
    assertStringIncludes(err, `cannot use Redis at 127.0.0.1:${server.port}: NOPERM`);
  });
}

Deno.test("serveQueue checks its input before it connects", async () => {
  using folder = tempFolder();
  const queue = `redis://127.0.0.1:${freePort()}`;
  const twins = ["a", "b"].map((name) => writeModule(`${folder.path}/${name}.ts`));
  for (
    const [options, message] of [
      [{ lease: 0 }, "lease must be a number from 0.1"],
      [{ module: [] }, 'did you mean "modules"'],
      [{ modules: "a.ts" }, "modules must be a list"],
      [{ modules: [`${folder.path}/c.ts`] }, "no such file"],
      [{ modules: twins }, "have the same text"],
    ]
  ) await assertRejects(() => serveQueue({ queue, ...options }), Error, message);
});

redisTest(
  "a password works from the URL or the environment, and is never printed",
  async (context) => {
    const { queue, server } = context;
    const bare = `redis://127.0.0.1:${server.port}`;
    await using worker = await launchWorker(queue);
    const run = ["--problems", "P14", "--beta", "0", "--runs", "1", "--queue"];
    const env = { REDIS_PASSWORD: "s3cret/@" };
    const texts = [];
    for (
      const [task, args, words, options] of [
        ["bench", [...run, bare], "1 run computed", { env }],
        ["bench", [...run, bare], "NOAUTH", { env: { REDIS_PASSWORD: "" } }],
        ["bench", [...run, queue.replace("s3cret", "s3cret2")], "WRONGPASS"],
        ["bench", [queue], "follows no option"],
        ["bench", [queue.replace("s3cret", "s3cret".repeat(20))], "follows no option"],
        ["worker", ["--queue", queue, "--queue", queue], "must be given once"],
        ["worker", ["--queue", bare, queue], "no such file"],
      ]
    ) {
      const { out, err } = await launchTask(task, args, options).ended;
      assertStringIncludes(err, words);
      texts.push(out, err);
    }
    await server.stop();
    await worker.says("lost Redis");
    const { code, out, err } = await worker.kill("SIGTERM");
    assertEquals(code, 0);
    for (const text of [...texts, out, err]) assert(!text.includes("s3cret"), text);
  },
  { password: "s3cret/@" },
);
