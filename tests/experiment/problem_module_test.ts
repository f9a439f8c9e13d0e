import { judge, planRuns, runExperiment, summarise } from "../../lib/experiment/mod.ts";
import { findModule, loadModule } from "../../lib/experiment/problem_module.ts";
import { runKey } from "../../lib/experiment/spec.ts";
import { readRecords } from "../../lib/experiment/store.ts";
import { solve } from "../../mod.ts";
import { assert, assertEquals, assertNotEquals, assertRejects, assertThrows } from "../deps.ts";
import awkward from "../fixtures/modules/awkward.ts";
import { MODULES, QUICK, tempFolder, writeModule } from "./support.ts";

const plan = (...problems) => planRuns({ problems, settings: [QUICK], runs: 1 });

Deno.test("runExperiment runs an async module that has no known optimum", async () => {
  const records = await runExperiment(plan(`${MODULES}/awkward.ts`));
  const { x, y, leader } = await solve(awkward, { ...QUICK, seed: 1 });
  assertEquals([records[0].x, records[0].y, records[0].leader], [x, y, leader]);
  const [{ optimum, errorMedian, solved, ulMedian }] = summarise(records);
  assertEquals([optimum, errorMedian, solved, ulMedian], [null, null, null, leader.value]);
  assert(judge({ ...records[0], feasible: true, check: { gap: 1 } }).false);
});

Deno.test("a module's run is judged by the optimum that it states, also from a file", async () => {
  using folder = tempFolder();
  const specs = [{ problem: `${MODULES}/responding.ts`, options: {}, seed: 1 }];
  const records = await runExperiment(specs, { file: folder.file });
  assertEquals([...(await readRecords(folder.file)).values()], records);
  const [{ optimum, solved }] = summarise(records);
  assertEquals([optimum, solved], [2, 1]);
});

Deno.test("a module's run in format 1 keeps its key, and is judged without the module", async () => {
  const [record] = (await readRecords(`${MODULES}/../runs_format_1_module.jsonl`)).values();
  assertEquals([await runKey(record), judge(record).solved], [record.key, true]);
});

Deno.test("an edit of a module's import is run, not taken for the recorded module", async () => {
  using folder = tempFolder();
  const path = writeModule(`${folder.path}/a.ts`, "VALUE", `import { VALUE } from "./b.ts";`);
  const runWith = async (value) => {
    Deno.writeTextFileSync(`${folder.path}/b.ts`, `export const VALUE: number = ${value};`);
    let reused;
    const onProgress = (progress) => reused = progress.reused;
    const [record] = await runExperiment(plan(path), { file: folder.file, onProgress });
    return [record.leader.value, reused];
  };
  assertEquals([await runWith(1), await runWith(2), await runWith(1)], [[1, 0], [2, 0], [1, 1]]);
  assertEquals(summarise([...(await readRecords(folder.file)).values()]).length, 2);
});

Deno.test("a module's digest follows what it imports and the scripts that it names", async () => {
  using folder = tempFolder();
  const write = (name, text) => Deno.writeTextFileSync(`${folder.path}/${name}`, text);
  write(
    "a.ts",
    `import type { T } from "./types.ts"; export * from './b.ts'; await import("./late.js");
    import data from "./data.json" with { type: "json" };
    new URL("sim.py", import.meta.url); new URL("./log.txt", import.meta.url);`,
  );
  write("b.ts", `import "./a.ts"; import "./deep.ts";`);
  const digest = async () => (await findModule(`${folder.path}/a.ts`)).digest;
  const matters = async (name) => {
    write(name, "1\n");
    const before = await digest();
    write(name, "\uFEFF1\r\n");
    assertEquals(await digest(), before);
    write(name, "2\n");
    return await digest() !== before;
  };
  for (const name of ["deep.ts", "late.js", "data.json", "sim.py"]) {
    assert(await matters(name), name);
  }
  for (const name of ["types.ts", "log.txt"]) assert(!await matters(name), name);
});

Deno.test("copies of a module have one digest, but their runs are apart", async () => {
  using folder = tempFolder();
  const paths = ["a", "b"].map((name) => writeModule(`${folder.path}/${name}.ts`));
  const [a, b] = await runExperiment(plan(...paths, `${folder.path}/./a.ts`));
  assertEquals(a.module, b.module);
  assertNotEquals(a.key, b.key);
});

Deno.test("loadModule refuses a module that was edited after it was read", async () => {
  using folder = tempFolder();
  const module = await findModule(writeModule(`${folder.path}/a.ts`));
  writeModule(`${folder.path}/a.ts`, "0");
  await assertRejects(() => loadModule(module), Error, "was edited after the start");
});

Deno.test("a module that is missing, throws, crashes or exits gives an error, not a wait", async () => {
  using folder = tempFolder();
  const path = `${folder.path}/a.ts`;
  await assertRejects(() => runExperiment(plan(path)), Error, `${path}: no such file`);
  assertThrows(() => plan("https://127.0.0.1/a.ts"), TypeError, "must be a file");
  for (
    const [body, message] of [
      ["JSON.parse('{')", "a.ts, seed 1: leader.objective threw at"],
      ["new Promise(() => setTimeout(() => { throw new Error('late'); }))", "late"],
      ["Deno.exit(3)", "called exit(3)"],
      ["process.exit(4)", "called exit(4)"],
    ]
  ) await assertRejects(() => runExperiment(plan(writeModule(path, body))), Error, message);
});

Deno.test("a follower that is only respond has no gap, also in a file", async () => {
  using folder = tempFolder();
  const problem = `${folder.path}/a.ts`;
  Deno.writeTextFileSync(
    problem,
    `export default { optimum: 0, follower: { respond: (x) => x },
      leader: { bounds: [[-3, 4]], objective: (_, [y]) => y * y } };`,
  );
  let reused;
  const options = { file: folder.file, onProgress: (progress) => reused = progress.reused };
  const run = () => runExperiment([{ problem, options: {}, seed: 1 }], options);
  const [record] = await run();
  assertEquals([record.check.gap, judge(record).solved], [NaN, true]);
  assertEquals([await run(), reused], [[record], 1]);
});
