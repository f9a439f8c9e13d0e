import { checkSolveOptions } from "../../lib/input/check_options.ts";
import { shareResponses } from "../../lib/nested_de/repeated_x.ts";
import { AS_RUN_DEFAULTS } from "../../lib/input/nested_de_settings.ts";
import { solve } from "../../mod.ts";
import { getProblem } from "../../problems/mod.ts";
import { assert, assertEquals, assertRejects } from "../deps.ts";
import { basic, watched } from "../support.ts";

/** A solve is one population of 6, and there are 4 + 10 × 4 trials. */
const SHORT = {
  method: "nested-de",
  seed: 1,
  beta: 0,
  leaderPopulation: 4,
  leaderGenerations: 10,
  leaderTolerance: 0,
  followerPopulation: 6,
  followerGenerations: 0,
};

Deno.test("reading chooses defaults and nothing else, and an option overrides them", async () => {
  const run = (options) =>
    solve(getProblem("P13"), { method: "nested-de", seed: 1, beta: 0.8, ...options });
  assertEquals(await run({ reading: "as-run" }), await run(AS_RUN_DEFAULTS));
  const printed = checkSolveOptions({ method: "nested-de" });
  assertEquals(await run({ ...printed, beta: 0.8, reading: "as-run" }), await run({}));
  assertEquals(
    checkSolveOptions({ method: "nested-de", reading: "as-run" }),
    { ...printed, ...AS_RUN_DEFAULTS, reading: "as-run" },
  );
});

Deno.test("archivedResponses starts each follower solve from the nearest archived x", async () => {
  const { problem, calls } = watched(basic());
  await solve(problem, { ...SHORT, archivedResponses: 3 });
  const pairs = calls.filter(({ level }) => level === "leader");
  const members = calls.filter(({ level }) => level === "follower").map(({ y }) => y);
  assertEquals([pairs.length, members.length], [44, 44 * 6]);
  pairs.forEach(({ x: [x] }, n) => {
    const archive = pairs.slice(0, n)
      .toSorted((a, b) => Math.abs(a.x[0] - x) - Math.abs(b.x[0] - x)).map(({ y }) => y);
    const [first, count] = [members.slice(6 * n, 6 * n + 6), Math.min(3, n)];
    assertEquals(first.slice(0, count), archive.slice(0, count));
    assert(first.slice(count).every(([y]) => !archive.some(([known]) => known === y)));
  });
});

Deno.test("shareResponses gives both the y that is better for the follower", () => {
  const outcome = (x, y, value, violation = 0) => {
    const follower = { value: 5, violation: 0 };
    const trial = { x: [x], predicted: false, response: { y: [y], score: { value, violation } } };
    const outdated = shareResponses([trial], [{ x: [1], y: [2], follower, response: "predicted" }]);
    return [trial.response.y[0], trial.predicted, outdated];
  };
  assertEquals(outcome(1, 3, 4), [3, false, [0]]);
  assertEquals(outcome(1, 3, 5), [3, false, [0]]);
  assertEquals(outcome(1, 3, 6), [2, true, []]);
  assertEquals(outcome(1, 3, 4, 0.1), [2, true, []]);
  assertEquals(outcome(1, 2, 5), [2, false, []]);
  assertEquals(outcome(1.5, 3, 6), [3, false, []]);
});

/** Every trial repeats x, and the leader gains by the follower's error. */
const conflict = () => basic({ bounds: [[1, 1]], objective: (_, [y]) => -((y - 1) ** 2) });
const REPEATS = { ...SHORT, repeatedX: "better-y" };

Deno.test("with repeatedX, a parent loses a y that flattered it, at a counted evaluation", async () => {
  const own = await solve(conflict(), SHORT);
  const { problem, calls } = watched(conflict());
  const shared = await solve(problem, REPEATS);
  assertEquals(own.leader.evaluations, 44);
  assert(shared.leader.evaluations > 44 && shared.follower.value < own.follower.value / 10);
  assertEquals(shared.leader.evaluations, calls.filter(({ level }) => level === "leader").length);
});

Deno.test("with repeatedX, any budget is kept and the answer is a true pair", async () => {
  for (let leader = 1; leader <= 30; leader++) {
    const result = await solve(conflict(), { ...REPEATS, maxEvaluations: { leader } });
    assertEquals([result.stop, result.leader.evaluations], ["budget", leader]);
    assertEquals(result.leader.value, conflict().leader.objective(result.x, result.y));
  }
});

Deno.test("the options of a reading are checked", async () => {
  for (
    const [options, message] of [
      [{ reading: "as run" }, "reading must"],
      [{ repeatedX: true }, "repeatedX must"],
      [{ archivedResponses: 6 }, "archivedResponses must be a whole number from 0 to 5"],
    ]
  ) await assertRejects(() => solve(basic(), { ...SHORT, ...options }), Error, message);
  await assertRejects(() => solve(basic(), { reading: "as-run" }), TypeError, '"nested-de"');
  const small = checkSolveOptions({ ...SHORT, reading: "as-run", followerPopulation: 4 });
  assertEquals(small.archivedResponses, 3);
});

Deno.test('archive: "all" lets a prediction rest on earlier predictions', async () => {
  // With one neighbour, a prediction copies an archived y, so the archive shows in which x is copied.
  const copiedFrom = async (archive) => {
    const pairs = [];
    await solve({
      leader: { bounds: [[0, 1]], objective: ([x], [y]) => (pairs.push({ x, y }), (x - 0.5) ** 2) },
      follower: { bounds: [[0, 1]], objective: () => 0, respond: (x) => x },
    }, { method: "nested-de", beta: 1, k: 1, leaderGenerations: 5, seed: 1, archive });
    const nearest = (x, count) =>
      pairs.slice(0, count).reduce((a, b) => Math.abs(b.x - x) < Math.abs(a.x - x) ? b : a);
    const predicted = [...pairs.keys()].slice(30);
    return {
      solved: predicted.every((k) => pairs[k].y === nearest(pairs[k].x, 30).y),
      all: predicted.every((k) => pairs[k].y === nearest(pairs[k].x, k).y),
    };
  };
  assertEquals(await copiedFrom("solved"), { solved: true, all: false });
  assertEquals(await copiedFrom("all"), { solved: false, all: true });
});
