import { checkNumber } from "../../lib/input/check.ts";
import { Random } from "../../lib/numerics/random.ts";
import { seedOf } from "../transformations/variation.ts";
import type { Application, GeneratorOptions } from "./application.ts";

/** Options of {@linkcode withNoise}. */
export interface NoiseOptions extends GeneratorOptions {
  /** The standard deviation of the leader's value, as a share of that value: from 0 to 1. */
  level: number;
}

/**
 * The application as a stochastic simulator would give it. Each response gains one more value, a
 * random relative error of the leader's objective. So the mean at any `x` is the original's value.
 *
 * ```ts
 * import { ridgeTuning, withNoise } from "../mod.ts";
 *
 * withNoise(ridgeTuning(3), { level: 0.1 }).follower.respond([0, 0, 0]); // differs at each call
 * ```
 */
export function withNoise<A extends Application>(problem: A, options: NoiseOptions): A {
  const random = new Random(`noise ${seedOf(options, ["level"])}`);
  const level = checkNumber("level", options.level, 0, 1);
  const { leader, follower } = problem;
  return {
    ...problem,
    leader: {
      ...leader,
      objective: (x, y) => leader.objective(x, y.slice(0, -1)) * (1 + y[y.length - 1]),
    },
    follower: { ...follower, respond: (x) => [...follower.respond(x), level * random.normal()] },
  };
}
