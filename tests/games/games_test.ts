import { solve, verify } from "../../mod.ts";
import { cournot, GAMES } from "../../problems/mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch, assertRejects } from "../deps.ts";
import { tempFolder } from "../experiment/support.ts";
import { ticks } from "../support.ts";
import { assertSolves } from "./support.ts";

const sum = (values) => values.reduce((a, b) => a + b, 0);
const several = (count, level) => Array.from({ length: count }, (_, i) => level(i));
const named = (name) => GAMES.find((game) => game.name === name);

Deno.test("attitude chooses among separate equilibria, and an optimist is warned of the others", async () => {
  const game = {
    leader: { bounds: [[0, 1]], objective: ([x], y) => (x - 0.3) ** 2 - sum(y) },
    followers: several(
      3,
      (i) => ({ bounds: [[0, 1]], objective: ([x], y) => -y[i] * (sum(y) - y[i] - 0.5 - x) }),
    ),
  };
  assertMatch(
    (await assertSolves(game, -3)).warnings[0],
    /another equilibrium, which gives the leader/,
  );
  await assertSolves({ ...game, attitude: "pessimistic" }, 0);
});

Deno.test("attitude chooses along a continuum of equilibria", async () => {
  // Any split of x is an equilibrium.
  const game = {
    leader: {
      bounds: [[1, 4]],
      objective: ([x], [a, b]) => (x - 2) ** 2 + (a - 0.7) ** 2 + 0.2 * b,
    },
    followers: several(2, (i) => ({ bounds: [[0, 5]], objective: (_, y) => (y[i] - 5) ** 2 })),
    shared: ([x], y) => [sum(y) - x],
    equilibrium: "any",
  };
  await assertSolves(game, 0.24);
  await assertSolves({ ...game, attitude: "pessimistic" }, 0.97);
});

Deno.test("an x without an equilibrium has no response", async () => {
  const pennies = (most) => ({
    leader: { bounds: [[0, most]], objective: ([x], [a]) => x + a },
    followers: [
      { bounds: [[0, 1]], integers: [0], objective: ([x], [a, b]) => Math.abs(a - b) + x * a / 2 },
      { bounds: [[0, 1]], integers: [0], objective: (_, [a, b]) => -Math.abs(a - b) },
    ],
  });
  await assertSolves(pennies(3), 2);
  await assertRejects(
    () => solve(pennies(1), { seed: 1 }),
    Error,
    "no x that was tried had an equilibrium",
  );
});

Deno.test("a stationary point that is no best reply is not an equilibrium", async () => {
  await assertSolves({
    leader: { bounds: [[-2, 2]], objective: ([x], y) => (x - 0.5) ** 2 + sum(y) },
    followers: several(
      2,
      (i) => ({ bounds: [[-2, 2]], objective: ([x], y) => (y[i] ** 2 - 1) ** 2 - 0.3 * x * y[i] }),
    ),
  }, -1.75);
});

Deno.test("followers may have kinks, domains, open bounds and their own senses", async () => {
  const price = ([x], y) => 12 - x - sum(y);
  await assertSolves(
    {
      leader: { bounds: [[0, 12]], objective: (x, y) => -x[0] * price(x, y) },
      followers: several(3, (i) => ({
        bounds: [[0, 12]],
        objective: (x, y) => 2 * Math.max(0, y[i] - 1.2) - y[i] * price(x, y),
      })),
    },
    -16.64,
    1e-3,
  );
  const contest = await solve({
    leader: { bounds: [[0.1, 50]], objective: ([x], y) => x * x / 20 - sum(y) },
    followers: several(3, (i) => ({
      bounds: [[0, Infinity]],
      sense: "max",
      domain: (_, y) => [1e-6 - y[i]],
      objective: ([x], y) => y[i] < 1e-6 ? null.outside : x * y[i] / sum(y) - y[i],
    })),
  }, { seed: 1 });
  assertAlmostEquals(contest.leader.value, -20 / 9, 1e-5);
  assertAlmostEquals(contest.followers[0].value, 20 / 27, 1e-3);
});

Deno.test("every call is counted, a budget holds, and concurrency changes nothing", async () => {
  const game = cournot(3);
  let calls = 0;
  const slow = ({ bounds, objective }) => ({
    bounds,
    objective: (x, y) => ticks(++calls % 3).then(() => objective(x, y)),
  });
  const options = { seed: 1, maxEvaluations: { follower: 1500 } };
  const result = await solve({ ...game, followers: game.followers.map(slow) }, {
    ...options,
    concurrency: 8,
  });
  assertEquals(result.follower.evaluations, calls);
  assert(calls <= 1500);
  assertEquals(result, await solve(game, options));
  assertAlmostEquals(result.follower.value, sum(result.followers.map(({ value }) => value)));
});

Deno.test("the cost grows gently with the number of followers", async () => {
  const [few, many] = [await solve(cournot(2), { seed: 1 }), await solve(cournot(20), { seed: 1 })];
  assertAlmostEquals(many.leader.value, -36 / 21, 1e-6);
  assert(many.follower.evaluations < 30 * few.follower.evaluations);
});

Deno.test("a game resumes from its journal, which refuses another game", async () => {
  using folder = tempFolder();
  const [game, options] = [named("shared-cap-variational"), { seed: 1, journal: folder.file }];
  await solve(game, { ...options, maxEvaluations: { follower: 900 } });
  assertEquals(await solve(game, options), await solve(game, { seed: 1 }));
  const { size } = Deno.statSync(folder.file);
  await solve(game, options);
  assertEquals(Deno.statSync(folder.file).size, size);
  await assertRejects(
    () => solve({ ...game, shared: ([x], [a]) => [a - x] }, options),
    Error,
    "another problem's",
  );
});

Deno.test("verify reports each follower's regret", async () => {
  const { gap, y, followers } = await verify(cournot(2), { x: [6], y: [1, 2.5] });
  assertAlmostEquals(followers[0].regret, 0.75 ** 2, 1e-8);
  assertAlmostEquals(followers[1].regret, 0, 1e-8);
  assertEquals([gap, y[1], followers[0].value], [followers[0].regret, 2.5, -2.5]);
  assertAlmostEquals(y[0], 1.75, 1e-6);
});

Deno.test("a faulty game is refused with the field, the rule and the value", async () => {
  const game = cournot(2);
  const [first, second] = game.followers;
  const refusals = [
    [{ followers: [] }, "followers must be a list of at least one level; received []"],
    [cournot(51), "followers must list at most 50 levels; received 51"],
    [{ shared: () => [0] }, 'equilibrium must be one of "variational", "any"; received undefined'],
    [
      { followers: [first, { ...second, integers: [1] }] },
      "followers[1].integers[0] must be a whole number from 0 to 0",
    ],
    [
      { followers: [first, { ...second, respond: () => [0] }] },
      'followers[1] has no field "respond"',
    ],
    [
      { followers: [first, { ...second, objective: () => "1" }] },
      "followers[1].objective must return a number",
    ],
    [{ shared: () => 1, equilibrium: "any" }, "shared must return a list of numbers; received 1"],
    [
      { followers: [first, { ...second, objective: Math.random }] },
      "followers[1] must give the same values",
    ],
  ];
  for (const [change, message] of refusals) {
    await assertRejects(() => solve({ ...game, ...change }), Error, message);
  }
  await assertRejects(
    () => solve(game, { method: "nested-de" }),
    RangeError,
    "followers must give way to one follower",
  );
});

Deno.test("followers beside a follower are not used, and a warning says so", async () => {
  const game = cournot(1);
  const { warnings } = await solve({ ...game, follower: game.followers[0] }, { seed: 1 });
  assertMatch(warnings[0], /its followers were not used/);
});

Deno.test("a kink in a shared row is not taken for a price", async () => {
  const game = {
    leader: { bounds: [[3, 3]], objective: (_, [a]) => a },
    followers: several(2, (i) => ({ bounds: [[0, 10]], objective: (_, y) => (y[i] - 4 + i) ** 2 })),
    shared: ([x], y) => [sum(y) - x],
    equilibrium: "variational",
  };
  await assertSolves(game, 2);
  const kinked = { ...game, shared: ([x], y) => [Math.max(0, sum(y) - x)] };
  await assertRejects(() => solve(kinked, { seed: 1 }), Error, "shared limits as smooth rows");
  const { shared: share, ...rest } = game;
  await assertRejects(() => solve({ ...rest, share }), TypeError, 'did you mean "shared"?');
});

Deno.test("verify finds the gain from undercutting a rival, however narrow", async () => {
  const profit = (own, rival) => own < rival ? (own - 2) * (10 - own) : 0;
  const game = {
    leader: { bounds: [], objective: () => 0 },
    followers: several(
      2,
      (i) => ({ bounds: [[0, 10]], sense: "max", objective: (_, y) => profit(y[i], y[1 - i]) }),
    ),
  };
  for (const margin of [0.1, 1e-2, 1e-4]) {
    const { followers } = await verify(game, { x: [], y: [2 + 1.1 * margin, 2 + margin] });
    assertAlmostEquals(followers[0].regret / profit(2 + margin, 10), 1, 1e-2);
  }
});
