import { Random } from "../../../lib/numerics/random.ts";
import { disguise, DISGUISE_KINDS } from "../../../problems/transformations/disguise.ts";
import { idleSides } from "../../../problems/transformations/disguise_bounds.ts";
import { getProblem, SUITES } from "../../../problems/mod.ts";
import { assert, assertEquals, assertThrows } from "../../deps.ts";
import { assertClose, assertConsistent, violation } from "../assertions.ts";
import { assertOptimal } from "../brute_force.ts";

const PROBLEMS = SUITES.all.filter((name) => !name.endsWith("-as-run")).map(getProblem);
const cost = (level, x, y) => (level.sense === "max" ? -1 : 1) * level.objective(x, y);

/** A point of the level's box that differs from `centre` in some places, at any of many scales. */
function sampleAround(centre, { bounds, integers = [] }, widths, random) {
  const scale = 10 ** (random.below(4) ? 3 * random.uniform() - 2 : 30 * random.uniform());
  return bounds.map(([low, high], i) => {
    const step = random.below(2) * scale * (widths[i] ?? 1) * random.normal();
    const value = centre[i] + (integers.includes(i) ? Math.round(step) : step);
    return Math.min(high, Math.max(low, value));
  });
}

const widthsOf = ({ bounds }) => bounds.map(([low, high]) => high - low);

for (const kind of DISGUISE_KINDS) {
  Deno.test(`disguise() as "${kind}" keeps every optimum feasible, and the follower's best`, () => {
    for (const [seed, original] of PROBLEMS.entries()) {
      const { problem, restore } = disguise(original, kind, { seed });
      const { name, follower, optimum: { x, y } } = problem;
      const restored = restore({ x, y });
      assertEquals([restored.x, restored.y], [original.optimum.x, original.optimum.y], name);
      assertEquals(restored.excess, 0, name);
      // Other units magnify the rounding of a row that is met exactly.
      if (kind !== "units") assertConsistent(problem);
      const random = new Random(name);
      const widths = widthsOf(kind === "units" ? follower : original.follower);
      const least = cost(follower, x, y);
      for (let k = 0; k < 150; k++) {
        const other = sampleAround(y, follower, widths, random);
        if (!(violation(follower, x, other) <= 0)) continue;
        assert(!(cost(follower, x, other) < least - 1e-9 * Math.abs(least)), `${name}: ${other}`);
      }
    }
  });
}

/** The problem without its idle bounds, in a box small enough for a grid. */
function withoutIdleBounds(problem) {
  const copy = getProblem(problem.name);
  for (const { level, index, end } of idleSides(problem)) {
    const [low, high] = problem[level].bounds[index];
    copy[level].bounds[index][end] += (end ? 1 : -1) * Math.ceil(high - low);
  }
  return copy;
}

Deno.test("idleSides() names only bounds without which brute force finds the same optimum", () => {
  // Three variables in a tripled box need the dense search.
  const most = Deno.env.has("BRUTE_FORCE_DENSITY") ? 3 : 2;
  const isSmall = ({ leader, follower }) => leader.bounds.length + follower.bounds.length <= most;
  const small = PROBLEMS.filter((problem) => isSmall(problem) && idleSides(problem).length > 0);
  assert(small.length > 15);
  for (const problem of small) assertOptimal(withoutIdleBounds(problem));
});

Deno.test("disguise() without bounds admits no feasible pair that linear rows kept out", () => {
  for (const original of [...SUITES.linear, ...SUITES.quadratic, "P3", "P9"].map(getProblem)) {
    const { problem: { name, leader, follower, optimum }, restore } = disguise(
      original,
      "unbounded",
    );
    const random = new Random(name);
    for (let k = 0; k < 300; k++) {
      const x = sampleAround(optimum.x, leader, widthsOf(original.leader), random);
      const y = sampleAround(optimum.y, follower, widthsOf(original.follower), random);
      if (violation(leader, x, y) + violation(follower, x, y) > 0) continue;
      const { problem } = restore({ x, y });
      assertEquals(problem.leader.bounds, original.leader.bounds, name);
      assertEquals(problem.follower.bounds, original.follower.bounds, name);
    }
  }
});

Deno.test("disguise() adds a row only for a bound that may matter", () => {
  const { follower } = disguise(getProblem("P2"), "unbounded").problem;
  assertEquals(follower.bounds, [[0, Infinity], [0, Infinity]]);
  assertEquals(follower.constraints([0, 0], [12, 3]), [2, -7]);
  const implied = disguise(getProblem("P12"), "unbounded").problem;
  assertEquals(
    [implied.leader.bounds, implied.follower.bounds].flat(2).filter(Number.isFinite),
    [],
  );
  assertEquals(implied.leader.constraints, undefined);
  assertEquals(implied.follower.constraints([0], [0]).length, 4);
});

Deno.test("disguise() widens boxes by 1e2 to 1e30", () => {
  const decades = Array.from({ length: 200 }, (_, seed) => {
    const [[low]] = disguise(getProblem("P1"), "widened", { seed }).problem.leader.bounds;
    return Math.round(Math.log10(-low / 15));
  });
  assertEquals([Math.min(...decades), Math.max(...decades)], [2, 30]);
});

Deno.test("disguise() with a big M keeps the optimum that brute force finds, in both forms", () => {
  const sizes = new Set();
  for (const name of ["P12", "INTEGER-1", "NONCONVEX-4"]) {
    for (const seed of [1, 2, 3]) {
      const { problem } = disguise(getProblem(name), "big-m", { seed });
      sizes.add(problem.follower.bounds.length);
      assertOptimal(problem);
    }
  }
  assertEquals(sizes, new Set([1, 2]));
});

Deno.test("disguise() makes an objective NaN outside its level's constraints, and only there", () => {
  const { leader, follower } = disguise(getProblem("P1"), "undefined").problem;
  assertEquals([leader.objective([5], [6]), follower.objective([5], [6])], [NaN, 169]);
  assertEquals([leader.objective([15], [10]), follower.objective([15], [10])], [225, NaN]);
});

Deno.test("restore() reports a missed row, and moves a dropped bound out to the pair", () => {
  const missed = disguise(getProblem("P2"), "widened").restore({ x: [20, 5], y: [10.25, 5] });
  assertClose([missed.excess, ...missed.y], [0.25, 10, 5]);
  const past = disguise(getProblem("P1"), "unbounded").restore({ x: [18], y: [2] });
  assertEquals([past.excess, past.x, past.problem.leader.bounds], [0, [18], [[0, 18]]]);
  const off = disguise(getProblem("SMD1"), "big-m");
  assertEquals(off.restore({ ...off.problem.optimum, x: [0, 0, 0, 0, 0, 0] }).excess, 1);
});

Deno.test("disguise() refuses an unknown kind", () => {
  assertThrows(() => disguise(getProblem("P1"), "wide"), RangeError, "kind must be one of");
});
