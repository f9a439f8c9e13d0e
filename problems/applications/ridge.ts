import { addOuter, diagonal, inverseCholesky, times } from "../../lib/numerics/matrix.ts";
import type { Random } from "../../lib/numerics/random.ts";
import { addTo, dot } from "../../lib/numerics/vector.ts";
import type { Point } from "../../lib/problem.ts";
import { signed } from "../draws.ts";
import { box, repeat } from "../test_problem.ts";
import type { Application, GeneratorOptions } from "./application.ts";
import { choices, generate, listOf } from "./generator.ts";

/** The weights run from 1e-4 to 1e3: from no shrinkage that shows, to a feature left out. */
const LOG_WEIGHTS = [-4, 3] as const;
/** A weight of 10 to this power makes a coefficient 0, to rounding. */
const LEFT_OUT = 20;
const NEIGHBOUR_CORRELATION = 0.5;
const TRAINING_ROWS_A_FEATURE = 2;
const VALIDATION_ROWS_A_FEATURE = 5;

/** The mean squared error of coefficients w is `wᵀ gram w - 2 moments · w + square`. */
interface Sample {
  gram: number[][];
  moments: number[];
  square: number;
}

function drawSample(truth: Point, rows: number, random: Random): Sample {
  const zeros = () => repeat(truth.length, 0);
  const sample = { gram: diagonal(zeros()), moments: zeros(), square: 0 };
  const fresh = Math.sqrt(1 - NEIGHBOUR_CORRELATION ** 2);
  for (let k = 0; k < rows; k++) {
    let last = random.normal();
    const features = truth.map(() => last = NEIGHBOUR_CORRELATION * last + fresh * random.normal());
    const target = dot(features, truth) + random.normal();
    addOuter(sample.gram, features, 1 / rows);
    addTo(sample.moments, features, target / rows);
    sample.square += target ** 2 / rows;
  }
  return sample;
}

function fit({ gram, moments }: Sample, logWeights: Point): number[] {
  const inverse = inverseCholesky(gram.map((row, i) => row.with(i, row[i] + 10 ** logWeights[i])))!;
  const coefficients = repeat(moments.length, 0);
  for (const row of inverse) addTo(coefficients, row, dot(row, moments));
  return coefficients;
}

/** A training sample, and the validation error of coefficients. Half of the features are noise. */
function drawRegression(size: number, random: Random) {
  const ranks = random.permutation(size);
  const truth = listOf(size, (i) => ranks[i] % 2 ? 0 : signed(random, 0.2, 1.5));
  const training = drawSample(truth, TRAINING_ROWS_A_FEATURE * size, random);
  const { gram, moments, square } = drawSample(truth, VALIDATION_ROWS_A_FEATURE * size, random);
  return { training, error: (w: Point) => dot(w, times(gram, w)) - 2 * dot(moments, w) + square };
}

/**
 * Ridge regression with a weight for each of `size` features, half of which are noise. The leader
 * picks the weights' logarithms for the least validation error, and the response is the fit.
 *
 * ```ts
 * import { ridgeTuning } from "../mod.ts";
 *
 * ridgeTuning(15, { seed: 2 }).name; // "ridge-15-2"
 * ```
 */
export function ridgeTuning(size: number, options: GeneratorOptions = {}): Application {
  return generate("ridge", size, options, (random) => {
    const { training, error } = drawRegression(size, random);
    return {
      leader: { bounds: box(size, ...LOG_WEIGHTS), objective: (_x, w) => error(w) },
      follower: { respond: (logWeights) => fit(training, logWeights) },
    };
  });
}

/**
 * Feature selection. Each of `size` features is in or out, for the least validation error, and the
 * response is the fit.
 *
 * ```ts
 * import { featureSelection } from "../mod.ts";
 *
 * featureSelection(30).leader.bounds[0]; // [0, 1]
 * ```
 */
export function featureSelection(size: number, options: GeneratorOptions = {}): Application {
  return generate("features", size, options, (random) => {
    const { training, error } = drawRegression(size, random);
    return {
      leader: { ...choices(size), objective: (_x, w) => error(w) },
      follower: {
        respond: (x) => fit(training, x.map((isIn) => isIn ? LOG_WEIGHTS[0] : LEFT_OUT)),
      },
    };
  });
}
