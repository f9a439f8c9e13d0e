import { Random } from "../../../lib/numerics/random.ts";
import { drawWarp } from "../../../problems/transformations/box_warp.ts";
import { getProblem, rescaled, smd, SUITES, twist } from "../../../problems/mod.ts";
import { assert, assertEquals, assertNotEquals, assertThrows, fc } from "../../deps.ts";
import { assertClose, assertConsistent } from "../assertions.ts";
import { assertOptimal } from "../brute_force.ts";

const KINDS = ["shift", "rotate", "ill-condition", "bend", "rescale"];
const seeds = fc.nat();
const share = fc.double({ min: 0, max: 1, noNaN: true });

/** A problem whose follower's constraints reveal the original y. */
function probe() {
  const level = { bounds: [[-1, 1], [-1, 1]], objective: () => 0 };
  return {
    name: "probe",
    leader: level,
    follower: { ...level, constraints: (_x, y) => y },
    optimum: { x: [0, 0], y: [0, 0], leader: 0, follower: 0 },
  };
}

/** The derivatives of the original y by the new one at the optimum, a row for each new variable. */
function slopesAtOptimum(kinds) {
  const { follower, optimum: { x, y } } = twist(probe(), { kinds });
  return y.map((value, i) => follower.constraints(x, y.with(i, value + 1e-7)).map((v) => v / 1e-7));
}

Deno.test("twist() keeps the optimum feasible, with its stated values, for any seed and kinds", async () => {
  const names = fc.constantFrom(...SUITES.paper, ...SUITES.integer, "SMD11", "LINEAR-3");
  await fc.assert(
    fc.property(names, seeds, fc.subarray(KINDS), (name, seed, kinds) => {
      assertConsistent(twist(getProblem(name), { seed, kinds }));
    }),
    { numRuns: 300 },
  );
});

Deno.test("twist() keeps the optimum that brute force finds", () => {
  for (const name of ["P1", "P9", "P11", "P16", "NONCONVEX-8", "PESSIMISTIC-3", "INTEGER-4"]) {
    assertOptimal(twist(getProblem(name), { kinds: KINDS.slice(0, 4) }));
  }
  for (const name of ["P1", "P8", "P16"]) assertOptimal(twist(getProblem(name)));
});

Deno.test("drawWarp() keeps every face of the box on itself, and so reaches all of the box", async () => {
  const { follower, optimum } = smd(4);
  const parts = { shift: true, rotate: true, illCondition: true, drivers: 2 };
  const shares = fc.array(share, { minLength: 7, maxLength: 7 });
  await fc.assert(fc.property(seeds, shares, (seed, [x1, x2, ...places]) => {
    const warp = drawWarp(follower, optimum.y, parts, new Random(seed));
    const y = follower.bounds.map(([low, high], i) => low + (high - low) * places[i]);
    follower.bounds.forEach((ends, i) => {
      const images = ends.map((end) => warp.toOriginal(y.with(i, end), [x1, x2])[i]);
      assertClose(images, ends, 1e-9);
    });
  }));
});

Deno.test("twist() keeps SMD finite in the corners, and its optimum off the centre", () => {
  for (const { name, leader, follower, optimum } of SUITES.twisted.map(getProblem)) {
    for (const end of [0, 1]) {
      const [x, y] = [leader, follower].map(({ bounds }) => bounds.map((range) => range[end]));
      assert(Number.isFinite(leader.objective(x, y) + follower.objective(x, y)), name);
    }
    const best = [...optimum.x, ...optimum.y];
    [...leader.bounds, ...follower.bounds].forEach(([low, high], i) =>
      assert(Math.abs((best[i] - low) / (high - low) - 0.5) >= 0.1, name)
    );
  }
});

Deno.test("twist() rotates by 25 to 45 degrees at the optimum", () => {
  const [[a, b], [c, d]] = slopesAtOptimum(["rotate"]);
  assertClose([a * a + b * b, d, c], [1, a, -b], 1e-5);
  assert(a > Math.cos(Math.PI / 4) && a < Math.cos(25 * Math.PI / 180));
});

Deno.test("twist() ill-conditions a sphere by a factor of 1000", () => {
  const curvatures = slopesAtOptimum(["ill-condition"]).map((row, i) => row[i] ** 2);
  assertClose(Math.max(...curvatures) / Math.min(...curvatures), 1000, 1e-5);
});

Deno.test("twist() bends the follower's variables nonlinearly with x", () => {
  const { constraints } = twist(probe(), { kinds: ["bend"] }).follower;
  const [left, middle, right] = [-0.5, 0, 0.5].map((t) => constraints([t, t], [0, 0])[0]);
  assert(Math.abs(left - 2 * middle + right) > 0.1);
});

Deno.test("twist() and rescaled() give names that rebuild the problem, or that are refused", () => {
  for (const problem of [twist(smd(2, 20), { seed: 5 }), rescaled(twist(smd(1)), { seed: 0 })]) {
    assertEquals(getProblem(problem.name).optimum, problem.optimum);
  }
  assertEquals(getProblem("smd1-twisted-1").name, "SMD1-twisted");
  assertNotEquals(getProblem("SMD1-twisted-2").optimum, getProblem("SMD1-twisted").optimum);
  assertThrows(() => getProblem(twist(smd(1), { kinds: ["shift"] }).name), RangeError);
  assertThrows(() => getProblem("SMD1-twsited"), RangeError, 'did you mean "SMD1-twisted"?');
});

Deno.test("twist() refuses bad arguments", () => {
  assertThrows(() => twist("P1"), TypeError, "problem must be an object");
  assertThrows(() => twist(smd(1), { kinds: ["spin"] }), RangeError, "kinds[0] must be one of");
  assertThrows(() => twist(smd(1), { kinds: "shift" }), TypeError, "kinds must be a list");
  assertThrows(() => twist(smd(1), { seeds: 1 }), TypeError, 'did you mean "seed"?');
  assertThrows(() => twist(smd(1), { seed: 0.5 }), RangeError, "seed must be a whole number");
});
