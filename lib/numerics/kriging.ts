// Ordinary kriging, or Gaussian process regression (Rasmussen and Williams, 2006, chapters 2 and 5).
// The kernel is Matérn 5/2 plus a linear and a quadratic term, so that it can learn a slanted valley
// exactly. Typed arrays and plain loops, as this is where a model-based search spends its time.
import { clamp } from "./box.ts";
import type { Matrix } from "./matrix.ts";
import { filled, type Vector } from "./vector.ts";

/** The normal prior of a parameter's logarithm, and its limits. Inputs have a mean square length of 1. */
type Prior = readonly [mean: number, deviation: number, least: number, most: number];
const LENGTH: Prior = [0.5, 1, -6, 7];
const ROUGH: Prior = [0, 3, -25, 5];
const LINEAR: Prior = [-1, 3, -12, 8];
const QUADRATIC: Prior = [-1, 3, -12, 8];
const EXACT_NUGGET: Prior = [-12, 4, -30, -2];
const NOISY_NUGGET: Prior = [-3, 4, -25, 6];
/** This share of each variance is added to it, so that rounding cannot make the matrix indefinite. */
const JITTER = 1e-13;
/** Rprop's factors for a step whose slope keeps or changes its sign, and the limits of a step. */
const RPROP = { grow: 1.3, shrink: 0.5, first: 0.3, least: 0.02, most: 0.7 };

/** The kernel's parameters. They outlive a fit, and each fit improves them a little. */
export class KernelParameters {
  /** A length for each variable, the weights of the three terms, and the nugget. */
  readonly logs: number[];
  readonly #priors: Prior[];
  readonly #steps: number[];
  #slopes: Vector;

  constructor(variables: number, isNoisy: boolean) {
    const lengths = Array.from({ length: variables }, () => LENGTH);
    this.#priors = [...lengths, ROUGH, LINEAR, QUADRATIC, isNoisy ? NOISY_NUGGET : EXACT_NUGGET];
    this.logs = this.#priors.map(([mean]) => mean);
    this.#steps = filled(this.logs.length, RPROP.first);
    this.#slopes = filled(this.logs.length, 0);
  }

  /** One step of Rprop (Riedmiller and Braun, 1993) up the posterior, given the likelihood's slopes. */
  climb(ofLikelihood: Vector): void {
    this.#slopes = this.#priors.map(([mean, deviation, least, most], k) => {
      const slope = ofLikelihood[k] - (this.logs[k] - mean) / deviation ** 2 || 0;
      const turn = slope * this.#slopes[k];
      const factor = turn > 0 ? RPROP.grow : turn < 0 ? RPROP.shrink : 1;
      this.#steps[k] = clamp(this.#steps[k] * factor, RPROP.least, RPROP.most);
      this.logs[k] = clamp(this.logs[k] + Math.sign(slope) * this.#steps[k], least, most);
      return turn < 0 ? 0 : slope;
    });
  }
}

export interface KrigingInputs {
  /** For each point, its features. */
  readonly points: readonly Vector[];
  /** For each feature, the variable whose length it has. */
  readonly variables: Vector;
  /** For each point, how many draws its values are the mean of. */
  readonly draws: Vector;
}

/** One output, regressed on the points. */
export interface Fit {
  readonly level: number;
  readonly weights: Float64Array;
  /** The square root of the factor on the kernel. */
  readonly scale: number;
  /** Less the log likelihood, but for a constant. */
  readonly cost: number;
}

/** What the points say of another, for any output. */
export interface Probe {
  readonly input: Float64Array;
  readonly covariances: Float64Array;
  /** The covariances, times the inverse of the Cholesky factor. */
  readonly whitened: Float64Array;
}

/** A dot product in four running sums, which the processor can add side by side. */
function inner(a: Float64Array, b: Float64Array, length = a.length, from = 0): number {
  let first = 0, second = 0, third = 0, fourth = 0, k = from;
  for (; k < length - 3; k += 4) {
    first += a[k] * b[k];
    second += a[k + 1] * b[k + 1];
    third += a[k + 2] * b[k + 2];
    fourth += a[k + 3] * b[k + 3];
  }
  for (; k < length; k++) first += a[k] * b[k];
  return first + second + third + fourth;
}

function addTimes(target: Float64Array, b: Float64Array, factor: number, length = b.length): void {
  for (let k = 0; k < length; k++) target[k] += factor * b[k];
}

export class Kriging {
  readonly #lengths: Vector;
  readonly #weights: Float64Array;
  readonly #inputs: Float64Array[] = [];
  readonly #squares: number[] = [];
  /** The rows of the lower Cholesky factor of the covariance matrix, and its diagonal apart. */
  readonly #factor: Float64Array[] = [];
  readonly #pivots: number[] = [];
  readonly #ones: Float64Array;

  constructor(readonly data: KrigingInputs, readonly parameters: KernelParameters) {
    this.#lengths = data.variables.map((j) => Math.exp(parameters.logs[j]));
    this.#weights = Float64Array.from(parameters.logs.slice(-4), Math.exp);
    data.points.forEach((point, a) => this.expect(this.probe(point), data.draws[a]));
    this.#ones = this.#whiten(new Float64Array(data.points.length).fill(1));
  }

  /** The variance of one draw, over the square of a fit's scale. */
  get nugget(): number {
    return this.#weights[3];
  }

  /** From the product of two inputs, and the sum of their squares. */
  #kernel(product: number, squares: number): number {
    const weights = this.#weights;
    const r = Math.sqrt(5 * Math.max(0, squares - 2 * product));
    return weights[0] * (1 + r + r * r / 3) * Math.exp(-r) +
      product * (weights[1] + weights[2] * product);
  }

  probe(point: Vector, withSpread = true): Probe {
    const input = new Float64Array(point.length);
    for (let k = 0; k < point.length; k++) input[k] = point[k] / this.#lengths[k];
    const square = inner(input, input);
    const covariances = new Float64Array(this.#inputs.length);
    for (let a = 0; a < covariances.length; a++) {
      covariances[a] = this.#kernel(inner(input, this.#inputs[a]), square + this.#squares[a]);
    }
    return {
      input,
      covariances,
      whitened: withSpread ? this.#whiten(covariances.slice()) : covariances,
    };
  }

  #whiten(values: Float64Array): Float64Array {
    for (let a = 0; a < values.length; a++) {
      values[a] = (values[a] - inner(this.#factor[a], values)) / this.#pivots[a];
    }
    return values;
  }

  /** What each point's value counts for in the mean at a probe. The weights add up to 1. */
  weights({ whitened }: Probe): Float64Array {
    const [weights, ones] = [whitened.slice(), this.#ones];
    addTimes(weights, ones, (1 - inner(ones, weights)) / inner(ones, ones));
    return this.#solve(weights);
  }

  /** Overwrites `whitened` with the inverse of the covariance matrix, times the values that it came from. */
  #solve(whitened: Float64Array): Float64Array {
    for (let a = whitened.length - 1; a >= 0; a--) {
      addTimes(whitened, this.#factor[a], -(whitened[a] /= this.#pivots[a]));
    }
    return whitened;
  }

  /** Adds a point. After the fits are made, that lowers the spread near it and moves no mean. */
  expect(probe: Probe, draws = 1): void {
    const square = inner(probe.input, probe.input);
    const noise = this.nugget / draws + JITTER * this.#kernel(square, 2 * square);
    this.#pivots.push(Math.sqrt(Math.max(0, this.covariance(probe, probe)) + noise));
    this.#factor.push(probe.whitened);
    this.#inputs.push(probe.input);
    this.#squares.push(square);
  }

  /** Of the errors at two points, over the square of a fit's scale. */
  covariance({ input: a, whitened }: Probe, { input: b, whitened: other }: Probe): number {
    return this.#kernel(inner(a, b), inner(a, a) + inner(b, b)) - inner(whitened, other);
  }

  fit(values: Vector): Fit {
    const ones = this.#ones;
    const whitened = this.#whiten(Float64Array.from(values));
    const level = inner(ones, whitened) / inner(ones, ones);
    addTimes(whitened, ones, -level);
    const scale = Math.sqrt(inner(whitened, whitened) / values.length);
    const cost = this.#pivots.reduce((sum, pivot) => sum + Math.log(pivot * scale), 0);
    return { level, scale, cost, weights: this.#solve(whitened) };
  }

  /** The gradient of a fit's mean in the features, and the Hessian if it is wanted. */
  derivatives(
    { weights }: Fit,
    { input }: Probe,
    withHessian = false,
  ): { gradient: Vector; hessian: Matrix } {
    const [[rough, linear, quadratic], lengths] = [this.#weights, this.#lengths];
    const gradient = new Float64Array(input.length);
    const hessian = withHessian ? lengths.map(() => gradient.slice()) : [];
    const offset = gradient.slice();
    weights.forEach((weight, a) => {
      const other = this.#inputs[a];
      offset.set(input);
      addTimes(offset, other, -1);
      const r = Math.sqrt(5 * inner(offset, offset));
      const decay = weight * rough * Math.exp(-r) * 5 / 3;
      addTimes(gradient, offset, -decay * (1 + r));
      addTimes(gradient, other, weight * (linear + 2 * quadratic * inner(input, other)));
      for (let i = 0; i < hessian.length; i++) {
        addTimes(hessian[i], offset, 5 * decay * offset[i], i + 1);
        addTimes(hessian[i], other, 2 * quadratic * weight * other[i], i + 1);
        hessian[i][i] -= decay * (1 + r);
      }
    });
    return {
      gradient: lengths.map((length, k) => gradient[k] / length),
      hessian: hessian.map((row, i) =>
        lengths.map((length, k) => (k > i ? hessian[k][i] : row[k]) / (length * lengths[i]))
      ),
    };
  }

  /** The slopes of the fits' mean log likelihood in the parameters' logarithms (equation 5.9). */
  likelihoodSlopes(fits: readonly Fit[]): number[] {
    const [inputs, [rough, linear, quadratic, nugget]] = [this.#inputs, this.#weights];
    const [ofTerms, ofFeatures] = [new Float64Array(4), new Float64Array(this.#lengths.length)];
    this.#sensitivities(fits).forEach((row, a) => {
      const input = inputs[a];
      row[a] /= 2;
      ofTerms[3] += row[a] * nugget / this.data.draws[a];
      for (let b = 0; b <= a; b++) {
        const other = inputs[b];
        const product = inner(input, other);
        const r = Math.sqrt(5 * Math.max(0, this.#squares[a] + this.#squares[b] - 2 * product));
        const decay = row[b] * rough * Math.exp(-r);
        ofTerms[0] += decay * (1 + r + r * r / 3);
        ofTerms[1] += row[b] * linear * product;
        ofTerms[2] += row[b] * quadratic * product * product;
        const near = decay * (1 + r) * 5 / 3;
        const far = 2 * row[b] * (linear + 2 * quadratic * product);
        for (let k = 0; k < input.length; k++) {
          const offset = input[k] - other[k];
          ofFeatures[k] += near * offset * offset - far * input[k] * other[k];
        }
      }
    });
    const ofLengths = filled(this.parameters.logs.length - ofTerms.length, 0);
    this.data.variables.forEach((j, k) => ofLengths[j] += ofFeatures[k]);
    return [...ofLengths, ...ofTerms];
  }

  /** The lower half of α αᵀ − K⁻¹, where α is a fit's weights over its scale. */
  #sensitivities(fits: readonly Fit[]): Float64Array[] {
    const [factor, count] = [this.#factor, this.#factor.length];
    // Column a of the factor's inverse, from its diagonal down.
    const columns = factor.map((_, a) => {
      const column = new Float64Array(count);
      column[a] = 1 / this.#pivots[a];
      for (let b = a + 1; b < count; b++) {
        column[b] = -inner(factor[b], column, b, a) / this.#pivots[b];
      }
      return column;
    });
    return columns.map((column, a) => {
      const row = new Float64Array(a + 1);
      for (let b = 0; b <= a; b++) row[b] = -inner(column, columns[b], count, a);
      for (const { weights, scale } of fits) {
        addTimes(row, weights, weights[a] / (scale ** 2 * fits.length), a + 1);
      }
      return row;
    });
  }
}

export function meanAt({ level, weights }: Fit, { covariances }: Probe): number {
  return level + inner(weights, covariances);
}
