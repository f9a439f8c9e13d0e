import { descend } from "../../lib/adaptive/leader/descent.ts";
import { explore } from "../../lib/adaptive/leader/exploration.ts";
import { finish } from "../../lib/adaptive/leader/finish.ts";
import { indifferentPairs } from "../../lib/adaptive/leader/indifference.ts";
import {
  failedPair,
  isBetterAnswer,
  optimistic,
  pessimistic,
} from "../../lib/adaptive/leader/pair.ts";
import { tilt } from "../../lib/adaptive/leader/tilt.ts";
import { LeaderView } from "../../lib/adaptive/leader/view.ts";
import { ranked } from "../../lib/search/landscape.ts";
import { assert, assertEquals, assertStrictEquals } from "../deps.ts";
import { assertClose } from "../numerics/support.ts";
import { rippled, sampleOf } from "../search/support.ts";
import { copies, cube, problemOf, responseOf, rigOf, SEEDS, wells } from "./support.ts";

function viewOf(leader, follower, { attitude, seed } = {}) {
  const rig = rigOf(problemOf(leader, follower, attitude), { seed });
  const offered = [];
  return { ...rig, offered, view: new LeaderView(rig.context, (pair) => offered.push(pair)) };
}

/** Every y with y₀ + y₁ = x is a best response. */
const VALLEY = { bounds: cube(2), objective: ([x], [a, b]) => (a + b - x) ** 2 };

const constrained = () =>
  viewOf(
    { objective: ([x], [y]) => y > 0.95 ? NaN : x + y, constraints: ([x]) => [x - 0.5] },
    { objective: copies, constraints: (_, [y]) => [y - 0.5] },
  );

Deno.test("scorePairs makes the follower's violation the leader's last constraint", () => {
  const { pairAt } = constrained();
  const numbersOf = (
    { value, constraints, violation, feasible },
  ) => [value, constraints, violation, feasible];
  assertEquals(numbersOf(pairAt([0.25], [0.25])), [0.5, [-0.25, 0], 0, true]);
  assertEquals(numbersOf(pairAt([0.25], [0.75])), [1, [-0.25, 0.25], 0.25, false]);
  assertEquals(pairAt([0.25], [1]), failedPair([0.25]));
});

Deno.test("isBetterAnswer prefers any y that the follower can choose", () => {
  const { pairAt } = constrained();
  const order = [[0, 0], [0.2, 0.2], [1, 0.5], [0, 0.51], [0, 1]].map(([x, y]) => pairAt([x], [y]));
  order.forEach((a, i) => order.forEach((b, j) => assertEquals(isBetterAnswer(a, b), i < j)));
  assert(isBetterAnswer(order[3], undefined) && !isBetterAnswer(order[0], order[1], 0.5));
});

Deno.test("optimistic takes the best feasible pair, if it beats the first by the margin", () => {
  const pairs = [sampleOf([], 3), sampleOf([], 0, [1]), sampleOf([], 2)];
  assertEquals([optimistic(pairs, 0.5), optimistic(pairs, 1.5)], [pairs[2], pairs[0]]);
});

Deno.test("pessimistic takes the worst of each number, and fails if any pair does", () => {
  const pairs = [sampleOf([0], 5, [-1, -4], [0]), sampleOf([0], 2, [-3, 1], [-2])];
  assertEquals(pessimistic(pairs), sampleOf([0], 5, [-1, 1], [-2]));
  assertEquals(pessimistic([...pairs, failedPair([0])]), failedPair([0]));
});

Deno.test("tilt slides along a valley to either end, or to a constraint of the leader's", () => {
  const leader = { objective: (_, [a]) => a, constraints: (_, [, b]) => [b - 0.5] };
  const { view, run, replyAt } = viewOf(leader, VALLEY);
  const endOf = (sign, constrained) => {
    const aim = { measure: ({ value }) => sign * value, constrained };
    return run(tilt(view.follower.search, [0.8], replyAt([0.8], [0.4, 0.4]), aim)).sample.y;
  };
  assertClose(
    [endOf(1, false), endOf(-1, false), endOf(1, true)],
    [0, 0.8, 0.8, 0, 0.3, 0.5],
    1e-5,
  );
});

Deno.test("tilt leaves a lone minimum where it is", () => {
  const { view, run, replyAt } = viewOf((_, [y]) => y, copies);
  const aim = { measure: ({ value }) => value, constrained: false };
  assertClose(
    run(tilt(view.follower.search, [0.4], replyAt([0.4], [0.4]), aim)).sample.y,
    0.4,
    1e-7,
  );
});

Deno.test("Choice learns whether ties matter, and whether they fill a face", () => {
  const learnt = (leader, follower, ys) => {
    const { view: { choice }, run, pairAt } = viewOf(leader, follower);
    const chosen = run(choice.among(ys.map((y) => pairAt([0.5], y)), false));
    return [responseOf(chosen), choice.hasTies, choice.hasFaces];
  };
  const wantsMore = (_, [y]) => -y;
  assertEquals(learnt(() => 1, wells, [[0.2], [0.8]]), [[0.2], false, false]);
  assertEquals(learnt(wantsMore, wells, [[0.2], [0.8]]), [[0.8], true, false]);
  assertEquals(learnt(wantsMore, VALLEY, [[0, 0.5], [0.5, 0]]), [[0.5, 0], true, true]);
});

Deno.test("Choice finds a pessimist the worst end of a face", () => {
  const { view, run, pairAt } = viewOf((_, [a]) => a, VALLEY, { attitude: "pessimistic" });
  const worst = run(view.choice.among([pairAt([0.8], [0.4, 0.4])], false));
  assertClose(responseOf(worst), [0.8, 0], 1e-5);
});

Deno.test("Choice finds a pessimist the worst value and the worst miss at different ends", () => {
  const leader = { objective: (_, [a]) => a, constraints: (_, [, b]) => [b - 0.5] };
  const { view, run, pairAt } = viewOf(leader, VALLEY, { attitude: "pessimistic" });
  const { value, violation, feasible } = run(view.choice.among([pairAt([0.8], [0.4, 0.4])], false));
  assertClose([value, violation], [0.8, 0.3], 1e-5);
  assert(!feasible);
});

Deno.test("LeaderView offers only finely solved pairs as answers", () => {
  const { view, run, offered } = viewOf((_, [y]) => y, copies);
  run(view.coarse.evaluate([[0.2]]));
  const [fine] = run(view.fine.evaluate([[0.7]]));
  assertClose(fine.value, 0.7, 1e-7);
  assertEquals([offered, view.archive.length], [[fine], 2]);
});

Deno.test("LeaderView solves a whole x once, until it forgets", () => {
  const { view, run } = viewOf({ objective: copies, integers: [0] }, copies);
  const solved = () => run(view.fine.evaluate([[1]]))[0];
  const first = solved();
  assertStrictEquals(solved(), first);
  view.forget();
  assert(view.archive.length === 0 && solved() !== first);
});

Deno.test("indifferentPairs finds the one x at which a linear follower takes any y", () => {
  const { view, run } = viewOf(copies, ([x], [y]) => (Math.exp(x) - 1.5) * y);
  run(view.fine.evaluate([[0.3], [0.6]]));
  assertClose(run(indifferentPairs(view, 3)).map(({ u }) => u), [Math.log(1.5)], 1e-10);
});

Deno.test("indifferentPairs spends nothing on a response that moves smoothly", () => {
  const { view, run, budget } = viewOf(copies, copies);
  run(view.fine.evaluate([[0.1], [0.5], [0.9]]));
  const before = { ...budget.used };
  assertEquals([run(indifferentPairs(view, 3)), budget.used], [[], before]);
});

Deno.test("descend moves whole and real variables together", () => {
  const { view, run } = viewOf({
    bounds: [[0, 1], [0, 20]],
    integers: [1],
    objective: ([, n], [y]) => (n - 13.2) ** 2 + (y - n / 20) ** 2,
  }, copies);
  const { sample } = run(descend(view, run(view.fine.evaluate([[0.1, 0.1]]))[0]));
  assertClose(sample.outcome.x, [0.65, 13], 1e-3);
});

Deno.test("finish reaches the edge of a jump, which no derivative shows", () => {
  for (const seed of SEEDS) {
    const { view, run } = viewOf((_, [y]) => y > 0.6 ? 1 : -y, copies, { seed });
    const [sample] = run(view.fine.evaluate([[0.3]]));
    assertClose(run(finish(view, { sample }, false)).value, -0.6, 1e-5);
  }
});

Deno.test("explore finds the best of many basins", () => {
  for (const seed of SEEDS) {
    const { view, run } = viewOf((_, y) => rippled([0.63])(y), copies, { seed });
    assertClose(ranked(run(explore(view, [])))[0].sample.u, [0.63], 1e-3);
  }
});
