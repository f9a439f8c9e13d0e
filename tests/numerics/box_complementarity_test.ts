import { solveBoxComplementarity } from "../../lib/numerics/box_complementarity.ts";
import { times } from "../../lib/numerics/matrix.ts";
import { Random } from "../../lib/numerics/random.ts";
import { minus } from "../../lib/numerics/vector.ts";
import { assertAlmostEquals, fc } from "../deps.ts";

Deno.test("solveBoxComplementarity finds the planted solution of a monotone problem that is not symmetric", async () => {
  await fc.assert(fc.property(fc.nat(), fc.integer({ min: 1, max: 8 }), (seed, size) => {
    const random = new Random(seed);
    const list = (entry) => Array.from({ length: size }, (_, i) => entry(i));
    const twist = list(() => list(() => random.normal()));
    const matrix = list((i) => list((j) => twist[i][j] - twist[j][i] + Number(i === j)));
    const planted = list(() => [-1, 1, 0.3][random.below(3)]);
    const offset = minus(
      planted.map((value) => value === 0.3 ? 0 : -value),
      times(matrix, planted),
    );
    const steps = solveBoxComplementarity({
      matrix,
      offset,
      low: list(() => -1),
      high: list(() => 1),
    }, list(() => 0));
    let step = steps.next();
    while (!step.done) step = steps.next();
    planted.forEach((value, i) => assertAlmostEquals(step.value[i], value, 1e-9));
  }));
});
