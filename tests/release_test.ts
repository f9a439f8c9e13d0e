// What the releases wrote, and what was written against them, still works.
import { planPaper, planRuns, runExperiment } from "../lib/experiment/mod.ts";
import { readRecords } from "../lib/experiment/store.ts";
import { assert, assertEquals, assertMatch, assertStringIncludes } from "./deps.ts";
import { tempFolder } from "./experiment/support.ts";
import { launchTask, ROOT, succeed } from "./processes.ts";

const RELEASE = "tests/fixtures/release_0566d22";
const LATER = "tests/fixtures/release_d814d91";
const stored = (name, folder = RELEASE) => Deno.readTextFileSync(`${ROOT}/${folder}/${name}`);
const solve = (...args) =>
  launchTask("solve", [`${RELEASE}/problem.ts`, "--format", "json", ...args]).ended;

// `deno task check` checks their types.
for (const folder of [RELEASE, LATER]) {
  Deno.test(`the program in ${folder} prints the same`, async () => {
    const args = ["run", "-RE", `${folder}/program.ts`];
    assertEquals(
      (await succeed(Deno.execPath(), args, { cwd: ROOT })).out,
      stored("program.txt", folder),
    );
  });
}

Deno.test("the runs and the result of release d814d91 are read", async () => {
  using folder = tempFolder();
  Deno.writeTextFileSync(folder.file, stored("runs.jsonl", LATER));
  const before = await readRecords(folder.file);
  const plan = planPaper({ problems: ["P14"], reading: "as-run", betas: [0.8], runs: 1 });
  const [record] = await runExperiment(plan, { file: folder.file });
  assertEquals([before.size, { ...record, check: null }], [2, {
    ...before.get(record.key),
    check: null,
  }]);
  const args = [
    `${LATER}/problem.ts`,
    "--start",
    `${LATER}/result.json`,
    "--budget",
    "1",
    "--format",
    "json",
  ];
  const { out } = await launchTask("solve", args).ended;
  assertEquals(JSON.parse(out).leader.value, JSON.parse(stored("result.json", LATER)).leader.value);
});

Deno.test("the release's runs are read, and those of nested DE are not solved again", async () => {
  using folder = tempFolder();
  Deno.writeTextFileSync(folder.file, stored("runs.jsonl"));
  const before = await readRecords(folder.file);
  assertEquals(before.size, 4);
  const problems = ["P14", `${RELEASE}/problem.ts`];
  const run = (specs) => runExperiment(specs, { file: folder.file });
  for (const record of await run(planPaper({ problems, betas: [0.8], runs: 1 }))) {
    assertEquals({ ...record, check: null }, { ...before.get(record.key), check: null });
  }
  const [adaptive] = await run(planRuns({ problems: ["P14"], settings: [{}], runs: 1 }));
  assert(!before.has(adaptive.key));
  assert(Deno.readTextFileSync(folder.file).startsWith(stored("runs.jsonl")));
});

Deno.test("solve keeps the release's journal, and names --start as the way on", async () => {
  using folder = tempFolder();
  Deno.writeTextFileSync(folder.file, stored("journal.jsonl"));
  const { code, err } = await solve("--journal", folder.file);
  assertEquals(code, 0);
  assertMatch(err, /It is kept, but the new method will ask for other points.* add --start /);
  assert(Deno.readTextFileSync(folder.file).startsWith(stored("journal.jsonl")));
});

Deno.test("solve goes on from the release's journal, and resumes to the same result", async () => {
  using folder = tempFolder();
  Deno.writeTextFileSync(folder.file, stored("journal.jsonl"));
  const run = () => solve("--start", folder.file, "--journal", folder.file);
  const [unbroken, old] = [await run(), JSON.parse(stored("result.json"))];
  const [, x] = /starting from x = \[(.*)\]/.exec(unbroken.err);
  assert(Math.abs(x - old.x[0]) < 1e-5, x);
  assert(JSON.parse(unbroken.out).leader.value < old.leader.value + 1e-6);
  // As a kill would leave it, in the middle of a line of the new run.
  const { size } = Deno.statSync(folder.file);
  Deno.truncateSync(folder.file, Math.floor((stored("journal.jsonl").length + size) / 2));
  assertEquals((await run()).out, unbroken.out);
});

Deno.test("solve starts from the release's JSON result", async () => {
  const { err } = await solve("--start", `${RELEASE}/result.json`, "--budget", "50");
  assertStringIncludes(err, `starting from x = [${JSON.parse(stored("result.json")).x}]`);
});

Deno.test("solve --start pays again for no solve but the best in a journal of release d814d91", async () => {
  using folder = tempFolder();
  const [problem, journal] = ["problem.ts", "journal.jsonl"].map((name) => `${LATER}/${name}`);
  const args = [
    problem,
    "--start",
    journal,
    "--journal",
    folder.file,
    "--budget",
    "8",
    "--seed",
    "2",
    "--format",
    "json",
  ];
  const { out, err } = await launchTask("solve", args).ended;
  assertMatch(err, /with its \d\d solves/);
  const solved = (file) => Deno.readTextFileSync(file).match(/"follower","x":\[.*?\]/g);
  const before = solved(`${ROOT}/${journal}`);
  assertEquals(solved(folder.file).filter((x) => before.includes(x)).length, 1);
  assert(JSON.parse(out).leader.value < 1.001);
});
