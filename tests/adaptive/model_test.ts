import { LeaderView } from "../../lib/adaptive/leader/view.ts";
import { Branch } from "../../lib/adaptive/model/branch.ts";
import { CurvatureShelf, LeaderCurvature } from "../../lib/adaptive/model/curvature.ts";
import { measureJointModel, responseRows } from "../../lib/adaptive/model/joint_model.ts";
import { Kinks } from "../../lib/adaptive/model/kinks.ts";
import { Merit } from "../../lib/adaptive/model/merit.ts";
import { closestRivals, regretRows, withRegret } from "../../lib/adaptive/model/rivals.ts";
import { modelSearch } from "../../lib/adaptive/model/search.ts";
import { correctedStep, modelStep } from "../../lib/adaptive/model/step.ts";
import { assert, assertEquals, assertNotEquals, assertStrictEquals } from "../deps.ts";
import { applied, assertClose, identity } from "../numerics/support.ts";
import { sampleOf } from "../search/support.ts";
import { copies, cube, problemOf, responseOf, rigOf, wells } from "./support.ts";

function modelsOf(leader, follower) {
  const rig = rigOf(problemOf(leader, follower));
  const modelAt = (x, y) => rig.run(measureJointModel(rig.context, rig.pairAt(x, y).outcome));
  const requestAt = (x, y, more) => ({
    model: modelAt(x, y),
    hessian: identity(x.length + y.length).map((row) => row.map((entry) => 2 * entry)),
    radius: 1,
    looseness: 0,
    cuts: [],
    ...more,
  });
  const stepAt = (...place) => modelStep(requestAt(...place));
  return { ...rig, modelAt, requestAt, stepAt, view: new LeaderView(rig.context, () => {}) };
}

Deno.test("measureJointModel has the slopes of both levels, and the bends that involve y", () => {
  const model = modelsOf(([x], [a, b]) => 3 * x - 2 * a + a * b, {
    bounds: cube(2),
    objective: ([x], [a, b]) => a * a + 2 * b * b + a * b - 3 * x * a,
    constraints: ([x], [, b]) => [x * b - 1],
  }).modelAt([0.5], [0.4, 0.2]);
  assertEquals(model.split, 1);
  assertClose(model.leader.jacobian, [[3, -1.8, 0.4]], 1e-6);
  assertClose(model.follower.jacobian, [[-1.2, -0.5, 1.2], [0.2, 0, 0.5]], 1e-6);
  assertClose(responseRows(model), [[-3, 2, 1], [0, 1, 4]], 1e-4);
  assertClose(responseRows(model, [5]), [[-3, 2, 1], [5, 1, 4]], 1e-4);
});

Deno.test("measureJointModel has no column for a whole number", () => {
  const leader = { bounds: cube(2), integers: [0], objective: ([n, x], [y]) => n + 2 * x + 3 * y };
  assertClose(modelsOf(leader, copies).modelAt([1, 0.5], [1]).leader.jacobian, [2, 3], 1e-6);
});

Deno.test("measureJointModel gives nothing where all around fails", () => {
  assertEquals(modelsOf(([x]) => x === 0.5 ? 0 : NaN, copies).modelAt([0.5], [0.5]), undefined);
});

Deno.test("responseRows takes the rounding of a linear follower for no bend", () => {
  const model = modelsOf(copies, ([x], [y]) => 7.1 + 0.3 * x - 1.7 * y).modelAt([0.37], [0.61]);
  assertEquals(responseRows(model), [[0, 0]]);
});

const towards = (p, q) => ([x], [y]) => (x - p) ** 2 + (y - q) ** 2;

Deno.test("modelStep goes to the bilevel optimum of a quadratic problem, and predicts y", () => {
  // Along y = x / 2 the value (x - 1)² + x² / 4 falls from 0.65 at 0.2 to 0.2 at 0.8.
  const step = modelsOf(towards(1, 0), ([x], [y]) => (y - x / 2) ** 2).stepAt([0.2], [0.1]);
  assertEquals(step.goal, "value");
  assertClose([step.direction, step.gain, step.miss], [0.6, 0.3, 0.45, 0], 1e-4);
});

Deno.test("modelStep keeps within its radius", () => {
  const step = modelsOf(towards(1, 1), copies).stepAt([0.2], [0.2], { radius: 0.1 });
  assertClose(step.direction, [0.1, 0.1], 1e-4);
});

Deno.test("modelStep passes a kink of the response, where a constraint takes hold of y", () => {
  const follower = { objective: copies, constraints: (_, [y]) => [y - 0.5] };
  assertClose(modelsOf(towards(0.9, 1), follower).stepAt([0.2], [0.2]).direction, [0.7, 0.3], 1e-4);
});

Deno.test("modelStep ends where the follower's feasible set shrinks to a point", () => {
  const follower = { objective: (_, [y]) => y, constraints: ([x], [y]) => [x - y, y + x - 1.2] };
  assertClose(modelsOf(towards(1, 1), follower).stepAt([0.2], [0.2]).direction, [0.4, 0.4], 1e-4);
});

Deno.test("modelStep moves y along a face of equally good responses", () => {
  const leader = ([x], [a, b]) => (x - 0.5) ** 2 + (a - 0.9) ** 2 + (b - 0.1) ** 2;
  const follower = {
    bounds: cube(2),
    objective: (_, [a, b]) => -a - b,
    constraints: (_, [a, b]) => [a + b - 0.8],
  };
  assertClose(modelsOf(leader, follower).stepAt([0.5], [0.4, 0.4]).direction, [0, 0.4, -0.4], 1e-4);
});

Deno.test("modelStep prices a constraint of the leader's on y", () => {
  const leader = { objective: towards(1, 1), constraints: (_, [y]) => [y - 0.5] };
  const { direction, prices } = modelsOf(leader, copies).stepAt([0.2], [0.2]);
  assertClose([direction, prices.leader], [0.3, 0.3, 2], 1e-4);
});

Deno.test("modelStep lessens a violation that is beyond its reach, of either level", () => {
  const constraints = ([x]) => [0.9 - x];
  const steps = [
    modelsOf({ objective: towards(0, 0), constraints }, copies),
    modelsOf(towards(0, 0), { objective: copies, constraints }),
  ].map(({ stepAt }) => stepAt([0.2], [0.2], { radius: 0.1 }));
  assertEquals(steps.map(({ goal }) => goal), ["leader", "follower"]);
  for (const { direction, miss } of steps) assertClose([direction[0], miss], [0.1, 0.6], 1e-4);
});

Deno.test("modelStep stops at a cut, and names it", () => {
  const cut = { normal: [10, 0], limit: 1 };
  const step = modelsOf(towards(1, 1), copies).stepAt([0.2], [0.2], { cuts: [cut] });
  assertClose(step.direction, [0.1, 0.1], 1e-4);
  assertEquals(step.kinks, [cut]);
});

Deno.test("correctedStep takes back what a curved constraint was missed by", () => {
  const leader = { objective: towards(1, 1), constraints: ([x]) => [x * x - 0.36] };
  const { requestAt, pairAt } = modelsOf(leader, copies);
  const request = requestAt([0.5], [0.5]);
  const step = modelStep(request);
  assertClose(step.direction[0], 0.11, 1e-5);
  const corrected = correctedStep(request, step, { pair: pairAt([0.61], [0.61]), rivals: [] });
  assertClose(corrected.direction[0], 0.11 - 0.11 ** 2, 1e-5);
});

const pairOf = (value, ...constraints) => sampleOf([], value, constraints);
const valueStep = (gain, leader = []) => ({
  goal: "value",
  gain,
  miss: 0,
  prices: { leader, follower: [] },
});

Deno.test("Merit measures a trial by the share of the promise that it keeps", () => {
  const { fall, ratio } = new Merit().judge(pairOf(5), valueStep(2), 0);
  assertEquals([fall, ...[4, 6, NaN].map((value) => ratio(pairOf(value)))], [2, 0.5, -0.5, -1]);
  assertEquals(new Merit().judge(pairOf(5), valueStep(0), 0).ratio(pairOf(4)), -1);
});

Deno.test("Merit charges more for a violation than its price would gain", () => {
  assert(new Merit().judge(pairOf(5), valueStep(2, [-30]), 0).ratio(pairOf(5 - 3, 0.1)) < 0);
});

Deno.test("Merit welcomes a step that pays in value for feasibility", () => {
  const { fall, ratio } = new Merit().judge(pairOf(5, 0.1), valueStep(-4), 0);
  assert(fall > 0);
  assertClose(ratio(pairOf(9, 0)), 1);
});

Deno.test("Merit judges a restoring step by the violation that it is for", () => {
  const ratioFor = (goal) =>
    new Merit().judge(pairOf(0, 8, 4), { goal, miss: 0 }, 0).ratio(pairOf(99, 6, 1));
  assertEquals([ratioFor("leader"), ratioFor("follower")], [0.25, 0.75]);
});

/** Kinks that were asked about a step of 0.008 in x, from 0.002 before x = 0.5. */
function kinksOf(objective) {
  const { context, modelAt, run } = modelsOf(([x]) => objective(x - 0.5), copies);
  const [kinks, here] = [new Kinks(context), modelAt([0.498], [0.5]).leader];
  const explains = run(kinks.explain(here, [0.008, 0], -0.008 * here.jacobian[0][0]));
  return { kinks, here, explains };
}

Deno.test("Kinks explains a failed step by a plane that meets the old one on the kink", () => {
  const { kinks, here, explains } = kinksOf((d) => Math.max(-d, d / 2));
  assert(explains && kinks.areKnown);
  const [{ normal, limit }] = kinks.cuts(here, false);
  assertClose([normal, limit / normal[0]], [1.5, 0, 0.002], 1e-6);
  assert(kinks.cuts(here, true)[0].limit > limit);
});

Deno.test("Kinks does not mistake a parabola or a jump for a kink", () => {
  for (const objective of [(d) => 500 * d * d, (d) => d > 0 ? 1 - d : -d]) {
    const { kinks, explains } = kinksOf(objective);
    assertEquals([explains, kinks.areKnown], [false, false]);
  }
});

const UNPRICED = { prices: { leader: [], follower: [], stationarity: [0] } };

/** What is learnt of 3x² + y² + xy on the step from (0.2, 0.2) to (0.3, 0.3). */
function learnt() {
  const { modelAt } = modelsOf(([x], [y]) => 3 * x * x + y * y + x * y, copies);
  const [curvature, next] = [new LeaderCurvature(1), modelAt([0.3], [0.3])];
  const first = modelAt([0.2], [0.2]);
  curvature.at(first, 0.3, false);
  curvature.stepped(first, UNPRICED);
  const bendOf = (memory) => applied(memory.at(next, 0.3, false), [1, 1]);
  return { curvature, modelAt, bendOf, bend: bendOf(curvature) };
}

Deno.test("LeaderCurvature agrees with the change of slope along a step, until it forgets", () => {
  const { curvature, bendOf, bend } = learnt();
  assertClose(bend, [7, 3], 1e-4);
  assertEquals(bendOf(curvature.forget()), bendOf(new LeaderCurvature(1)));
});

Deno.test("CurvatureShelf lends a copy to a search that starts close by, and to no other", () => {
  const { curvature, modelAt, bendOf, bend } = learnt();
  const shelf = new CurvatureShelf(1);
  shelf.keep([0.3], curvature);
  const borrowed = shelf.near([0.3]);
  borrowed.stepped(modelAt([0.1], [0.5]), UNPRICED);
  assertNotEquals(bendOf(borrowed), bend);
  assertEquals(bendOf(shelf.near([0.301])), bend);
  assertEquals(bendOf(shelf.near([0.6])), bendOf(new LeaderCurvature(1)));
});

Deno.test("closestRivals ranks the distinct feasible minima, and keeps their names", () => {
  const end = (u, ...scores) => ({ sample: sampleOf([u], ...scores) });
  const known = { name: Symbol(), minimum: end(0.5, 3) };
  const others = [end(0.101, 1), end(0.501, 2), end(0.7, 0, [1]), end(0.9, 2)];
  const rivals = closestRivals(modelsOf(copies, copies).view.ties, end(0.1, 1), [known], others);
  assertEquals(rivals.map(({ minimum }) => minimum), [others[3], known.minimum]);
  assertStrictEquals(rivals[1], known);
});

Deno.test("regretRows ends a step where the rival takes over, and withRegret counts the rest", () => {
  const { context, run, modelAt, pairAt, replyAt } = modelsOf(copies, wells);
  const positionAt = (x) => ({
    pair: pairAt([x], [0.2]),
    rivals: [{ name: Symbol(), minimum: { sample: replyAt([x], [0.8]) } }],
  });
  const [{ normal, limit }] = run(regretRows(context, modelAt([0.3], [0.2]), positionAt(0.3)))
    .values();
  assertClose([normal, limit], [0.36, 0, 0.36 * 0.2], 1e-7);
  const { pair } = withRegret(positionAt(0.75));
  assertClose(pair.violation, 0.09);
  assert(!pair.feasible);
});

Deno.test("Branch follows its minimum past a switch, but keeps only true pairs as the best", () => {
  const { view, run, pairAt } = modelsOf(([x], [y]) => 5 * y - x, wells);
  const start = pairAt([0.3], [0.2]);
  const branch = new Branch(view, start);
  assert(run(branch.meet({ pair: pairAt([0.9], [0.8]) })));
  const { pair } = run(branch.attempt({ direction: [0.45, 0], gain: 0.45 }, () => false));
  assertClose([pair.u, responseOf(pair), pair.violation], [0.75, 0.2, 0.09], 1e-6);
  assertStrictEquals(branch.best, start);
});

Deno.test("Branch tells a jump of the response from an error of the prediction", () => {
  const { view, pairAt } = modelsOf(copies, wells);
  const [branch, step] = [new Branch(view, pairAt([0.3], [0.2])), { direction: [0.1, 0.05] }];
  const [near, far] = [0.22, 0.8].map((y) => ({ pair: pairAt([0.4], [y]) }));
  assertClose([branch.slip(step, near), branch.slip(step, far)], [0.03, 0.55]);
  assertEquals([branch.hasJumped(step, near), branch.hasJumped(step, far)], [false, true]);
});

const SEARCHES = [
  ["a curved response", towards(0, 1), ([x], [y]) => (y - x * x) ** 2, [Math.SQRT1_2, 0.5]],
  [
    "a kink of the leader",
    ([x], [y]) => Math.abs(y - 0.25) - x / 5,
    ([x], [y]) => (y - x * x) ** 2,
    [0.5, 0.25],
  ],
  [
    "an equality of the leader",
    { objective: towards(0, 0), equalities: ([x], [y]) => [x * y - 0.216] },
    ([x], [y]) => (y - x * x) ** 2,
    [0.6, 0.36],
  ],
];

for (const [name, leader, follower, optimum] of SEARCHES) {
  Deno.test(`modelSearch finds the optimum with ${name}`, () => {
    const { view, run, pairAt, budget } = modelsOf(leader, follower);
    const region = { radius: 0.3, least: 1e-7, misses: 60 };
    const { sample, stalled } = run(modelSearch(view, pairAt([0.9], [0.81]), region));
    assertClose([sample.u, responseOf(sample)], optimum, 1e-4);
    assert(!stalled && budget.used.leader < 150, `${budget.used.leader} evaluations`);
  });
}
