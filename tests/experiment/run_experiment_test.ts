import { runJob, thinHistory } from "../../lib/experiment/job.ts";
import { planRuns, runExperiment } from "../../lib/experiment/mod.ts";
import { runOn } from "../../lib/experiment/run_experiment.ts";
import { appendRecord, readRecords } from "../../lib/experiment/store.ts";
import { solve } from "../../mod.ts";
import { getProblem } from "../../problems/mod.ts";
import { assertEquals, assertRejects } from "../deps.ts";
import { QUICK, tempFolder, withoutTime } from "./support.ts";

const plan = (runs: number) => planRuns({ problems: ["P1", "P14"], settings: [QUICK], runs });

/** Runs on this thread, through JSON as a queue would, and gives the jobs that it was sent. */
async function jobsOf(specs, options) {
  const jobs = [];
  const run = (job) => (jobs.push(job), runJob(JSON.parse(JSON.stringify(job))));
  return { records: await runOn({ run, close() {} }, specs, options), jobs };
}

Deno.test("runExperiment gives what solve gives, in order, on any number of workers", async () => {
  const specs = plan(3);
  const one = await runExperiment(specs, { workers: 1 });
  const three = await runExperiment(specs, { workers: 3 });
  assertEquals(three.map(withoutTime), one.map(withoutTime));
  for (const [i, { problem, options, seed }] of specs.entries()) {
    const { x, y, follower } = await solve(getProblem(problem), { ...options, seed });
    assertEquals([one[i].x, one[i].y, one[i].follower], [x, y, follower]);
  }
});

Deno.test("an experiment computes only what its file lacks", async () => {
  using folder = tempFolder();
  const { file } = folder;
  const count = async (specs, options) => (await jobsOf(specs, { file, ...options })).jobs.length;
  assertEquals(await count([...plan(1), ...plan(1)]), 2);
  assertEquals(await count(plan(1)), 0);
  assertEquals(await count(plan(3)), 4);
  assertEquals(await count(plan(1), { recompute: true }), 2);
  assertEquals(await count(plan(1), { history: true }), 2);
  assertEquals(await count(plan(1), { history: true }), 0);
  assertEquals(await count([{ ...plan(1)[0], options: { ...QUICK, k: 3 } }]), 1);
});

Deno.test("an outdated gap is measured again without solving again", async () => {
  using folder = tempFolder();
  const [spec] = plan(1);
  const { records: [record] } = await jobsOf([spec], {});
  appendRecord(folder.file, { ...record, seconds: 999, check: { gap: 123, version: 0 } });
  const { records } = await jobsOf([spec], { file: folder.file });
  assertEquals(records, [{ ...record, seconds: 999 }]);
});

Deno.test("an aborted experiment keeps its finished runs", async () => {
  using folder = tempFolder();
  const controller = new AbortController();
  const onProgress = ({ done }) => done === 2 && controller.abort(new Error("enough"));
  const options = { file: folder.file, workers: 1, signal: controller.signal, onProgress };
  await assertRejects(() => runExperiment(plan(50), options), Error, "enough");
  assertEquals((await readRecords(folder.file)).size, 2);
});

Deno.test("a run that fails is named", async () => {
  const executor = { run: () => Promise.reject(new Error("no answer")), close() {} };
  await assertRejects(() => runOn(executor, plan(1).slice(1), {}), Error, "P14, seed 1: no answer");
});

Deno.test("thinHistory keeps both ends", () => {
  const thinned = thinHistory(Array.from({ length: 1000 }, (_, i) => i));
  assertEquals([thinned.length, thinned[0], thinned.at(-1)], [40, 0, 999]);
});
