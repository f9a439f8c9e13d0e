import { settleVertexTies } from "../../../lib/adaptive/follower/vertex_ties.ts";
import { FAILED } from "../../../lib/evaluation/request.ts";
import { Random } from "../../../lib/numerics/random.ts";
import { dot } from "../../../lib/numerics/vector.ts";
import { assert, assertAlmostEquals, assertEquals } from "../../deps.ts";

const scoreOf = (value, constraints = [], equalities = []) =>
  Number.isNaN(value) ? FAILED : {
    value,
    constraints,
    equalities,
    violation: [...constraints, ...equalities.map((h) => Math.abs(h) - 1e-6)].reduce(
      (sum, g) => sum + Math.max(0, g),
      0,
    ),
  };

function least(responses, { weights, limits = [] }) {
  const meets = (y) =>
    limits.every(({ indices, values, upper }) =>
      dot(values, indices.map((j) => y[j])) <= upper + 1e-9
    );
  return responses.filter(meets).sort((a, b) => dot(weights, a) - dot(weights, b))[0];
}

/** Settles the tie of a follower whose optimal set has these vertices. */
function settle(vertices, leader, { pessimistic = false, integers = [], follower, seed = 1 } = {}) {
  const shape = { pessimistic, follower: { integers, isOpen: !follower } };
  const task = settleVertexTies([], { y: vertices[0], score: scoreOf(0) }, shape, new Random(seed));
  const used = { leader: 0, follower: 0 };
  const seen = [];
  let step = task.next();
  for (; !step.done; step = task.next()) {
    for (const query of step.value) {
      used[query.level]++;
      if (query.level === "leader") seen.push(query.y);
      query.y ??= least(vertices, query);
      if (!query.y) continue;
      query.score = query.level === "leader"
        ? scoreOf(...leader(query.y))
        : scoreOf(follower?.(query.y) ?? 0);
    }
  }
  return { ...step.value, used, seen };
}

const cube = (size) =>
  Array.from({ length: 2 ** size }, (_, k) => Array.from({ length: size }, (_, j) => (k >> j) & 1));

Deno.test("settleVertexTies pays two solves and one leader evaluation for a unique response", () => {
  const { y, used } = settle([[1, 2, 3]], (y) => [y[0]]);
  assertEquals([y, used], [[1, 2, 3], { leader: 1, follower: 2 }]);
});

Deno.test("settleVertexTies finds a linear leader's best and worst vertex", () => {
  const leader = (y) => [dot([3, -1, 2, -5, 1e-4], y)];
  for (const integers of [[], [0, 1, 2, 3, 4]]) {
    assertEquals(settle(cube(5), leader, { integers }).y, [0, 1, 0, 1, 0]);
    assertEquals(settle(cube(5), leader, { integers, pessimistic: true }).y, [1, 0, 1, 0, 1]);
  }
});

Deno.test("settleVertexTies solves random knapsacks of the leader's, fractional and whole", () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = new Random(seed);
    const size = 2 + random.below(5);
    const [gains, weights] = [0, 1].map(() =>
      Array.from({ length: size }, () => 1 + 9 * random.uniform())
    );
    const capacity = 3 * size * random.uniform();
    const leader = (y) => [-dot(gains, y), [dot(weights, y) - capacity]];
    let [room, greedy] = [capacity, 0];
    for (
      const j of [...gains.keys()].sort((a, b) => gains[b] / weights[b] - gains[a] / weights[a])
    ) {
      const share = Math.min(1, room / weights[j]);
      [room, greedy] = [room - share * weights[j], greedy + share * gains[j]];
    }
    const mixed = settle(cube(size), leader, { seed }).leader;
    assertEquals(mixed.violation, 0, `seed ${seed}`);
    assertAlmostEquals(mixed.value, -greedy, 1e-6, `seed ${seed}`);
    const whole = settle(cube(size), leader, { seed, integers: [...gains.keys()] });
    assertEquals(
      whole.leader.value,
      Math.min(...cube(size).map(leader).filter(([, [g]]) => g <= 0).map(([value]) => value)),
    );
    assert(whole.seen.flat().every(Number.isInteger));
  }
});

Deno.test("settleVertexTies meets a leader's equality inside the face", () => {
  const { y, leader } = settle(cube(3), ([a, b, c]) => [a + 2 * b - c, [c - 0.25], [a + b - 1.5]]);
  assertEquals(leader.violation, 0);
  [1, 0.5, 0.25].forEach((value, j) => assertAlmostEquals(y[j], value, 1e-5));
});

Deno.test("settleVertexTies comes as near as it can to rows that no response meets", () => {
  assertAlmostEquals(
    settle(cube(4), (y) => [y[0], [5 - dot(y, [1, 1, 1, 1])]]).leader.violation,
    1,
    1e-6,
  );
});

Deno.test("settleVertexTies finds a curved leader's optimum inside the face, and asks nowhere else", () => {
  const simplex = [[10, 0, 0, 7], [0, 10, 0, 7], [0, 0, 10, 7]];
  const distance = ([a, b, c]) => (a - 2) ** 2 + 3 * (b - 3) ** 2 + (c - 5) ** 2;
  const { y, seen } = settle(simplex, (y) => [distance(y)]);
  assertAlmostEquals(distance(y), 0, 1e-7);
  for (const [a, b, c, d] of seen) {
    assert(Math.abs(a + b + c - 10) < 1e-8 && Math.min(a, b, c) >= 0 && d === 7);
  }
  assertAlmostEquals(
    settle(simplex, (y) => [-distance(y)], { pessimistic: true }).leader.value,
    0,
    1e-7,
  );
  assertEquals(settle(simplex, (y) => [distance(y)], { pessimistic: true }).y, simplex[1]);
  assertAlmostEquals(settle(cube(1), ([a]) => [(a - 0.5) ** 2]).y[0], 0.5, 1e-5);
});

Deno.test("settleVertexTies keeps to a curved constraint", () => {
  const { leader } = settle(cube(2), ([a, b]) => [-a - b, [a ** 2 + b ** 2 - 1]]);
  assertEquals(leader.violation, 0);
  assertAlmostEquals(leader.value, -Math.SQRT2, 1e-5);
});

Deno.test("settleVertexTies shows a pessimist the one response that breaks a constraint", () => {
  const leader = (y) => [-dot(y, [1, 1, 1, 1, 1, 1]), [dot(y, [1, -1, 1, -1, 1, 1]) - 3.5]];
  assertEquals(settle(cube(6), leader, { pessimistic: true }).y, [1, 0, 1, 0, 1, 1]);
});

Deno.test("settleVertexTies mixes only responses with the same whole numbers", () => {
  const vertices = [[0, 0], [0, 1], [1, 2], [1, 4]];
  const { y, seen } = settle(vertices, ([, b]) => [-b, [b - 3]], { integers: [0] });
  assertAlmostEquals(y[1], 3, 1e-6);
  assert(seen.every(([a, b]) => a === 0 ? b <= 1 : a === 1 && b >= 2));
});

const grid = (size) =>
  Array.from({ length: size ** 2 }, (_, k) => [k % size, Math.floor(k / size)]);

Deno.test("settleVertexTies finds whole numbers between their ends, where a leader's rows need them", () => {
  const leader = ([a, b]) => [-a - 2 * b, [3 * a + 7 * b - 100.5, b - a, a - 12]];
  const { y, used } = settle(grid(30), leader, { integers: [0, 1] });
  assertEquals(y, [12, 9]);
  assert(used.follower <= 10, `${used.follower} solves`);
});

Deno.test("settleVertexTies finds a curved leader's best whole numbers", () => {
  const integers = [0, 1];
  assertEquals(settle([[0, 0], [1, 0], [2, 0]], ([a]) => [(a - 1) ** 2], { integers }).y, [1, 0]);
  for (const size of [8, 40]) {
    for (let seed = 0; seed < 10; seed++) {
      const random = new Random(seed);
      const aim = [random.below(size), random.below(size)];
      const leader = ([a, b]) => [(a - aim[0]) ** 2 + 2 * (b - aim[1]) ** 2];
      assertEquals(settle(grid(size), leader, { integers, seed }).y, aim);
    }
  }
});

Deno.test("settleVertexTies takes no mixture that the follower's objective shows to be worse", () => {
  const follower = ([a]) => (a ** 2 - 1) ** 2;
  assertEquals(settle([[-1], [1]], ([a]) => [(a - 0.1) ** 2], { follower }).y, [1]);
});

Deno.test("settleVertexTies gives a failure of the leader to the pessimist alone", () => {
  const leader = ([a]) => [a === 0 ? NaN : (a - 0.4) ** 2];
  assertAlmostEquals(settle(cube(1), leader).y[0], 0.4, 1e-4);
  assertEquals(settle(cube(1), leader, { pessimistic: true }).leader, FAILED);
});
