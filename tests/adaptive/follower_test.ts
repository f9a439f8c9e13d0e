import { FINE, followerAt } from "../../lib/adaptive/follower/reply.ts";
import { Scout } from "../../lib/adaptive/follower/scout.ts";
import { FollowerSearch } from "../../lib/adaptive/follower/search.ts";
import { FollowerSolver } from "../../lib/adaptive/follower/solver.ts";
import { Care } from "../../lib/adaptive/follower/traits.ts";
import { assert, assertEquals } from "../deps.ts";
import { assertClose, listOf } from "../numerics/support.ts";
import { corner, sampleOf } from "../search/support.ts";
import { cube, placesOf, problemOf, rigOf, SEEDS, wells } from "./support.ts";

function followerOf(follower = () => 0, { attitude, ...options } = {}) {
  const rig = rigOf(problemOf(() => 0, follower, attitude), options);
  const solver = new FollowerSolver(rig.context);
  return { ...rig, solver, traits: solver.search.traits, ties: solver.search.ties };
}

const end = (u, value, more, constraints) => ({
  sample: sampleOf([u], value, constraints),
  ...more,
});
const flat = (bounds, integers) => ({ bounds, integers, objective: () => 0 });

Deno.test("followerAt maps the unit box to y, and shows each reply to its observer", () => {
  const { context, run } = followerOf({ bounds: [[10, 20]], objective: ([x], [y]) => x * y });
  const seen = [];
  const replies = run(
    followerAt(context, [0.5], (reply) => seen.push(reply)).evaluate([[0.2], [1]]),
  );
  assertEquals(replies.map(({ y, value }) => [y, value]), [[[12], 6], [[20], 10]]);
  assertEquals(seen, replies);
});

Deno.test("followerAt scores each point of a lattice once", () => {
  const { context, run, budget } = followerOf({ ...flat([[0, 4]], [0]), objective: (_, [y]) => y });
  const { evaluate } = followerAt(context, [0]);
  const replies = [...run(evaluate([[0.25], [1], [0.25]])), ...run(evaluate([[1], [0]]))];
  assertEquals([replies.map(({ value }) => value), budget.used.follower], [[1, 4, 1, 4, 0], 3]);
});

Deno.test("Ties.among keeps the earlier of each distinct best minimum", () => {
  const minima = [end(0.1, 1), end(0.5, 1 + 1e-6), end(0.101, 1 - 1e-14), end(0.9, 1)];
  assertEquals(followerOf().ties.among(minima), [minima[0], minima[3]]);
});

Deno.test("Ties.among gives the least violating minimum alone, and no failure", () => {
  const { ties } = followerOf();
  const infeasible = [end(0.1, 0, {}, [2]), end(0.5, 9, {}, [1]), end(0.9, 9, {}, [1])];
  assertEquals(ties.among(infeasible), [infeasible[1]]);
  assertEquals([ties.among([end(0.1, NaN)]), ties.among([])], [[], []]);
});

Deno.test("Ties.holds is as tight as the values are exact", () => {
  const [best, close] = [end(0.1, 0), end(0.9, 1e-10)];
  const { ties } = followerOf();
  assert(!ties.holds(best, close));
  assert(ties.holds(best, { ...close, stalled: true }));
  assert(ties.holds(best, { ...close, curvature: { multipliers: [1] } }));
  assert(followerOf(() => 0, { attitude: "pessimistic" }).ties.holds(best, close));
  assert(!ties.holds(best, end(0.9, 1e-6, { stalled: true }), true));
});

Deno.test("Ties.overturns needs a real gain, elsewhere, by a feasible reply", () => {
  const { ties } = followerOf();
  const replies = [end(0.9, 0.9), end(0.9, 1 - 1e-12), end(0.5001, 0.9), end(0.9, 0, {}, [1])];
  assertEquals(
    replies.map(({ sample }) => ties.overturns(sample, sampleOf([0.5], 1))),
    [true, false, false, false],
  );
});

Deno.test("Ties.areApart tells neighbouring whole numbers apart, however close", () => {
  const [a, b] = [sampleOf([0.5], 0), sampleOf([0.501], 0)];
  assert(!followerOf(flat([[0, 1000]])).ties.areApart(a, b));
  assert(followerOf(flat([[0, 1000]], [0])).ties.areApart(a, b));
});

Deno.test("Ties.level offers the feasible points that are far from every minimum", () => {
  const points = [sampleOf([0.501], 0), sampleOf([0.9], 0), sampleOf([0.1], 0, [1])];
  const level = followerOf().ties.level(points, [end(0.5, 0)]);
  assertEquals(level.map(({ sample, isLevel }) => [sample.u, isLevel]), [[[0.9], true]]);
});

Deno.test("Traits starts with more care for a pessimist and for whole numbers", () => {
  const careOf = (...given) => followerOf(...given).traits.care;
  assertEquals(careOf(flat(cube(2))), Care.LOCAL);
  assertEquals(careOf(flat(cube(2), [0])), Care.RIVAL);
  assertEquals(careOf(flat(cube(2), [0, 1])), Care.SURVEY);
  assertEquals(careOf(flat(cube(2)), { attitude: "pessimistic" }), Care.SURVEY);
});

Deno.test("Traits raises the care with upsets, more slowly in many dimensions", () => {
  const caresOf = (size) => {
    const { traits } = followerOf(flat(cube(size)));
    return listOf(4, () => {
      traits.noteUpset({ u: listOf(size, () => 0.5) });
      return traits.care;
    });
  };
  assertEquals([caresOf(1), caresOf(8)], [[1, 2, 3, 3], [0, 1, 1, 2]]);
});

Deno.test("Traits makes audits larger after upsets, until kinks take the blame", () => {
  const { traits } = followerOf(() => 0, { effort: 2 });
  assertEquals(traits.auditEffort, 2);
  for (let i = 0; i < 3; i++) traits.noteUpset({ u: [0.5] });
  assert(traits.auditEffort > 2);
  traits.blameKinks();
  traits.noteUpset({ u: [0.5] });
  assertEquals([traits.care, traits.auditEffort], [Care.LOCAL, 2]);
});

Deno.test("Traits takes a worse minimum for a trap, but not a tie or a near stall", () => {
  const after = (other) => {
    const { traits } = followerOf();
    traits.noteMinima([end(0.2, 0), other]);
    return [traits.hasTraps, traits.care];
  };
  assertEquals(after(end(0.8, 1e-4)), [true, Care.RIVAL]);
  assertEquals(after(end(0.8, 0)), [false, Care.LOCAL]);
  assertEquals(after(end(0.8, 1e-4, { stalled: true })), [false, Care.LOCAL]);
});

Deno.test("Traits remembers one place in each basin, the latest first", () => {
  const { traits } = followerOf();
  for (const u of [0.2, 0.8, 0.5, 0.22]) traits.remember([u]);
  assertEquals(traits.basins, [[0.22], [0.5], [0.8]]);
});

Deno.test("FollowerSearch.relax learns of a kink when in doubt, and ends in the corner", () => {
  for (const seed of SEEDS) {
    const follower = { bounds: cube(2), objective: (_, y) => corner([0.3, 0.6])(y) };
    const { context, run, replyAt, traits, solver: { search } } = followerOf(follower, { seed });
    const start = replyAt([0], [0.9, 0.1]);
    const { sample } = run(
      search.relax(followerAt(context, [0]), start, { tolerance: FINE }, true),
    );
    assertClose(sample.y, [0.3, 0.6], 1e-5);
    assert(traits.isRough);
  }
});

/** The places that `look` finds at x = 1 from the minimum that `start` descends to. */
function scouted(follower, start, seed, look) {
  const { context, run, replyAt } = followerOf(follower, { seed });
  const [search, landscape] = [new FollowerSearch(context), followerAt(context, [1])];
  const own = run(search.descend(landscape, replyAt([1], [start]), { tolerance: FINE }));
  return placesOf(run(look(new Scout(search), landscape, own)));
}

Deno.test("Scout.rivals finds a better basin with care, and reports no worse one", () => {
  const look = (scout, landscape, own) => {
    scout.search.traits.care = Care.RIVAL;
    return scout.rivals(landscape, [own], FINE);
  };
  for (const seed of SEEDS) {
    assertClose(scouted(wells, 0.2, seed, look)[0], [0.8], 1e-6);
    assertEquals(scouted(wells, 0.8, seed, look), []);
  }
});

Deno.test("Scout.rivals costs nothing in a fine solve of a follower that has shown one basin", () => {
  const { context, run, replyAt, budget, solver } = followerOf(wells);
  const known = [{ sample: replyAt([1], [0.2]) }];
  assertEquals(run(new Scout(solver.search).rivals(followerAt(context, [1]), known, FINE)), []);
  assertEquals(budget.used.follower, 1);
});

Deno.test("Scout crosses a gap in the feasible set, once the follower has shown traps", () => {
  // The follower wants 0.6, and may not lie between 0.3 and 0.7.
  const follower = {
    objective: (_, [y]) => (y - 0.6) ** 2,
    constraints: (_, [y]) => [0.04 - (y - 0.5) ** 2],
  };
  const after = (hasTraps, look) =>
    scouted(follower, 0.3, 1, (scout, landscape, own) => {
      assertClose(own.sample.y, [0.3], 1e-6);
      scout.search.traits.hasTraps = hasTraps;
      return look(scout, landscape, own);
    });
  const across = (scout, landscape, own) => scout.acrossGap(landscape, [own], FINE);
  assertClose(after(true, across), [0.7], 1e-6);
  assertClose(after(true, (scout, ...rest) => scout.aroundGap(...rest)), [0.7], 0.02);
  assertEquals(after(false, across), []);
});

Deno.test("FollowerSolver.solve meets a constraint and an equality, and prices them", () => {
  const { solver, run } = followerOf({
    bounds: cube(3),
    objective: (_, [a, b, c]) => (a - 1) ** 2 + b ** 2 + c ** 2,
    constraints: ([x], [a]) => [a - x],
    equalities: (_, [, b, c]) => [1 - b - c],
  });
  const minima = run(solver.solve([0.25], [], FINE));
  assertClose(placesOf(minima), [0.25, 0.5, 0.5], 1e-6);
  assertClose(minima[0].curvature.multipliers, [1.5, 1], 1e-3);
});

Deno.test("FollowerSolver.solve is cheaper from the response to a nearby x", () => {
  const objective = ([x], y) => y.reduce((sum, v, k) => sum + (k + 1) * (v - x) ** 2, 0);
  const { solver, run, budget } = followerOf({ bounds: cube(4), objective });
  const [{ sample: { u }, curvature }] = run(solver.solve([0.4], [], FINE));
  const cold = budget.used.follower;
  assertClose(
    placesOf(run(solver.solve([0.41], [{ u, curvature }], FINE))),
    listOf(4, () => 0.41),
    1e-6,
  );
  const warm = budget.used.follower - cold;
  assert(warm < 0.75 * cold, `${warm} evaluations against ${cold}`);
});

Deno.test("FollowerSolver.solve gives the least violation, or nothing if all fails", () => {
  const solved = (follower) => {
    const { solver, run } = followerOf(follower);
    return run(solver.solve([0], [], FINE));
  };
  const [{ sample }] = solved({ objective: (_, [y]) => y, constraints: (_, [y]) => [3 - y] });
  assertClose([sample.y, sample.violation], [1, 2], 1e-6);
  assertEquals([sample.feasible, solved(() => NaN)], [false, []]);
});

Deno.test("FollowerSolver.track and follow keep each hint in its own basin", () => {
  const { solver, run } = followerOf(wells);
  const hints = [{ u: [0.25] }, { u: [0.7] }];
  assertClose(placesOf(run(solver.track([1], hints))), [0.2, 0.8], 1e-6);
  const { tracks, best } = run(solver.follow([1], hints, { tolerance: FINE }));
  assertClose([placesOf(tracks), placesOf(best)], [0.2, 0.8, 0.8], 1e-6);
});

Deno.test("FollowerSolver.audit upholds a true response, overturns a trap, and lists ties", () => {
  for (const seed of SEEDS) {
    const audited = (x) => {
      const { solver, run, replyAt } = followerOf(wells, { seed });
      const incumbent = { sample: replyAt([x], [0.2]) };
      const best = run(solver.audit([x], incumbent));
      return { stays: best[0] === incumbent, places: placesOf(best) };
    };
    assertEquals(audited(0.499), { stays: true, places: [[0.2]] });
    assertClose(audited(0.501).places, [0.8], 1e-6);
    assertClose(audited(0.5).places, [0.2, 0.8], 1e-6);
  }
});
