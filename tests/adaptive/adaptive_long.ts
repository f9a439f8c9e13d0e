import { solve } from "../../mod.ts";
import { assert, assertEquals, fc } from "../deps.ts";
import { assertClose } from "../numerics/support.ts";
import { basic, F, f, totalOf, watched } from "../support.ts";
import { KINDS, TRAP } from "./kinds.ts";
import { SEEDS } from "./support.ts";

const gapOf = ({ least }, { x, follower }) => follower.value - least(x);

function assertSolved(kind, result) {
  const { stop, feasible, leader, follower } = result;
  assertEquals([stop, feasible, follower.response], ["converged", true, "verified"]);
  assertClose(leader.value, kind.best, 1e-4 * Math.max(1, Math.abs(kind.best)));
  assertClose([leader.violation, follower.violation], [0, 0], 1e-5);
  assert(gapOf(kind, result) < 1e-4, `the follower could gain ${gapOf(kind, result)}`);
}

for (const [name, kind] of Object.entries(KINDS)) {
  Deno.test(`adaptive solves a problem with ${name}`, async () => {
    for (const seed of SEEDS) assertSolved(kind, await solve(kind.problem, { seed }));
  });
}

Deno.test("adaptive solves a smooth problem in few evaluations", async () => {
  for (const seed of SEEDS) {
    const { leader, follower } = await solve(basic(), { seed });
    assert(leader.evaluations < 600 && follower.evaluations < 3000);
  }
});

Deno.test("adaptive finds one answer at any scale and offset of either objective", async () => {
  const changes = fc.tuple(fc.integer({ min: -30, max: 30 }), fc.constantFrom(0, 1e5, -1e5))
    .map(([power, offset]) => (objective) => (x, y) => 10 ** power * (objective(x, y) + offset));
  await fc.assert(fc.asyncProperty(changes, changes, fc.nat(), async (upper, lower, seed) => {
    const { x, y } = await solve(basic({ objective: upper(F) }, { objective: lower(f) }), { seed });
    assertClose([x, y], [1, 1], 1e-3);
  }));
});

Deno.test("adaptive gives the least violation where the follower has no feasible y", async () => {
  const problem = basic({}, { constraints: ([x], [y]) => [10 - x - y] });
  const { feasible, x, y, follower } = await solve(problem, { seed: 1 });
  assertEquals(feasible, false);
  assertClose([x, y, follower.violation], [4, 5, 1], 1e-4);
});

Deno.test("adaptive never searches a follower that responds, and so does not verify", async () => {
  const { problem, calls } = watched(basic({}, { respond: ([x]) => [x / 2] }));
  const { x, follower } = await solve(problem, { seed: 1 });
  assertClose(x, [1.6], 1e-4);
  assertEquals(follower.response, "solved");
  for (const { level, x, y } of calls) assert(level === "leader" || y[0] === x[0] / 2);
});

Deno.test("adaptive pays more for more effort, and is right at each", async () => {
  const costs = [];
  for (const effort of [0.25, 1, 4]) {
    const results = await Promise.all(SEEDS.map((seed) => solve(TRAP.problem, { seed, effort })));
    for (const result of results) assertSolved(TRAP, result);
    costs.push(results.reduce((sum, result) => sum + totalOf(result), 0));
  }
  assert(1.2 * costs[0] < costs[1] && 1.2 * costs[1] < costs[2], `${costs}`);
});

Deno.test("adaptive keeps enough of either budget back to verify its answer", async () => {
  for (const level of ["leader", "follower"]) {
    for (const seed of SEEDS) {
      const whole = await solve(TRAP.problem, { seed });
      const maxEvaluations = { [level]: Math.floor(0.7 * whole[level].evaluations) };
      const result = await solve(TRAP.problem, { seed, maxEvaluations });
      assertEquals([result.stop, result.follower.response], ["budget", "verified"]);
      assert(gapOf(TRAP, result) < 1e-4);
    }
  }
});

Deno.test("adaptive says so when the budget is too small for a check", async () => {
  for (const follower of [1, 10, 30, 50]) {
    const result = await solve(TRAP.problem, { seed: 1, maxEvaluations: { follower } });
    assertEquals(result.stop, "budget");
    assert(result.follower.response !== "verified");
  }
});

Deno.test("adaptive has an answer under any budget, and calls no false one verified", async () => {
  const limit = (most) => fc.option(fc.integer({ min: 2, max: most }), { nil: undefined, freq: 3 });
  const budgets = fc.record({ leader: limit(200), follower: fc.integer({ min: 1, max: 3000 }) });
  const kinds = fc.constantFrom(...Object.keys(KINDS));
  await fc.assert(
    fc.asyncProperty(kinds, budgets, fc.nat(), async (name, maxEvaluations, seed) => {
      const result = await solve(KINDS[name].problem, { seed, maxEvaluations });
      const isVerified = result.follower.response === "verified";
      assert(isVerified || result.stop === "budget");
      assert(!isVerified || !result.feasible || gapOf(KINDS[name], result) < 1e-3);
    }),
    { numRuns: 200 },
  );
});
