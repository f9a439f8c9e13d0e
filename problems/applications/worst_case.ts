import type { Random } from "../../lib/numerics/random.ts";
import { times } from "../../lib/numerics/matrix.ts";
import { dot, minus } from "../../lib/numerics/vector.ts";
import type { Point } from "../../lib/problem.ts";
import { between } from "../draws.ts";
import { box } from "../test_problem.ts";
import type { Application, GeneratorOptions } from "./application.ts";
import { generate, listOf } from "./generator.ts";

const REACH = 5;
/** The length of the part of a row that ties its variable to the others. */
const COUPLING = 0.4;

function drawCoupled(size: number, low: number, high: number, random: Random): number[][] {
  return listOf(size, (i) => {
    const weight = between(random, low, high);
    return listOf(
      size,
      (j) => weight * (i === j ? 1 : COUPLING * random.normal() / Math.sqrt(size)),
    );
  });
}

/**
 * A design of `size` variables against the worst disturbance y in [-1, 1]ⁿ, at a cost of
 * `|A (x - target)|² / 2 + y · B (x - neutral)`. The worst y is a corner, so the leader faces a
 * convex function with a kink for each variable, about half of which meet at the optimum.
 *
 * ```ts
 * import { worstCaseDesign } from "../mod.ts";
 *
 * worstCaseDesign(12).leader.bounds.length; // 12
 * ```
 */
export function worstCaseDesign(size: number, options: GeneratorOptions = {}): Application {
  return generate("worst-case", size, options, (random) => {
    const [A, B] = [drawCoupled(size, 0.5, 1.5, random), drawCoupled(size, 0.5, 2.5, random)];
    const [target, neutral] = listOf(2, () => listOf(size, () => between(random, -2, 2)));
    const exposures = (x: Point) => times(B, minus(x, neutral));
    const objective = (x: Point, y: Point) => {
      const misses = times(A, minus(x, target));
      return dot(misses, misses) / 2 + dot(y, exposures(x));
    };
    return {
      leader: { bounds: box(size, -REACH, REACH), objective },
      follower: { respond: (x) => exposures(x).map((exposure) => exposure < 0 ? -1 : 1) },
    };
  });
}
