import { solve, verify } from "../../mod.ts";
import { Random } from "../../lib/numerics/random.ts";
import { box } from "../../problems/test_problem.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../deps.ts";

const FREE = [-Infinity, Infinity];
const copies = { bounds: [FREE], objective: ([x], [y]) => (y - x) ** 2 };

const UNBOUNDED = {
  leader: {
    "a slope": { leader: { bounds: [[0, Infinity]], objective: ([x]) => -x }, follower: copies },
    "a slope in the response": {
      leader: { bounds: [FREE], sense: "max", objective: (_x, [y]) => 3 * y },
      follower: copies,
    },
    "a whole number": {
      leader: { bounds: [[0, Infinity]], integers: [0], objective: ([x], [y]) => y - x },
      follower: { bounds: [[0, 1]], objective: (_x, [y]) => y },
    },
    "a parabola over `respond`": {
      leader: { bounds: [FREE, [0, 1]], objective: ([a, b], [y]) => b - a * y },
      follower: { respond: ([a]) => [a] },
    },
    "a ray of ties": {
      leader: { bounds: [[0, 1]], objective: ([x], [, b]) => x - b },
      follower: { bounds: [[0, 1], [0, Infinity]], objective: (_x, [a]) => a },
    },
  },
  follower: {
    "a slope": {
      leader: { bounds: [[1, 2]], objective: ([x], [y]) => x + y },
      follower: { bounds: [FREE], objective: ([x], [y]) => x * y },
    },
    "a ray between constraints": {
      leader: { bounds: [[0, 2]], objective: ([x], [a]) => x + a },
      follower: {
        bounds: box(2, 0, Infinity),
        sense: "max",
        objective: (_x, [a, b]) => a + b,
        constraints: ([x], [a, b]) => [a - b - x, b - 2 * a],
      },
    },
    "a whole number": {
      leader: { bounds: [[0, 2]], objective: ([x]) => x },
      follower: { bounds: [[0, Infinity]], integers: [0], objective: (_x, [y]) => -y },
    },
  },
};

for (const [level, problems] of Object.entries(UNBOUNDED)) {
  for (const [name, problem] of Object.entries(problems)) {
    Deno.test(`solve() says that the ${level} is unbounded along ${name}`, async () => {
      await assertRejects(() => solve(problem, { seed: 1 }), Error, `the ${level} is unbounded`);
    });
  }
}

Deno.test("solve() keeps to the x at which the follower is bounded", async () => {
  const result = await solve({
    leader: { bounds: [[-1, 2]], objective: ([x], [y]) => (x - 1) ** 2 + y },
    follower: { bounds: [[0, Infinity]], objective: ([x], [y]) => x * y },
  }, { seed: 1 });
  assertAlmostEquals(result.leader.value, 0, 1e-6);
});

Deno.test("solve() is never worse than `start`, under any budget that covers its solve", async () => {
  const needle = ([a, b], [y]) => y - (Math.abs(a - 31.5) + Math.abs(b + 7) < 1e-9 ? 5 : 0);
  const leader = { bounds: box(2, -100, 100), objective: needle };
  const nested = { bounds: [[0, 1]], objective: (_x, [y]) => y };
  const start = { x: [31.5, -7] };
  const runs = [
    ...[1, 2, 20, undefined].map((limit) => [{ respond: () => [0] }, limit]),
    ...[30, 200, undefined].map((limit) => [nested, limit]),
  ];
  for (const [follower, limit] of runs) {
    const maxEvaluations = { follower: limit };
    const result = await solve({ leader, follower }, { seed: 1, start, maxEvaluations });
    assertEquals([result.x, result.leader.value, result.feasible], [start.x, -5, true]);
  }
});

Deno.test("solve() moves a `start` that is outside the domain into it", async () => {
  const { x } = await solve({
    leader: { bounds: [[0, 100]], domain: ([x]) => [x - 90], objective: (_x, [y]) => y },
    follower: { respond: (x) => x },
  }, { seed: 1, start: { x: [91] }, maxEvaluations: { follower: 1 } });
  assertAlmostEquals(x[0], 89.5, 0.5);
});

Deno.test("solve() does not take `start.y` for the response", async () => {
  const result = await solve({
    leader: { bounds: [[1, 1]], objective: (_x, [y]) => y },
    follower: { bounds: [[-3, 3]], objective: (_x, [y]) => (y * y - 4) ** 2 - y },
  }, { seed: 1, start: { x: [1], y: [-2] } });
  assertAlmostEquals(result.y[0], 2.03, 0.01);
});

Deno.test("solve() has an answer after one solve", async () => {
  const result = await solve({
    leader: { bounds: box(30, -1, 1), objective: (_x, [y]) => y },
    follower: { respond: ([x]) => [x] },
  }, { seed: 1, maxEvaluations: { follower: 1 } });
  assertEquals([result.feasible, result.follower.response], [true, "solved"]);
});

Deno.test("solve() gives the best pair that it has seen when a signal ends it", async () => {
  for (const calls of [1, 7, 40]) {
    const controller = new AbortController();
    const seen = [];
    const result = await solve({
      leader: {
        bounds: box(4, -5, 5),
        objective: (x, [y]) => {
          if (seen.push(Math.abs(x[0] - 1) + y) === calls) controller.abort();
          return seen.at(-1);
        },
      },
      follower: { respond: (x) => [Math.max(...x.map(Math.abs))] },
    }, { seed: 1, signal: controller.signal });
    assertEquals(result.stop, "aborted");
    assert(result.leader.value <= Math.min(...seen.slice(0, Math.max(1, calls - 1))));
  }
});

Deno.test("solve() reports a mean, and not the luckiest of noisy values", async () => {
  const errors = [];
  for (let seed = 1; seed <= 6; seed++) {
    const noise = new Random(`noise ${seed}`);
    const exact = (x, y) => (x[0] - 1) ** 2 + y[0] ** 2;
    const result = await solve({
      leader: { bounds: box(2, -3, 3), objective: (x, y) => exact(x, y) + 0.1 * noise.normal() },
      follower: { respond: (x) => [x[1] - 1] },
    }, { seed, maxEvaluations: { follower: seed % 2 ? 150 : undefined } });
    errors.push(result.leader.value - exact(result.x, result.y));
  }
  // The luckiest of a hundred is about 0.25 too low.
  assertAlmostEquals(errors.reduce((a, b) => a + b) / errors.length, 0, 0.05);
});

Deno.test("solve() counts the responses that miss a row, and takes them within a tolerance", async () => {
  const problem = {
    leader: { bounds: [[0, 1]], objective: ([x], [y]) => (x - 0.4) ** 2 + 0 * y },
    follower: {
      bounds: [[0, 1]],
      objective: (_x, [y]) => -y,
      constraints: ([x], [y]) => [3 * y - x],
      respond: ([x]) => [Math.ceil(1000 * x / 3) / 1000],
    },
  };
  const { rejected } = (await solve(problem, { seed: 1 })).follower;
  assert(rejected.count > 10 && rejected.largestMiss > 1e-3 && rejected.largestMiss <= 3e-3);
  const result = await solve(problem, { seed: 1, responseTolerance: 3e-3 });
  assertEquals(result.follower.rejected, undefined);
  assertAlmostEquals(result.x[0], 0.4, 1e-5);
});

Deno.test("solve() needs fewer solves when it is told that they are costly", async () => {
  const leader = {
    bounds: box(6, -2, 2),
    objective: (x, y) => x.reduce((sum, v, i) => sum + 10 ** (i / 2) * (v + y[i] - 1) ** 2, 0),
  };
  const respond = (x) => x.map((v, i) => 0.5 * x[(i + 1) % 6] - 0.1 * v);
  const [plain, costly] = await Promise.all([undefined, 1000].map(async (cost) => {
    const options = { seed: 1, maxEvaluations: { follower: 30 } };
    return (await solve({ leader, follower: { respond, cost } }, options)).leader.value;
  }));
  assert(costly < plain / 100, `${costly} with the cost, and ${plain} without`);
});

Deno.test("solve() takes a follower with `respond` and `objective` as one that needs bounds", async () => {
  const leader = { bounds: [[0, 1]], objective: ([x]) => x };
  const follower = { respond: () => [0], objective: () => 0 };
  await assertRejects(() => solve({ leader, follower }), TypeError, "follower.bounds");
});

Deno.test("verify() says that it cannot check a follower that is only a solver", async () => {
  const leader = { bounds: [[0, 1]], objective: ([x]) => x };
  await assertRejects(
    () => verify({ leader, follower: { respond: () => [0] } }, { x: [0], y: [0] }),
    TypeError,
    "cannot check a follower that is only { respond }",
  );
});

Deno.test("solve() says so when it finds no point in the domain", async () => {
  const leader = { bounds: box(2, 0, 1), domain: () => [1], objective: () => 0 };
  for (const options of [{}, { batch: 4 }, { noisy: true, maxEvaluations: { follower: 50 } }]) {
    await assertRejects(
      () => solve({ leader, follower: { respond: () => [0] } }, options),
      Error,
      "no answer: no point was found inside the domain",
    );
  }
});
