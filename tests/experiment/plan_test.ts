import { runJob } from "../../lib/experiment/job.ts";
import { planPaper, planRuns } from "../../lib/experiment/mod.ts";
import { runKey } from "../../lib/experiment/spec.ts";
import { METHOD_VERSIONS } from "../../lib/method_versions.ts";
import { PAPER_ROWS } from "../../problems/mod.ts";
import { assertEquals, assertNotEquals, assertThrows } from "../deps.ts";
import { QUICK } from "./support.ts";

Deno.test("planPaper has the paper's rows, in its order", () => {
  assertEquals(
    planPaper({ runs: 1 }).map(({ problem, options }) => [problem, options.variant, options.beta]),
    PAPER_ROWS.map(({ problem, variant, beta }) => [problem, variant, beta]),
  );
});

Deno.test("planRuns counts seeds up, and plans equal settings once", () => {
  const specs = planRuns({
    problems: ["p2", "P2"],
    settings: [{}, { effort: 1 }],
    runs: 2,
    seed: 5,
  });
  assertEquals(specs.map(({ problem, seed }) => [problem, seed]), [["P2", 5], ["P2", 6]]);
});

Deno.test("a plan is as printed unless it is given a reading, which only nested DE takes", () => {
  const readings = (specs) => [...new Set(specs.map(({ options }) => options.reading))];
  assertEquals(readings(planPaper()), [undefined]);
  const asRun = planPaper({ problems: ["SMD1", "SMD1-as-run"], reading: "as-run", runs: 1 });
  assertEquals([readings(asRun), asRun.length, asRun[0].problem], [["as-run"], 16, "SMD1"]);
  const settings = [{}, { method: "nested-de" }, { method: "nested-de", reading: "as-printed" }];
  assertEquals(
    readings(planRuns({ problems: ["P1"], settings, reading: "as-run", runs: 1 })),
    [undefined, "as-run", "as-printed"],
  );
  assertThrows(() => planPaper({ reading: "run" }), Error, "reading must");
});

Deno.test("a run as run is solved and checked on the problem's form as run", async () => {
  const options = { ...QUICK, reading: "as-run" };
  const [plain, named] = await Promise.all(
    ["SMD6", "SMD6-as-run"].map((problem) => runJob({ spec: { problem, options, seed: 1 } })),
  );
  assertEquals([plain.problem, plain.y, plain.check], ["SMD6", named.y, named.check]);
});

Deno.test("runKey still gives the key of a run stored before there were readings", async () => {
  const options = { method: "nested-de", variant: "target-to-rand", beta: 0 };
  for (const more of [{}, { reading: "as-printed", archivedResponses: 0, repeatedX: "own-y" }]) {
    const spec = { problem: "SMD6", options: { ...options, ...more }, seed: 30 };
    assertEquals(await runKey(spec), "bddb77dcb14d8ae28ab5");
  }
});

Deno.test("planRuns names a bad field", () => {
  const plan = { problems: ["P1"], settings: [{}], runs: 1 };
  assertThrows(() => planRuns({ ...plan, runs: 0 }), RangeError, "runs must");
  assertThrows(() => planRuns({ ...plan, run: 1 }), TypeError, 'did you mean "runs"');
  assertThrows(() => planRuns({ ...plan, settings: [{ seed: 1 }] }), TypeError, "options.seed");
  assertThrows(() => planPaper({ runs: 400_000 }), RangeError, "total number of runs");
});

Deno.test("runKey changes with all that decides a run, and with nothing else", async () => {
  const spec = { problem: "P1", options: { method: "nested-de" }, seed: 1 };
  const key = await runKey(spec);
  const keyWith = (options) => runKey({ ...spec, options: { ...options, ...spec.options } });
  assertEquals(await keyWith({ beta: 0.3, k: 2, maxEvaluations: {} }), key);
  const others = await Promise.all([
    runKey({ ...spec, seed: 2 }),
    runKey({ ...spec, problem: "P2" }),
    runKey({ ...spec, options: {} }),
    ...[{ beta: 0 }, { k: 3 }, { equalityTolerance: 1 }].map(keyWith),
    ...[{ reading: "as-run" }, { archivedResponses: 1 }, { repeatedX: "better-y" }].map(keyWith),
    ...["leader", "follower"].map((level) => keyWith({ maxEvaluations: { [level]: 99 } })),
  ]);
  assertEquals(new Set([key, ...others]).size, others.length + 1);
  METHOD_VERSIONS["nested-de"]++;
  const later = runKey(spec);
  METHOD_VERSIONS["nested-de"]--;
  assertNotEquals(await later, key);
});
