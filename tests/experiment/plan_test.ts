import { planPaper, planRuns } from "../../lib/experiment/mod.ts";
import { runKey } from "../../lib/experiment/spec.ts";
import { METHOD_VERSIONS } from "../../lib/method_versions.ts";
import { PAPER_ROWS } from "../../problems/mod.ts";
import { assertEquals, assertNotEquals, assertThrows } from "../deps.ts";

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
    ...["leader", "follower"].map((level) => keyWith({ maxEvaluations: { [level]: 99 } })),
  ]);
  assertEquals(new Set([key, ...others]).size, others.length + 1);
  METHOD_VERSIONS["nested-de"]++;
  const later = runKey(spec);
  METHOD_VERSIONS["nested-de"]--;
  assertNotEquals(await later, key);
});
