import { checkNumber } from "../../lib/input/check.ts";
import { Random } from "../../lib/numerics/random.ts";
import type { Level, Point, Problem } from "../../lib/problem.ts";
import { checkLevels, seedOf } from "./variation.ts";

/** Options of {@linkcode unreliable}. */
export interface UnreliableOptions {
  /**
   * A whole number that fixes which points fail.
   * @default {1}
   */
  seed?: number;
  /**
   * The share of points that fail, from 0 to 1.
   * @default {0.05}
   */
  rate?: number;
}

const bits = new DataView(new ArrayBuffer(8));

/** MurmurHash3's finaliser. Seeding a `Random` for each point would cost far more than the point. */
function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

function hashPoint(hash: number, point: Point): number {
  for (const value of point) {
    bits.setFloat64(0, value + 0); // Adding 0 turns -0 into 0.
    hash = mix(mix(hash ^ bits.getInt32(0)) ^ bits.getInt32(4));
  }
  return hash;
}

function failing(level: Level, key: number, rate: number): Level {
  const fails = (x: Point, y: Point) => (hashPoint(hashPoint(key, x), y) >>> 0) < rate * 2 ** 32;
  const { objective, evaluate } = level;
  const result = { ...level };
  if (objective) result.objective = (x, y) => fails(x, y) ? NaN : objective(x, y);
  if (evaluate) {
    // The real call comes first, so that a failed evaluation has as many constraints as any other.
    result.evaluate = (x, y) => {
      const outcome = evaluate(x, y);
      if (!fails(x, y)) return outcome;
      if ("then" in outcome) return outcome.then((values) => ({ ...values, objective: NaN }));
      return { ...outcome, objective: NaN };
    };
  }
  return result;
}

/**
 * Any problem, with objectives that are NaN at a random share of the points. Whether a point fails
 * depends on the seed, the level, `x` and `y` alone, so it fails every time, in any order of calls.
 *
 * ```ts
 * import { getProblem, unreliable } from "../mod.ts";
 *
 * unreliable(getProblem("P1"), { rate: 1 }).leader.objective([10], [10]); // NaN
 * ```
 */
export function unreliable<P extends Problem>(problem: P, options: UnreliableOptions = {}): P {
  checkLevels(problem);
  const seed = seedOf(options, ["rate"]);
  const rate = checkNumber("rate", options.rate ?? 0.05, 0, 1);
  const random = new Random(seed);
  return {
    ...problem,
    name: `${problem.name ?? "problem"} (unreliable, seed ${seed}, rate ${rate})`,
    leader: failing(problem.leader, random.int32(), rate),
    follower: failing(problem.follower, random.int32(), rate),
  };
}
