import { linearFollower } from "../../lib/linear/mod.ts";
import { defineProblem, explain, solve } from "../../mod.ts";
import { FRONTS, GAMES } from "../../problems/mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../deps.ts";
import { tempFolder } from "../experiment/support.ts";
import { basic, countsOf, watched } from "../support.ts";

const binding = ({ limits }) => limits.filter(({ binds }) => binds).map(({ name }) => name);

function assertSwitch({ kind, between: [from, to] }, expected, at) {
  assertEquals(kind, expected);
  assert(from <= at + 1e-6 && at - 1e-6 <= to && to - from < 0.2, `${from} to ${to}`);
}

Deno.test("explain names what binds, follows the true response, and counts its calls", async () => {
  const { problem, calls } = watched(
    basic({ constraints: ([x]) => [1.5 - x, x - 9] }, { constraints: (_, [y]) => [y - 3] }),
  );
  const explanation = await explain(problem, { x: [1.5], y: [1.5] });
  assertEquals(binding(explanation), ["leader.constraints[0]"]);
  assertEquals(explanation.limits.length, 3);
  const [{ points, switches }] = explanation.sweeps;
  for (const { at, y, values, feasible } of points) {
    assertAlmostEquals(y[0], Math.min(at, 3), 1e-5);
    assertAlmostEquals(values[0], (at - 2) ** 2 + y[0] ** 2);
    assertEquals(feasible, at >= 1.5);
  }
  assertEquals(switches.map(({ limits }) => limits), [["follower.constraints[0]"]]);
  assertSwitch(switches[0], "kink", 3);
  assertEquals(explanation.tie.loss, 0);
  assertEquals(Object.values(explanation.evaluations), countsOf(calls));
  assertEquals(JSON.parse(JSON.stringify(explanation)), explanation);
});

Deno.test("explain finds the jump at a tie, and what the other response costs", async () => {
  const problem = defineProblem({
    leader: {
      variables: { price: [0, 10] },
      sense: "max",
      objective: ({ price }, { bought }) => price * bought,
    },
    follower: {
      variables: { bought: [0, 2] },
      objective: ({ price }, { bought }) => (price - 6) * bought,
    },
  });
  const explanation = await explain(problem, { x: [6], y: [2] });
  assertEquals(binding(explanation), ["bought at its upper bound"]);
  assertSwitch(explanation.sweeps[0].switches[0], "jump", 6);
  assertAlmostEquals(explanation.tie.value, 0, 1e-4);
  assertAlmostEquals(explanation.tie.loss, 12, 1e-4);
});

Deno.test("explain reuses a run's solves, from its result or its journal, and keeps to its own limit", async () => {
  using folder = tempFolder();
  let solves = 0;
  const problem = {
    ...basic(),
    follower: { respond: ([x]) => (solves++, x < -2 ? null : [Math.max(0, x)]) },
  };
  const result = await solve(problem, { seed: 1, journal: folder.file });
  for (const [answer, options] of [[result, {}], [{ ...result }, { journal: folder.file }]]) {
    solves = 0;
    const free = await explain(problem, answer, { ...options, solves: 0 });
    assertEquals([solves, free.tie], [0, null]);
    assert(free.solves.reused > 5 && free.sweeps[0].points.length === free.solves.reused + 1);
  }
  const { solves: { made }, sweeps: [{ switches }] } = await explain(problem, result, {
    solves: 30,
  });
  assertEquals(made, solves);
  assert(made <= 30);
  assertSwitch(switches[0], "edge", -2);
  assertSwitch(switches[1], "kink", 0);
});

Deno.test("explain reads a stated follower's rows, a game's, and a point of a front", async () => {
  const follower = linearFollower({
    columns: [{ name: "y", cost: 1, lower: 0 }],
    rows: [{ name: "floor", terms: { y: 1 }, lower: ([x]) => x }],
  });
  assertEquals(binding(await explain({ ...basic(), follower }, { x: [1], y: [1] })), ["row floor"]);
  const game = await explain(GAMES.find(({ name }) => name === "shared-cap-any"), {
    x: [15],
    y: [10, 5],
  }, { solves: 6 });
  assertEquals(binding(game), ["shared[0]", "y[0] at its upper bound"]);
  assertAlmostEquals(game.tie.value, -5, 1e-5);
  const front = await explain(FRONTS[0], { x: [59], y: [10] }, { solves: 6 });
  assertEquals(front.sweeps[0].points.find(({ at }) => at === 59).values, [-590, 10]);
});

Deno.test("explain stops at its budget with what it has, and refuses bad input", async () => {
  const cut = await explain(basic(), { x: [1], y: [1] }, { maxEvaluations: { follower: 50 } });
  assertEquals([cut.complete, cut.evaluations.follower], [false, 50]);
  await assertRejects(
    () => explain(basic(), { x: [9], y: [1] }),
    RangeError,
    "x[0] must be a number from -3 to 4",
  );
  await assertRejects(
    () => explain(basic(), { x: [1], y: [1] }, { solves: -1 }),
    RangeError,
    "solves must be",
  );
});
