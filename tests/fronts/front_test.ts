import { aimAt } from "../../lib/adaptive/front/aim.ts";
import { Front } from "../../lib/adaptive/front/front.ts";
import { linearFollower } from "../../lib/linear/mod.ts";
import { solve, solveFront } from "../../mod.ts";
import { cournot, FRONTS } from "../../problems/mod.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertMatch,
  assertRejects,
  fc,
} from "../deps.ts";
import { tempFolder } from "../experiment/support.ts";
import { ticks } from "../support.ts";
import { beats, igd } from "./support.ts";

const [mine, tolls] = FRONTS;
const responding = ({ leader, response }) => ({ leader, follower: { respond: response } });
const curve = (at) => Array.from({ length: 1001 }, (_, k) => at(k / 1000));

Deno.test("solveFront is useful after 40 solves, of three objectives too", async () => {
  for (const [problem, most] of [[tolls, 0.03], [FRONTS[4], 0.2]]) {
    const front = await solveFront(responding(problem), {
      seed: 1,
      maxEvaluations: { follower: 40 },
    });
    assertEquals([front.stop, front.follower.evaluations], ["budget", 40]);
    assert(igd(problem.front(), front) < most);
    assert(front.points.every(({ response }) => response === "solved"));
  }
});

Deno.test("solveFront reaches both ends, in each objective's own sense", async () => {
  const leader = {
    bounds: [[0, 100]],
    objectives: ([x], [y]) => [x * y, y],
    senses: ["max", "min"],
  };
  const { points, senses } = await solveFront({ leader, follower: mine.follower }, { seed: 1 });
  assertEquals(senses, ["max", "min"]);
  assertAlmostEquals(points[0].values[1], 0, 1e-3);
  assertAlmostEquals(points.at(-1).values[0], 612.5625, 0.1);
});

Deno.test("solveFront follows a follower's ties, where the whole front lies at one x", async () => {
  const front = await solveFront({
    leader: {
      bounds: [[0, 1]],
      objectives: ([x], [a, b]) => [a + (x - 0.5) ** 2, 1 - a * a + b * b],
    },
    follower: { bounds: [[0, 1], [-1, 1]], objective: ([x], [, b]) => (b - x + 0.5) ** 2 },
  }, { seed: 1 });
  assert(igd(curve((t) => [t, 1 - t * t]), front) < 0.01);
});

Deno.test("solveFront takes a game and a stated follower", async () => {
  const game = await solveFront({
    leader: {
      bounds: [[0, 12]],
      objectives: ([x], [a, b]) => [-x * (12 - x - a - b), 12 - x - a - b],
    },
    followers: cournot(2).followers,
  }, { seed: 1 });
  assert(igd(curve((t) => [-(12 - 6 * t) * 2 * t, 2 * t]), game) < 0.01);
  assert(
    game.points.every(({ response, followers }) =>
      response === "verified" && followers[1].regret < 1e-6
    ),
  );
  const stated = await solveFront({
    leader: { bounds: [[0, 4]], objectives: ([x], [y]) => [-x, y] },
    follower: linearFollower({ columns: [{ name: "y", cost: 1, lower: ([x]) => 2 * x - 2 }] }),
  }, { seed: 1, maxEvaluations: { follower: 300 } });
  assert(igd(curve((t) => [-4 * t, 8 * t - 2]), stated) < 0.02);
});

Deno.test("solveFront finds every point of a front over whole numbers", async () => {
  const [weights, worths] = [[3, 5, 7, 2, 9, 4], [4, 5, 11, 1, 12, 7]];
  const objectives = (x) =>
    [weights, worths.map((worth) => -worth)].map((list) =>
      x.reduce((sum, taken, j) => sum + taken * list[j], 0)
    );
  const all = Array.from({ length: 64 }, (_, k) => objectives(weights.map((_, j) => k >> j & 1)));
  const truth = all.filter((values) =>
    !all.some((other) => beats(other, values) && !beats(values, other))
  );
  const { points } = await solveFront({
    leader: {
      bounds: weights.map(() => [0, 1]),
      integers: [...weights.keys()],
      objectives: (_, y) => objectives(y),
    },
    follower: { respond: (x) => x },
  }, { seed: 1 });
  assertEquals(new Set(points.map(({ values }) => `${values}`)), new Set(truth.map(String)));
});

Deno.test("a batch keeps its workers busy, and its result does not depend on concurrency", async () => {
  const flight = { now: 0, most: 0 };
  const respond = async (x) => {
    flight.most = Math.max(flight.most, ++flight.now);
    await ticks(3);
    return flight.now--, tolls.response(x);
  };
  const options = { seed: 1, batch: 8, maxEvaluations: { follower: 48 } };
  const front = await solveFront({ leader: tolls.leader, follower: { respond } }, options);
  assertEquals(flight.most, 8);
  assertEquals(front, await solveFront(responding(tolls), { ...options, concurrency: 1 }));
  assert(igd(tolls.front(), front) < 0.04);
});

Deno.test("a signal ends a front with its points so far, and the journal resumes it", async () => {
  using folder = tempFolder();
  const stop = new AbortController();
  const onProgress = ({ points }) => points.length > 10 && stop.abort();
  const cut = await solveFront(mine, {
    seed: 1,
    journal: folder.file,
    signal: stop.signal,
    onProgress,
  });
  assertEquals(cut.stop, "aborted");
  assert(cut.points.length > 10);
  assertEquals(
    await solveFront(mine, { journal: folder.file }),
    await solveFront(mine, { seed: 1 }),
  );
  const single = {
    leader: { bounds: mine.leader.bounds, objective: () => 0 },
    follower: mine.follower,
    name: mine.name,
  };
  await assertRejects(() => solve(single, { journal: folder.file }), Error, "another problem's");
});

Deno.test("a front says when it is empty, or rests on noise", async () => {
  const options = { seed: 1, maxEvaluations: { follower: 20 } };
  const empty = await solveFront({
    ...responding(mine),
    leader: { ...mine.leader, constraints: () => [1] },
  }, options);
  assertEquals(empty.points, []);
  assertMatch(empty.warnings[0], /the front is empty/);
  let calls = 0;
  const noisy = await solveFront({
    leader: mine.leader,
    follower: { respond: ([x]) => [x / 9 + Math.sin(++calls)] },
  }, options);
  assertMatch(noisy.warnings[0], /Values are noisy/);
});

Deno.test("an unchecked point never evicts a checked one, and no chosen point beats another", async () => {
  const entry = fc.tuple(
    fc.array(fc.integer({ min: 0, max: 9 }), { minLength: 3, maxLength: 3 }),
    fc.boolean(),
  );
  await fc.assert(fc.property(fc.array(entry, { maxLength: 40 }), (entries) => {
    const [front, checkedAlone] = [new Front(), new Front()];
    for (const [values, isChecked] of entries) {
      front.add({ point: values }, values, isChecked);
      if (isChecked) checkedAlone.add({ point: values }, values, true);
    }
    const chosen = front.chosen(0);
    const checked = (list) =>
      list.filter(({ isChecked }) => isChecked).map(({ values }) => `${values}`).sort();
    assertEquals(checked(chosen), checked(checkedAlone.entries));
    for (const { values } of chosen) {
      assertEquals(chosen.filter((other) => beats(other.values, values)).length, 1);
    }
  }));
});

Deno.test("aimAt turns caps into rows, in the ranges of the front", () => {
  const score = { value: 4, objectives: [4, 30], constraints: [-1], equalities: [], violation: 0 };
  const aimed = aimAt({ wanted: (k) => k === 0, caps: [Infinity, 20] }, [2, 100])(score);
  assertEquals([aimed.constraints, aimed.violation], [[-1, -1, 0.1], 0.1]);
  assertAlmostEquals(aimed.value, 2, 1e-5);
});

Deno.test("a faulty front is refused with the field, the rule and the value", async () => {
  const withLeader = (fields) => ({ ...responding(mine), leader: { ...mine.leader, ...fields } });
  const refusals = [
    [
      withLeader({ objectives: () => [1] }),
      "leader.objectives must return a list of 2 to 4 numbers; received [1]",
    ],
    [
      withLeader({ objectives: () => 1 }),
      "leader.objectives must return a list of numbers; received 1",
    ],
    [
      withLeader({ senses: ["min", "max", "min"] }),
      "must return a list of 3 numbers, one for each sense",
    ],
    [withLeader({ senses: ["min", "most"] }), 'leader.senses[1] must be one of "min", "max"'],
    [withLeader({ objectives: undefined, objective: () => 1 }), "one objective needs solve"],
    [{ ...mine, attitude: "pessimistic" }, 'attitude must be "optimistic" for a front'],
  ];
  for (const [problem, message] of refusals) {
    await assertRejects(() => solveFront(problem), Error, message);
  }
  await assertRejects(
    () => solveFront(mine, { method: "nested-de" }),
    RangeError,
    'method must be "adaptive"',
  );
  await assertRejects(() => solve(mine), TypeError, "several objectives need solveFront");
});

Deno.test("a front over whole numbers lists each x once, however its follower was solved", async () => {
  const { points } = await solveFront({
    leader: {
      bounds: [[0, 8]],
      integers: [0],
      senses: ["max", "min"],
      objectives: ([price], [sold]) => [price * sold, sold],
    },
    follower: { bounds: [[0, 20]], objective: ([price], [y]) => (price - 8) * y + y * y / 2 },
  }, { seed: 1 });
  assertEquals(points.map(({ x }) => x[0]), [8, 7, 6, 5, 4]);
});
