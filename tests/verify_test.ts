import { solve, verify } from "../mod.ts";
import { KINDS, TRAP } from "./adaptive/kinds.ts";
import { SEEDS } from "./adaptive/support.ts";
import { assert, assertEquals, assertRejects, fc } from "./deps.ts";
import { assertClose } from "./numerics/support.ts";
import { basic, countsOf, f, watched, wrapped } from "./support.ts";

/** The follower would gain 4 by moving to y = 2. */
const OFF = { x: [2], y: [0] };

Deno.test("verify measures the gap at any pair, and gives the better response", async () => {
  const tenths = (min, max) => fc.integer({ min, max }).map((count) => count / 10);
  await fc.assert(fc.asyncProperty(tenths(-30, 40), tenths(-50, 50), async (x, y) => {
    const found = await verify(basic(), { x: [x], y: [y] });
    assertClose(found.gap, (y - x) ** 2, 1e-9);
    assertClose(found.y, [x], 1e-5);
    assert(found.complete);
  }));
});

Deno.test("verify gives a best response back as it is, with a gap of 0", async () => {
  const { gap, y } = await verify(basic(), { x: [1], y: [1] });
  assertEquals([gap, y], [0, [1]]);
});

Deno.test("verify looks beyond the basin of the given y", async () => {
  for (const seed of SEEDS) {
    const { gap, y } = await verify(TRAP.problem, { x: [0.01], y: [1] }, { seed });
    assertClose([gap, y], [0.01, -1], 1e-6);
  }
});

Deno.test("verify finds the follower's optimum in a problem of each kind", async () => {
  for (const [name, { problem, least }] of Object.entries(KINDS)) {
    const corner = ({ bounds }) => bounds.map(([low]) => low);
    const x = corner(problem.leader);
    const { y } = await verify(problem, { x, y: corner(problem.follower) });
    assert(Math.abs(problem.follower.objective(x, y) - least(x)) < 1e-4, name);
  }
});

Deno.test("verify takes a result of solve, and agrees with it", async () => {
  assertClose((await verify(TRAP.problem, await solve(TRAP.problem, { seed: 1 }))).gap, 0, 1e-6);
});

Deno.test("verify gives the gap in the follower's own units and sense", async () => {
  for (const [factor, sense] of [[1e-9, "min"], [1e9, "min"], [-3, "max"]]) {
    const problem = basic({}, { sense, objective: (x, y) => factor * (f(x, y) + 7) });
    assertClose((await verify(problem, OFF)).gap / Math.abs(factor), 4, 1e-6);
  }
});

Deno.test("verify counts only responses that meet the constraints and are whole", async () => {
  const gapWith = async (follower) => (await verify(basic({}, follower), { x: [2.4], y: [0] })).gap;
  assertClose(await gapWith({ constraints: (_, [y]) => [y - 1] }), 2.4 ** 2 - 1.4 ** 2, 1e-6);
  assertClose(await gapWith({ integers: [0] }), 2.4 ** 2 - 0.4 ** 2, 1e-6);
});

Deno.test("verify gives an infinite gap and a true response for a y that cannot be", async () => {
  const followers = [
    { constraints: (_, [y]) => [1 - y] },
    { objective: (x, y) => y[0] < 1 ? NaN : f(x, y) },
  ];
  for (const follower of followers) {
    const { gap, y } = await verify(basic({}, follower), OFF);
    assertEquals(gap, Infinity);
    assertClose(y, [2], 1e-6);
  }
});

Deno.test("verify forgives a y that misses a constraint by rounding", async () => {
  const problem = basic({}, { constraints: (_, [y]) => [y - 2 / 3] });
  assertEquals((await verify(problem, { x: [2], y: [0.666667] })).gap, 0);
});

Deno.test("verify counts its calls, all of the follower's objective at the given x", async () => {
  const respond = () => assert(false, "respond was called");
  const { problem, calls } = watched(basic({}, { respond }));
  const { evaluations } = await verify(problem, OFF);
  assertEquals(countsOf(calls), [0, evaluations]);
  assert(calls.every(({ x }) => x[0] === 2));
});

Deno.test("verify repeats itself without a seed, and searches longer with more effort", async () => {
  const plain = await verify(basic(), OFF);
  assertEquals(await verify(basic(), OFF), plain);
  assert((await verify(basic(), OFF, { effort: 4 })).evaluations > plain.evaluations);
});

Deno.test("verify tells what it saw when the budget or an abort cuts it short", async () => {
  const follower = Math.floor(0.8 * (await verify(basic(), OFF)).evaluations);
  const controller = new AbortController();
  let count = 0;
  const aborting = wrapped(basic(), (call) => {
    if (++count === follower) controller.abort();
    return call();
  });
  const results = [
    await verify(basic(), OFF, { maxEvaluations: { follower } }),
    await verify(aborting, OFF, { signal: controller.signal }),
  ];
  for (const { gap, evaluations, complete } of results) {
    assertClose(gap, 4, 0.1);
    assertEquals([evaluations, complete], [follower, false]);
  }
});

Deno.test("verify refuses a bad pair or option by name, before any call", async () => {
  const { problem, calls } = watched(basic({}, { integers: [0] }));
  const refusals = [
    [null, {}, TypeError, "pair must"],
    [{ x: [1, 2], y: [0] }, {}, TypeError, "x must be a list of length 1"],
    [{ x: [1] }, {}, TypeError, "y must be a list of length 1"],
    [{ x: [9], y: [0] }, {}, RangeError, "x[0] must be a number from -3 to 4; received 9"],
    [{ x: [NaN], y: [0] }, {}, RangeError, "x[0] must"],
    [{ x: [1], y: [0.5] }, {}, RangeError, "y[0] must be a whole number"],
    [OFF, { effort: 0 }, RangeError, "effort must"],
    [OFF, { signal: AbortSignal.abort(new Error("too late")) }, Error, "too late"],
  ];
  for (const [pair, options, type, message] of refusals) {
    await assertRejects(() => verify(problem, pair, options), type, message);
  }
  assertEquals(calls, []);
});
