import { broken, checkChoice } from "../../lib/input/check.ts";
import { Random } from "../../lib/numerics/random.ts";
import type { Point } from "../../lib/problem.ts";
import type { TestProblem } from "../test_problem.ts";
import { drawWarp } from "./box_warp.ts";
import { changeUnits, type UnitRanges } from "./rescaled.ts";
import {
  checkTestProblem,
  seedOf,
  substitute,
  variationLabels,
  withoutDomains,
} from "./variation.ts";

/** One way to disguise a problem. `"bend"` makes the response depend nonlinearly on `x`. */
export type TwistKind = "shift" | "rotate" | "ill-condition" | "bend" | "rescale";

/** Options of {@linkcode twist}. */
export interface TwistOptions {
  /**
   * A whole number that, with the problem's name, fixes the twists.
   * @default {1}
   */
  seed?: number;
  /** The twists to apply, in any order. The default is all five. */
  kinds?: readonly TwistKind[];
}

const KINDS: readonly TwistKind[] = ["shift", "rotate", "ill-condition", "bend", "rescale"];

// Mild enough that a limit on the follower's gap, absolute or relative, still means something.
const MILD: UnitRanges = {
  variableFactor: [-3, 3],
  variableOffset: [-1, 1],
  leaderFactor: [1, 3],
  followerFactor: [0, 1],
  followerOffset: [-1, 0],
};

/**
 * Both maps are one-to-one on their boxes, the follower's at every x. So responses correspond one
 * to one with the original's, with equal values, and so do the bilevel optima.
 */
function warp(problem: TestProblem, kinds: readonly TwistKind[], random: Random): TestProblem {
  const { leader, follower, optimum } = problem;
  const parts = {
    shift: kinds.includes("shift"),
    rotate: kinds.includes("rotate"),
    illCondition: kinds.includes("ill-condition"),
  };
  const xs = drawWarp(leader, optimum.x, { ...parts, drivers: 0 }, random.fork("leader"));
  const drivers = kinds.includes("bend") ? xs.offsets(optimum.x).length : 0;
  const ys = drawWarp(follower, optimum.y, { ...parts, drivers }, random.fork("follower"));
  const toOriginal = (x: Point, y: Point): [Point, Point] => [
    xs.toOriginal(x, []),
    ys.toOriginal(y, xs.offsets(x)),
  ];
  return {
    ...problem,
    leader: substitute(leader, toOriginal),
    follower: substitute(follower, toOriginal),
    optimum: { ...optimum, x: xs.optimum, y: ys.optimum },
  };
}

/**
 * The same problem in disguise, with its optimum still known. Whole and fixed variables are left
 * alone, and a variable whose optimum is on a bound keeps it there.
 *
 * ```ts
 * import { smd, twist } from "../mod.ts";
 *
 * twist(smd(1), { seed: 7 }).name; // "SMD1-twisted-7"
 * twist(smd(1), { kinds: ["shift", "rotate"] }).optimum.leader; // 0
 * ```
 */
export function twist(problem: TestProblem, options: TwistOptions = {}): TestProblem {
  checkTestProblem(problem);
  problem = withoutDomains(problem);
  const { name, source } = variationLabels(problem, "twisted", seedOf(options, ["kinds"]));
  const { kinds = KINDS } = options;
  if (!Array.isArray(kinds)) throw new TypeError(broken("kinds", "be a list", kinds));
  kinds.forEach((kind, i) => checkChoice(`kinds[${i}]`, kind, KINDS));
  const chosen = KINDS.filter((kind) => kinds.includes(kind));

  const random = new Random(name);
  const warped = warp(problem, chosen, random);
  return {
    ...chosen.includes("rescale") ? changeUnits(warped, MILD, random.fork("units")) : warped,
    // The plain name would rebuild another problem, with all five.
    name: chosen.length === KINDS.length ? name : `${name} (${chosen.join(", ")})`,
    source,
  };
}
