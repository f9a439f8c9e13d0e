// A stated follower under `solve`, which sees the leader only as functions.
import { search } from "../../lib/linear/exact/search.ts";
import { linearFollower } from "../../lib/linear/mod.ts";
import { statedProblem } from "../../lib/linear/stated_problem.ts";
import { solve } from "../../mod.ts";
import {
  enumeratedOptimum,
  enumeratedProblems,
  hasTie,
  smallProblem,
} from "../benchmarks/linear_instances.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../deps.ts";
import { tempFolder } from "../experiment/support.ts";

/** The problem with the leader held at its best x, so that only the tie is left to settle. */
function atBestX(problem) {
  const { x } = search(problem, { seed: 1, effort: 1 });
  const stated = statedProblem(problem);
  return { x, stated: { ...stated, leader: { ...stated.leader, bounds: x.map((v) => [v, v]) } } };
}

Deno.test("solve settles a linear leader's ties exactly, within its rows", async () => {
  // In these four the best tie is a whole number between its least and its most.
  const inner = [["integer", 11], ["integer", 240], ["mixed follower", 91], ["mixed follower", 531]]
    .map(([kind, seed]) => ({ kind, seed, problem: smallProblem(kind, seed) }))
    .map((one) => ({ ...one, optimum: enumeratedOptimum(one.problem) }));
  let ties = 0;
  for (const { kind, seed, problem, optimum } of [...inner, ...enumeratedProblems(25, 1001)]) {
    if (optimum === Infinity) continue;
    const { x, stated } = atBestX(problem);
    using _ = stated.follower;
    const result = await solve(stated, { seed });
    assert(result.feasible, `${kind} ${seed}`);
    assertAlmostEquals(result.leader.value, optimum, 1e-6, `${kind} ${seed}`);
    if (hasTie(problem, x)) ties++;
  }
  assert(ties >= 8);
});

const seller = (attitude) => ({
  attitude,
  leader: {
    sense: "max",
    bounds: [[4, 6]],
    integers: [0],
    objective: ([price], y) => price * y[0],
  },
  follower: linearFollower({
    columns: [{ name: "ours", cost: ([price]) => price }, { name: "rival", cost: 5, upper: 6 }],
    rows: [{ name: "demand", terms: { ours: 1, rival: 1 }, equals: 10 }],
  }),
});

Deno.test("attitude decides who gets a buyer that is indifferent", async () => {
  const results = [];
  for (const attitude of ["optimistic", "pessimistic"]) {
    const { x, y } = await solve(seller(attitude), { seed: 1 });
    results.push([x, y]);
  }
  assertEquals(results, [[[5], [10, 0]], [[4], [10, 0]]]);
});

Deno.test("a stated follower can be spread, to add a field", async () => {
  const problem = seller();
  const { y } = await solve({ ...problem, follower: { ...problem.follower, cost: 2 } }, {
    seed: 1,
  });
  assertEquals(y, [10, 0]);
});

const split = () =>
  linearFollower({
    columns: ["a", "b"].map((name) => ({ name, cost: 1, integer: true })),
    rows: [{ name: "need", terms: { a: 1, b: 1 }, lower: ([need]) => need }],
  });

Deno.test("breakTie keeps to its limits, and gives null where no best response does", () => {
  const limit = (value, upper) => [{ indices: [0], values: [value], upper }];
  const { breakTie } = split();
  assertEquals(breakTie([9], [-1, 0], limit(2, 9)), [4, 5]);
  assertEquals(breakTie([9], [0, 0], limit(-1, -9)), [9, 0]);
  assertEquals(breakTie([9], [0, 0], limit(-1, -10)), null);
  assertThrows(() => breakTie([9], [0, 0], limit(NaN, 1)), TypeError, "limits must be a list of");
  assertThrows(() => seller().follower.breakTie([5], [0, 0], limit(1, 1)), TypeError, "be absent");
});

Deno.test("a journal replays an async leader's ties with no solve of the follower", async () => {
  using folder = tempFolder();
  const run = async (follower) => {
    const evaluate = async ([need], [a]) => ({ objective: await -a, constraints: [2 * a - need] });
    const leader = { bounds: [[6, 9]], integers: [0], evaluate };
    const options = { seed: 1, journal: folder.file, journalCheck: "never", concurrency: 3 };
    return await solve({ leader, follower }, options);
  };
  const first = await run(split());
  assertEquals([first.y[0], first.feasible], [4, true]);
  assert(Deno.readTextFileSync(folder.file).includes('"limits":[{'));
  const never = () => assert(false, "the follower was called");
  assertEquals(await run({ integers: [0, 1], respond: never, breakTie: never }), first);
});

Deno.test("infeasibility as the domain finds the few x that have a response", async () => {
  const aim = [71.3, 12.9, 48.2, 33.3];
  const follower = linearFollower({
    columns: aim.map((at, j) => ({ name: `y${j}`, cost: 1, lower: at, upper: at + 0.01 })),
    rows: aim.map((_, j) => ({ name: `r${j}`, terms: { [`y${j}`]: 1 }, equals: (x) => x[j] })),
  });
  const leader = {
    bounds: aim.map(() => [0, 100]),
    objective: (_, y) => y.reduce((a, b) => a + b),
    domain: (x) => [follower.infeasibility(x)],
  };
  const result = await solve({ leader, follower }, { seed: 1, maxEvaluations: { follower: 300 } });
  assert(result.feasible);
  result.x.forEach((value, j) => assertAlmostEquals(value, aim[j], 0.011));
});
