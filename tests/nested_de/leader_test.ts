import { solve } from "../../mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertNotEquals } from "../deps.ts";
import { basic, evaluationsOf, watched } from "../support.ts";

/** Each level runs all its generations: a solve costs 5 + 3 × 5, and there are 4 + 10 × 4 trials. */
const FIXED = {
  method: "nested-de",
  seed: 1,
  leaderPopulation: 4,
  leaderGenerations: 10,
  leaderTolerance: 0,
  followerPopulation: 5,
  followerGenerations: 3,
  followerTolerance: 0,
};

Deno.test("nested DE costs a solve for each trial, or one evaluation for a predicted one", async () => {
  for (
    const [options, solved] of [[{ beta: 0 }, 44], [{ beta: 1 }, 4], [{ beta: 1, gamma: 3 }, 12]]
  ) {
    const result = await solve(basic(), { ...FIXED, ...options });
    assertEquals(evaluationsOf(result), [44, 20 * solved + (44 - solved)]);
    assertEquals(result.stop, "generations");
  }
});

Deno.test("nested DE predicts a share beta of its trials", async () => {
  const { follower } = await solve(basic(), { ...FIXED, beta: 0.3, leaderGenerations: 500 });
  assertAlmostEquals((20 * 2004 - follower.evaluations) / 19 / 2000, 0.3, 0.03);
});

Deno.test("nested DE archives solved responses only", async () => {
  const { problem, calls } = watched(basic());
  await solve(problem, { ...FIXED, beta: 1, k: 1 });
  const pairs = calls.filter(({ level }) => level === "leader");
  const archive = pairs.slice(0, 4);
  for (const { x: [x], y } of pairs.slice(4)) {
    const [nearest] = archive.toSorted((a, b) => Math.abs(a.x[0] - x) - Math.abs(b.x[0] - x));
    assertEquals(y, nearest.y);
  }
});

Deno.test("nested DE says whether its y was solved or predicted", async () => {
  const response = async (beta) =>
    (await solve(basic(), { method: "nested-de", seed: 1, beta })).follower.response;
  assertEquals([await response(0), await response(1)], ["solved", "predicted"]);
});

Deno.test("nested DE stops when the leader's variance has fallen", async () => {
  const problem = basic({}, { respond: ([x]) => [x] });
  const [loose, tight] = await Promise.all(
    [1e-2, 1e-8].map((leaderTolerance) =>
      solve(problem, { method: "nested-de", seed: 1, beta: 0, leaderTolerance })
    ),
  );
  assertEquals([loose.stop, tight.stop], ["converged", "converged"]);
  assert(loose.leader.evaluations < tight.leader.evaluations);
  assertAlmostEquals(tight.x[0], 1, 1e-4);
});

Deno.test("nested DE counts the follower's violation against the leader", async () => {
  // The follower has a feasible y only for x >= 3.
  const problem = basic({}, { constraints: ([x]) => [3 - x] });
  const { x, feasible } = await solve(problem, { method: "nested-de", seed: 1, beta: 0 });
  assertAlmostEquals(x[0], 3, 0.01);
  assert(feasible && x[0] >= 3);
});

Deno.test("nested DE takes another course for each of its parameters", async () => {
  const problem = basic({ bounds: [[-3, 4], [0, 1]] });
  const course = async (options) => {
    const { problem: seen, calls } = watched(problem);
    await solve(seen, { ...FIXED, ...options });
    return JSON.stringify(calls);
  };
  const usual = await course({});
  assertEquals(await course({}), usual);
  const changes = { variant: "best", k: 3, p: 1, scaleFactor: 0.5, crossoverRate: 0.2, seed: 2 };
  for (const [name, value] of Object.entries(changes)) {
    assertNotEquals(await course({ [name]: value }), usual, name);
  }
});
