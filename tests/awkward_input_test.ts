// What simulators and hurried users do to a problem whose answer is x = y = 1.
import { solve } from "../mod.ts";
import { getProblem, unreliable } from "../problems/mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "./deps.ts";
import { basic, F, f, wrapped } from "./support.ts";

/** Each method with the accuracy that it reaches. Predictions would let the leader choose y. */
const METHODS = [
  [{ method: "adaptive" }, 1e-4, [1, 2, 3]],
  [{ method: "nested-de", beta: 0, leaderGenerations: 25 }, 0.03, [1]],
];

const TWO_Y = [[-5, 5], [-5, 5]];
const times = (factor) => wrapped(basic(), (call) => factor * call());
const wholeOnly = wrapped(basic({ integers: [0] }), (call, _, [x]) => {
  assert(Number.isInteger(x));
  return call();
});
const scribbling = wrapped(basic(), (call, _, x, y) => {
  const value = call();
  x.fill(NaN);
  y.length = 0;
  return value;
});
const buffer = new Float64Array(1);

class Plant {
  bounds = [[-5, 5]];
  gain = 1;
  domain = "chemistry";
  cost() {}
  objective([x], [y]) {
    return (y - this.gain * x) ** 2;
  }
}

/** The name, the problem, the right x and y, and the level that must report failures. */
const CASES = [
  [
    "NaN from the leader",
    basic({ objective: (x, y) => x[0] < 0 ? NaN : F(x, y) }),
    [1, 1],
    "leader",
  ],
  [
    "Infinity from the follower",
    basic({}, { objective: (x, y) => y[0] > 2 ? Infinity : f(x, y) }),
    [1, 1],
    "follower",
  ],
  ["-Infinity from the leader", basic({ objective: (x, y) => x[0] < 0 ? -Infinity : F(x, y) }), [
    1,
    1,
  ], "leader"],
  [
    "the largest number for a failure",
    basic({ objective: (x, y) => x[0] < 0 ? Number.MAX_VALUE : F(x, y) }),
    [1, 1],
    "leader",
  ],
  ["a penalty for a failure", basic({ objective: (x, y) => x[0] < 0 ? 1e9 : F(x, y) }), [1, 1]],
  [
    "a follower that fails at some x",
    basic({}, { objective: (x, y) => x[0] < 0.5 ? NaN : f(x, y) }),
    [1, 1],
    "follower",
  ],
  [
    "an optimum at the edge of failure",
    basic({ objective: (x, y) => x[0] < 1.5 ? NaN : F(x, y) }),
    [1.5, 1.5],
    "leader",
  ],
  ["NaN from a constraint", basic({ constraints: ([x]) => [Math.sqrt(x) - 5] }), [1, 1], "leader"],
  ["failures at random", unreliable(basic(), { rate: 0.1 }), [1, 1], "follower"],
  ["failures at random on P1", unreliable(getProblem("P1"), { rate: 0.1 }), [10, 10], "leader"],
  ["a fixed leader variable", basic({ bounds: [[-3, 4], [2, 2]] }), [1, 2, 1]],
  ["a fixed follower variable", basic({}, { bounds: [[-5, 5], [2, 2]] }), [1, 1, 2]],
  ["only fixed variables", basic({ bounds: [[3, 3]] }, { bounds: [[2, 2]] }), [3, 2]],
  ["objectives times 1e-9", times(1e-9), [1, 1]],
  ["objectives times 1e100", times(1e100), [1, 1]],
  ["objectives plus 1e6", wrapped(basic(), (call) => 1e6 + call()), [1, 1]],
  ["single precision", wrapped(basic(), (call) => Math.fround(call())), [1, 1]],
  ["a follower that maximises", basic({}, { sense: "max", objective: (x, y) => -f(x, y) }), [1, 1]],
  ["an equality", basic({}, { bounds: TWO_Y, equalities: (_, [a, b]) => [a + b - 1] }), [1, 1, 0]],
  [
    "constraints that never bind",
    basic({ constraints: () => [0, -Infinity] }, { constraints: () => [] }),
    [1, 1],
  ],
  ["a typed array that is reused", basic({ constraints: ([x]) => buffer.fill(1.5 - x) }), [
    1.5,
    1.5,
  ]],
  ["an integer x", wholeOnly, [1, 1]],
  ["an integer y", basic({}, { integers: [0] }), [1.5, 1]],
  ["functions that overwrite their arguments", scribbling, [1, 1]],
  ["a level that is an instance of a class", { ...basic(), follower: new Plant() }, [1, 1]],
  ["respond", basic({}, { respond: ([x]) => [x] }), [1, 1]],
  ["respond with no y at some x", basic({}, { respond: ([x]) => x < 1.5 ? null : [x] }), [
    1.5,
    1.5,
  ]],
  [
    "respond that fails at some x",
    basic({}, { respond: ([x]) => [x < 0 ? NaN : x] }),
    [1, 1],
    "follower",
  ],
];

function assertPair({ x, y }, expected, tolerance) {
  const pair = [...x, ...y];
  assertEquals(pair.length, expected.length);
  pair.forEach((value, j) => assertAlmostEquals(value, expected[j], tolerance, `at ${pair}`));
}

for (const [options, tolerance, seeds] of METHODS) {
  const test = (name, check) =>
    Deno.test(`solve (${options.method}) ${name}`, async () => {
      for (const seed of seeds) await check((problem) => solve(problem, { ...options, seed }));
    });

  for (const [name, problem, pair, failing] of CASES) {
    test(`copes with ${name}`, async (run) => {
      const result = await run(problem);
      assertPair(result, pair, tolerance);
      assert(result.feasible);
      if (failing) assert(result[failing].failures > 0);
      else assertEquals([result.leader.failures, result.follower.failures], [0, 0]);
    });
  }

  test("gives the least violating true response when the leader cannot be met", async (run) => {
    const result = await run(basic({ constraints: (_, [y]) => [4.5 - y] }));
    assertPair(result, [4, 4], tolerance);
    assertEquals(result.feasible, false);
    assertAlmostEquals(result.leader.violation, 0.5, tolerance);
  });

  test("gives an infeasible pair when the follower cannot be met", async (run) => {
    const { y, feasible, follower } = await run(basic({}, { constraints: (_, [y]) => [6 - y] }));
    assertEquals([y, feasible, follower.violation], [[5], false, 1]);
  });

  test("gives a true response when the leader is indifferent", async (run) => {
    const result = await run(basic({ objective: () => 3 }));
    assertPair(result, [result.x[0], result.x[0]], tolerance);
  });

  test("says so when every evaluation fails", async (run) => {
    for (
      const [problem, pattern] of [
        [basic({ objective: () => NaN }), /^no answer: (\d+) of \1 leader evaluations failed/],
        [basic({}, { objective: () => Infinity }), /^no answer: (\d+) of \1 follower evaluations/],
        [times(1e200), /^no answer: .* a size over 1e\+150/],
        [basic({}, { respond: () => null }), /^no answer: follower.respond returned null/],
      ]
    ) {
      const { message } = await assertRejects(() => run(problem));
      assert(pattern.test(message), message);
    }
  });
}

Deno.test("solve (adaptive) finds the answer in boxes that stand in for no bounds", async () => {
  const bounds = [[-1e6, 1e6]];
  assertPair(await solve(basic({ bounds }, { bounds }), { seed: 1 }), [1, 1], 1e-3);
});

Deno.test("solve (adaptive) lets the leader choose when the follower is indifferent", async () => {
  assertPair(await solve(basic({}, { objective: () => 3 }), { seed: 1 }), [2, 0], 1e-4);
});
