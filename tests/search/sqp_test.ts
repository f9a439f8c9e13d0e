import { boundRows, solveQp } from "../../lib/numerics/quadratic_program.ts";
import { sqp } from "../../lib/search/sqp.ts";
import { assert, assertEquals, assertStrictEquals } from "../deps.ts";
import {
  assertClose,
  difference,
  forSeeds,
  identity,
  inner,
  innerPoint,
  listOf,
  normals,
  positiveDefinite,
  quadratic,
} from "../numerics/support.ts";
import { bowl, EXACT, landscapeOf, run, spaceOf } from "./support.ts";

function descend(landscape, u, options = {}) {
  return run(sqp(landscape, landscape.at(u), { tolerance: 1e-8, ...options }));
}

function assertEndsAt({ sample, stalled }, u, tolerance = 1e-6) {
  assertClose(sample.u, u, tolerance);
  assertEquals({ feasible: sample.feasible, stalled }, { feasible: true, stalled: false });
}

function slantedBowl(hessian, centre) {
  return (u) => quadratic(hessian, centre.map(() => 0))(difference(u, centre));
}

/** Has a saddle where the first variable is 0.5 and the others 0.4, between two minima of 0. */
function doubleWell([first, ...others]) {
  const walls = others.reduce((sum, v) => sum + Math.cosh(3 * (v - 0.4)) - 1, 0);
  return ((first - 0.5) ** 2 - 0.09) ** 2 + walls;
}

Deno.test("sqp solves quadratic programs from feasible and infeasible starts", async () => {
  await forSeeds((random, size) => {
    const [hessian, gradient] = [positiveDefinite(random, size), normals(random, size)];
    const feasible = innerPoint(random, size);
    const rows = listOf(random.below(size + 2), () => normals(random, size))
      .map((normal) => ({ normal, limit: inner(normal, feasible) + 0.1 }));
    const box = listOf(size, (k) => boundRows(size, k, 0, 1)).flat();
    const landscape = landscapeOf(size, quadratic(hessian, gradient), {
      constraints: (u) => rows.map(({ normal, limit }) => inner(normal, u) - limit),
    });
    const { point } = solveQp(hessian, gradient, [...rows, ...box]);
    assertEndsAt(descend(landscape, innerPoint(random, size)), point, 1e-5);
  });
});

Deno.test("sqp ends on the vertex of a linear program, with its prices", () => {
  const landscape = landscapeOf(2, ([a, b]) => -a - b, {
    constraints: ([a, b]) => [a + 2 * b - 1, 3 * a + b - 1.5, a - 0.9],
  });
  const end = descend(landscape, [0, 0]);
  assertEndsAt(end, [0.4, 0.3]);
  assertClose(end.curvature.multipliers, [0.4, 0.2, 0], 1e-4);
});

for (const kind of ["constraints", "equalities"]) {
  Deno.test(`sqp finds the lowest point of a ball given by ${kind}`, async () => {
    await forSeeds((random, size) => {
      const slope = normals(random, size);
      const ball = (u) => [bowl(Array(size).fill(0.5))(u) - 0.09];
      const landscape = landscapeOf(size, (u) => inner(slope, u), { [kind]: ball });
      const lowest = slope.map((entry) => 0.5 - 0.3 * entry / Math.hypot(...slope));
      assertEndsAt(descend(landscape, innerPoint(random, size)), lowest, 1e-5);
    }, { least: 2 });
  });
}

Deno.test("sqp follows Rosenbrock's valley", async () => {
  const valley = (x) =>
    x.slice(1).reduce((s, v, i) => s + 100 * (v - x[i] ** 2) ** 2 + (1 - x[i]) ** 2, 0);
  await forSeeds((random, size) => {
    const landscape = landscapeOf(size, (u) => valley(u.map((v) => 4 * v - 2)) / 500);
    assertEndsAt(descend(landscape, innerPoint(random, size)), Array(size).fill(0.75), 1e-4);
  }, { least: 2, most: 3, runs: 20 });
});

Deno.test("sqp leaves a saddle", async () => {
  await forSeeds((random, size) => {
    const { sample } = descend(
      landscapeOf(size, doubleWell),
      innerPoint(random, size).with(0, 0.5),
    );
    assertClose(sample.value, 0);
  }, { runs: 20 });
});

Deno.test("sqp comes close to the minimum under noise", async () => {
  const precision = { ...EXACT, noise: () => 1e-7, roughness: () => 1e-7 };
  await forSeeds((random, size) => {
    const centre = innerPoint(random, size);
    const noisy = (u) => bowl(centre)(u) + 1e-7 * random.normal();
    const { sample } = descend(landscapeOf(size, noisy, { precision }), innerPoint(random, size));
    assertClose(sample.u, centre, 2e-3);
  }, { runs: 20 });
});

Deno.test("sqp is cheaper with the curvature of a search nearby", async () => {
  await forSeeds((random, size) => {
    const [hessian, centre] = [positiveDefinite(random, size), innerPoint(random, size)];
    const [cold, warm] = listOf(2, () => landscapeOf(size, slantedBowl(hessian, centre)));
    const start = centre.map((value) => value + 0.01);
    const tolerance = 1e-4;
    const { curvature } = descend(cold, start, { tolerance });
    assertEndsAt(descend(warm, start, { tolerance, curvature }), centre, tolerance);
    assert(warm.asked.length < cold.asked.length);
  }, { least: 12, most: 14, runs: 5 });
});

Deno.test("sqp is not stopped by a given curvature that is far too stiff", async () => {
  await forSeeds((random, size) => {
    const centre = innerPoint(random, size);
    const landscape = landscapeOf(size, slantedBowl(positiveDefinite(random, size), centre));
    const hessian = identity(size).map((row) => row.map((entry) => 1e12 * entry));
    const curvature = { hessian, multipliers: [] };
    assertEndsAt(descend(landscape, innerPoint(random, size), { curvature }), centre, 1e-5);
  }, { runs: 20 });
});

Deno.test("sqp ends at the least violation when nothing is feasible", () => {
  const landscape = landscapeOf(2, ([a]) => a, { constraints: ([a, b]) => [3 - a - b] });
  const { sample } = descend(landscape, [0.2, 0.3]);
  assertClose([sample.u, sample.violation], [[1, 1], 1]);
});

Deno.test("sqp ends with the lookout's answer", () => {
  const landscape = landscapeOf(2, doubleWell);
  const known = { sample: landscape.at([0.2, 0.4]) };
  assertStrictEquals(descend(landscape, [0.9, 0.9], { lookout: () => known }), known);
});

Deno.test("sqp holds the whole numbers", () => {
  assertEndsAt(descend(landscapeOf(spaceOf(1, [4]), bowl([1, 0.3])), [0.25, 0.9]), [0.25, 0.3]);
});

Deno.test("sqp evaluates nothing from a failed start, and stalls where it cannot measure", () => {
  const landscape = landscapeOf(1, ([u]) => u === 0.5 ? 1 : NaN);
  assertEquals([descend(landscape, [0.1]).sample.u, landscape.asked], [[0.1], []]);
  const { sample, stalled } = descend(landscape, [0.5]);
  assertEquals([sample.u, stalled], [[0.5], true]);
});

Deno.test("sqp leaves a saddle at a loose tolerance, or with the curvature of a minimum", async () => {
  await forSeeds((random, size) => {
    const landscape = landscapeOf(size, doubleWell);
    const curvature = { hessian: identity(size), multipliers: [] };
    const loose = descend(landscape, innerPoint(random, size).with(0, 0.5), { tolerance: 1e-4 });
    const warm = descend(landscape, Array(size).fill(0.4).with(0, 0.5), { curvature });
    assertClose([loose.sample.value, warm.sample.value], [0, 0], 1e-5);
  }, { runs: 20 });
});

Deno.test("sqp does not call a wall of failures a minimum", async () => {
  await forSeeds((random, size) => {
    const landscape = landscapeOf(size, (u) => u[0] > 0.6 ? NaN : bowl(Array(size).fill(0.8))(u));
    const { sample, stalled } = descend(landscape, listOf(size, () => random.uniform() / 2));
    assert(stalled || sample.value < 0.04 + 1e-4, `${sample.value}`);
  }, { runs: 20 });
});
