import { Random } from "../../lib/numerics/random.ts";
import { solve } from "../../mod.ts";
import { box } from "../../problems/test_problem.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch, assertRejects } from "../deps.ts";
import { tempFolder } from "../experiment/support.ts";

function normals(seed = 1) {
  const random = new Random(`noise ${seed}`);
  return () => random.normal();
}

const bowl = ([a, b]) => 10 + (a - 1) ** 2 + 2 * (b + 1) ** 2;
const simulated = (normal, leader = {}, truth = bowl) => ({
  leader: { bounds: box(2, -4, 4), objective: (_x, [y]) => y, ...leader },
  follower: { respond: (x) => [truth(x) + 0.5 * normal()] },
});
const budget = (follower, more) => ({ seed: 1, maxEvaluations: { follower }, ...more });

Deno.test("a noisy run's value is unbiased, with an honest standard error, under a budget", async () => {
  const surprises = [];
  for (let seed = 1; seed <= 30; seed++) {
    const { x, leader } = await solve(
      simulated(normals(seed)),
      budget(40, { seed, batch: 1 + seed % 3 }),
    );
    surprises.push((leader.value - bowl(x)) / leader.standardError);
  }
  assertAlmostEquals(surprises.reduce((a, b) => a + b) / 30, 0, 0.6);
  assert(surprises.filter((surprise) => Math.abs(surprise) <= 3).length >= 28, `${surprises}`);
});

Deno.test("an exact run repeats one solve to look for noise, and none if it is told", async () => {
  for (const [noisy, repeats] of [[undefined, 1], [false, 0]]) {
    const seen = [];
    const result = await solve({
      ...simulated(),
      follower: { respond: (x) => [bowl(x) + Math.PI * Math.sign(seen.push(x.join()))] },
    }, budget(80, { noisy }));
    assertEquals(seen.length - new Set(seen).size, repeats);
    assertEquals([result.leader.standardError, result.warnings], [undefined, undefined]);
  }
  await assertRejects(
    () => solve(simulated(), { noisy: "yes" }),
    TypeError,
    "noisy must be true or false",
  );
});

Deno.test("noise that only shows near the optimum is still found", async () => {
  const normal = normals();
  const respond = (
    x,
  ) => [bowl(x) < 10.05 ? bowl(x) + 0.01 * normal() : Math.ceil(100 * bowl(x)) / 100, 0];
  const { x, leader } = await solve({ ...simulated(), follower: { respond } }, {
    seed: 1,
    effort: 0.25,
  });
  assertAlmostEquals(leader.value, bowl(x), 4 * leader.standardError);
  assertAlmostEquals(bowl(x), 10, 0.02);
});

Deno.test("an aborted noisy run says that its value is not from fresh draws", async () => {
  const [stop, normal] = [new AbortController(), normals()];
  let calls = 0;
  const problem = simulated(() => (++calls === 30 && stop.abort(), normal()));
  const { leader, warnings } = await solve(problem, { seed: 1, signal: stop.signal });
  assertEquals(leader.standardError, undefined);
  assertMatch(
    warnings.join(),
    /leader.value is (only one draw|the mean of \d+ draws), which helped to choose x/,
  );
});

Deno.test("a noisy run has an answer under any budget", async () => {
  for (const limit of [1, 2, 3, 6, 9, 14]) {
    const { leader, warnings } = await solve(simulated(normals()), budget(limit, { noisy: true }));
    assert(leader.standardError > 0 || /draw/.test(warnings.join()), `a budget of ${limit}`);
  }
});

const KINDS = {
  "an exact constraint": [{ constraints: ([a, b]) => [a * a + b * b - 0.5] }, bowl, 10.72],
  "an exact equality": [{ equalities: ([a, b]) => [a + b - 3] }, bowl, 16],
  "a domain": [{ domain: ([a, b]) => [3 - a - b] }, bowl, 16],
  "solves that fail": [{}, (x) => x[0] < -1 || x[1] > 0.2 ? NaN : bowl(x), 10],
  "a loose range": [{ bounds: box(2, -1e9, 1e9) }, bowl, 10],
  "small units": [{ bounds: box(2, 0, 8000) }, (x) => bowl(x.map((v) => v / 1000 - 4)), 10],
  "a logarithmic range": [
    { bounds: box(2, 1e-6, 1e3), logarithmic: [0, 1] },
    (x) => bowl(x.map(Math.log10)),
    10,
  ],
};
for (const [name, [leader, truth, best]] of Object.entries(KINDS)) {
  Deno.test(`a noisy search copes with ${name}`, async () => {
    const { x, feasible } = await solve(
      simulated(normals(), leader, truth),
      budget(160, { batch: 4 }),
    );
    assert(feasible);
    assertAlmostEquals(truth(x), best, 0.25);
  });
}

Deno.test("a noisy leader over an exact search has a verified response", async () => {
  const normal = normals();
  const { x, y, leader, follower } = await solve({
    leader: { bounds: [[-3, 4]], objective: ([x], [y]) => (x - 2) ** 2 + y * y + 0.2 * normal() },
    follower: { bounds: [[-5, 5]], objective: ([x], [y]) => (y - x) ** 2 },
  }, { seed: 1, effort: 0.5 });
  assertEquals(follower.response, "verified");
  assertAlmostEquals(y[0], x[0], 1e-5);
  assertAlmostEquals(x[0], 1, 0.15);
  assertAlmostEquals(leader.value, (x[0] - 2) ** 2 + x[0] ** 2, 4 * leader.standardError);
});

Deno.test("a noisy follower keeps to its constraint, and is not called verified", async () => {
  const normal = normals();
  const { x, y, feasible, follower, warnings } = await solve({
    leader: { bounds: [[0, 4]], objective: ([x], [y]) => (x - 3) ** 2 + y * y },
    follower: {
      bounds: [[-5, 5]],
      objective: (_x, [y]) => (y - 5) ** 2 + 0.2 * normal(),
      constraints: ([x], [y]) => [y - x],
    },
  }, budget(8000));
  assertEquals([feasible, follower.response], [true, "solved"]);
  assertMatch(warnings.join(), /follower's functions are noisy/);
  assertAlmostEquals(y[0], x[0], 0.01);
  assertAlmostEquals(x[0], 1.5, 0.1);
});

Deno.test("a noisy run resumes from its journal after an edit, unless the values have moved", async () => {
  using folder = tempFolder();
  const normal = normals();
  let calls = 0;
  const run = (respond, limit) =>
    solve({ ...simulated(), follower: { respond } }, budget(limit, { journal: folder.file }));
  const first = await run((x) => [bowl(x) + 0.5 * normal()], 60);
  const edited = await run((x) => {
    // A comment and a counter.
    calls++;
    return [bowl(x) + 0.5 * normal()];
  }, 60);
  assertEquals(edited, first);
  assert(calls <= 8, `${calls} calls`);
  await assertRejects(
    () => run((x) => [bowl(x) + 20 + 0.5 * normal()], 60),
    Error,
    "it is another problem's",
  );
});

Deno.test("noise that is a yes or a no is found, although it passes a repeat", async () => {
  for (const seed of [1, 2, 3, 4]) {
    const random = new Random(seed);
    const { x: [price], leader } = await solve({
      leader: { bounds: [[0, 8]], sense: "max", objective: ([price], [sold]) => price * sold },
      follower: { respond: ([price]) => [Number(random.uniform() > price / 8)] },
    }, { seed, maxEvaluations: { follower: 250 } });
    assertAlmostEquals(price, 4, 1.6);
    assertAlmostEquals(leader.value, price * (1 - price / 8), 4 * leader.standardError);
  }
});

Deno.test("a jump that is no noise costs a few repeats, and stays exact", async () => {
  const asked = [];
  const { x: [price], leader } = await solve({
    leader: { bounds: [[0, 8]], sense: "max", objective: ([price], [sold]) => price * sold },
    follower: { respond: ([price]) => (asked.push(price), [Number(price <= 5)]) },
  }, { seed: 1 });
  assertAlmostEquals(price, 5, 1e-3);
  assertEquals(leader.standardError, undefined);
  assert(asked.length - new Set(asked).size <= 8);
});

Deno.test("a standard error of 0 under noise comes with a warning", async () => {
  let calls = 0;
  const { leader, warnings } = await solve({
    leader: { bounds: [[0, 1]], objective: (_, [y]) => y },
    follower: { respond: ([x]) => [x + (++calls < 12 ? calls / 100 : 0)] },
  }, { seed: 1, maxEvaluations: { follower: 80 } });
  assertAlmostEquals(leader.standardError, 0, 1e-12);
  assert(warnings.some((warning) => warning.includes("fresh draws at x were equal")));
});
