import { KernelParameters, Kriging, meanAt } from "../../lib/numerics/kriging.ts";
import { nearestLatticePoints } from "../../lib/numerics/lattice_points.ts";
import { times } from "../../lib/numerics/matrix.ts";
import { Random } from "../../lib/numerics/random.ts";
import { dot, minus } from "../../lib/numerics/vector.ts";
import { assert, assertAlmostEquals, assertEquals } from "../deps.ts";

const random = new Random("kriging");
const points = Array.from({ length: 25 }, () => [0, 1, 2].map(() => random.normal() / 2));
const data = { points, variables: [0, 1, 2], draws: points.map((_, i) => 1 + i % 3) };
const values = points.map(([a, b, c]) => Math.sin(2 * a) + b * c);
const AT = [0.1, -0.2, 0.3];
const STEP = 1e-5;
const difference = (of) => (of(STEP) - of(-STEP)) / (2 * STEP);

Deno.test("Kriging's slopes of the likelihood are those of its cost", () => {
  const costAt = (k, step) => {
    const kernel = new KernelParameters(3, true);
    kernel.logs[k] += step;
    return new Kriging(data, kernel).fit(values).cost;
  };
  const kriging = new Kriging(data, new KernelParameters(3, true));
  const slopes = kriging.likelihoodSlopes([kriging.fit(values)]);
  assertEquals(slopes.length, 7);
  slopes.forEach((slope, k) =>
    assertAlmostEquals(slope, -difference((step) => costAt(k, step)), 1e-5)
  );
});

Deno.test("Kriging's derivatives and weights agree with its mean", () => {
  const kriging = new Kriging(data, new KernelParameters(3, false));
  const fit = kriging.fit(values);
  const probe = (k = 0, step = 0) => kriging.probe(AT.with(k, AT[k] + step));
  const { gradient, hessian } = kriging.derivatives(fit, probe(), true);
  for (const k of AT.keys()) {
    assertAlmostEquals(gradient[k], difference((step) => meanAt(fit, probe(k, step))), 1e-6);
    for (const j of AT.keys()) {
      assertAlmostEquals(
        hessian[k][j],
        difference((step) => kriging.derivatives(fit, probe(k, step)).gradient[j]),
        1e-5,
      );
    }
  }
  assertAlmostEquals(dot(values, kriging.weights(probe())), meanAt(fit, probe()), 1e-9);
});

Deno.test("Kriging.expect() takes the spread away at a point, and leaves the mean", () => {
  const kriging = new Kriging(data, new KernelParameters(3, false));
  const [fit, before] = [kriging.fit(values), kriging.probe([2, 2, 2])];
  const variance = kriging.covariance(before, before);
  kriging.expect(before);
  const after = kriging.probe([2, 2, 2]);
  assertEquals(meanAt(fit, after), meanAt(fit, before));
  assert(kriging.covariance(after, after) < 1e-4 * variance);
});

Deno.test("nearestLatticePoints() agrees with enumeration in slanted bowls", () => {
  const range = Array.from({ length: 61 }, (_, i) => i - 30);
  for (let trial = 0; trial < 20; trial++) {
    const [slant, bottom] = [3 * random.normal(), [random.normal(), random.normal()]];
    const hessian = [[100 + 0.1, 100 * slant], [100 * slant, 100 * slant ** 2 + 0.1]];
    const height = (point) => dot(minus(point, bottom), times(hessian, minus(point, bottom)));
    const all = range.flatMap((a) => range.map((b) => [a, b])).sort((a, b) =>
      height(a) - height(b)
    );
    assertEquals(
      nearestLatticePoints(bottom, hessian, 2, 2).map(height),
      all.slice(0, 2).map(height),
    );
  }
});
