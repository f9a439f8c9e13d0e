import { getProblem, unreliable } from "../../../problems/mod.ts";
import { assert, assertEquals, assertNotEquals, assertThrows } from "../../deps.ts";

const P1 = getProblem("P1");
const PAIRS = Array.from({ length: 4000 }, (_, i) => [[(i % 50) / 4], [Math.floor(i / 50) / 4]]);
const failures = (level, pairs = PAIRS) => pairs.map(([x, y]) => isNaN(level.objective(x, y)));

Deno.test("unreliable() fails the given share of points and leaves the others unchanged", () => {
  for (const rate of [0, 0.2, 1]) {
    const { leader } = unreliable(P1, { rate });
    const kept = PAIRS.filter(([x, y]) => !isNaN(leader.objective(x, y)));
    assert(Math.abs(1 - kept.length / PAIRS.length - rate) <= 0.15 * rate * (1 - rate));
    for (const [x, y] of kept) assertEquals(leader.objective(x, y), P1.leader.objective(x, y));
  }
});

Deno.test("unreliable() depends on the seed and the level, not on the order of calls", () => {
  const build = (seed) => unreliable(P1, { seed, rate: 0.5 });
  const pattern = failures(build(3).leader);
  assertEquals(failures(build(3).leader, PAIRS.toReversed()).toReversed(), pattern);
  assertNotEquals(failures(build(4).leader), pattern);
  assertNotEquals(failures(build(3).follower), pattern);
});

Deno.test("unreliable() wraps evaluate, plain or async, and keeps its constraints", async () => {
  const outcome = { objective: 1, constraints: [2] };
  const problem = {
    leader: { bounds: [[0, 1]], evaluate: () => outcome },
    follower: { bounds: [[0, 1]], evaluate: () => Promise.resolve(outcome) },
  };
  const { leader, follower } = unreliable(problem, { rate: 1 });
  assertEquals(leader.evaluate([0], [0]), { objective: NaN, constraints: [2] });
  assertEquals(await follower.evaluate([0], [0]), { objective: NaN, constraints: [2] });
  assertEquals(unreliable(problem, { rate: 0 }).leader.evaluate([0], [0]), outcome);
});

Deno.test("unreliable() refuses a rate outside [0, 1]", () => {
  assertThrows(() => unreliable(P1, { rate: 5 }), RangeError, "rate must be a number from 0 to 1");
});
