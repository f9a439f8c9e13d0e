// The covariance matrix adaptation evolution strategy, with the constants of Hansen's tutorial
// (arXiv:1604.00772). It never calls an objective: it is asked for points and told their order.
import { addOuter, diagonal, type Eigensystem, symmetricEigen } from "./matrix.ts";
import type { Random } from "./random.ts";
import { addTo, dot, filled, minus, norm, plus, scaled, type Vector } from "./vector.ts";

/** Keeps the covariance invertible when points are pressed onto a bound or an equality. */
const LEAST_VARIANCE_RATIO = 1e-14;

export function defaultPopulation(dimension: number): number {
  return 4 + Math.floor(3 * Math.log(dimension));
}

export class Cma {
  mean: number[];
  sigma: number;
  readonly #weights: number[];
  readonly #muEff: number;
  #covariance: number[][];
  #eigen: Eigensystem;
  #sigmaPath: number[];
  #covariancePath: number[];
  #generation = 0;

  constructor(mean: Vector, sigma: number, readonly population: number) {
    this.mean = mean.slice();
    this.sigma = sigma;
    const raw = filled(population >> 1, 0).map((_, i) => Math.log((population + 1) / 2 / (i + 1)));
    this.#weights = scaled(raw, 1 / raw.reduce((sum, weight) => sum + weight));
    this.#muEff = 1 / dot(this.#weights, this.#weights);
    this.#covariance = diagonal(filled(mean.length, 1));
    this.#eigen = symmetricEigen(this.#covariance);
    this.#sigmaPath = filled(mean.length, 0);
    this.#covariancePath = filled(mean.length, 0);
  }

  /** The standard deviation along the widest direction. */
  get reach(): number {
    return this.sigma * Math.sqrt(Math.max(...this.#eigen.values));
  }

  ask(random: Random): number[][] {
    const { values, vectors } = this.#eigen;
    return Array.from({ length: this.population }, () => {
      const point = this.mean.slice();
      values.forEach((value, k) => {
        addTo(point, vectors[k], this.sigma * Math.sqrt(value) * random.normal());
      });
      return point;
    });
  }

  /** Takes a generation, best first. Its points may have been repaired since `ask`. */
  tell(ranked: readonly Vector[]): void {
    const n = this.mean.length;
    const muEff = this.#muEff;
    const cSigma = (muEff + 2) / (n + muEff + 5);
    const damping = 1 + 2 * Math.max(0, Math.sqrt((muEff - 1) / (n + 1)) - 1) + cSigma;
    const cPath = (4 + muEff / n) / (n + 4 + 2 * muEff / n);
    const cOne = 2 / ((n + 1.3) ** 2 + muEff);
    const cMu = Math.min(1 - cOne, 2 * (muEff - 1.75 + 1 / muEff) / ((n + 2) ** 2 + muEff));
    const expectedLength = Math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n));

    const steps = this.#weights.map((_, i) => this.#stepTo(ranked[i]));
    const shift = filled(n, 0);
    steps.forEach((step, i) => addTo(shift, step, this.#weights[i]));
    this.mean = plus(this.mean, shift, this.sigma);

    const advance = (path: Vector, rate: number, step: Vector) =>
      plus(scaled(path, 1 - rate), step, Math.sqrt(rate * (2 - rate) * muEff));
    this.#sigmaPath = advance(this.#sigmaPath, cSigma, this.#whiten(shift));
    const pathRatio = norm(this.#sigmaPath) / expectedLength;
    const sigmaIsGrowing = pathRatio > 1.4 + 2 / (n + 1);
    this.#covariancePath = advance(this.#covariancePath, cPath, scaled(shift, +!sigmaIsGrowing));

    this.#covariance = this.#covariance.map((row) => scaled(row, 1 - cOne - cMu));
    addOuter(this.#covariance, this.#covariancePath, cOne);
    steps.forEach((step, i) => addOuter(this.#covariance, step, cMu * this.#weights[i]));
    this.sigma *= Math.exp(Math.min(1, cSigma / damping * (pathRatio - 1)));
    // In many dimensions the covariance changes slowly and is dear to decompose.
    if (++this.#generation % Math.ceil(n / 8) === 0) this.#decompose();
  }

  /** A repaired point may lie where the distribution never samples; its step is shortened. */
  #stepTo(point: Vector): number[] {
    const step = scaled(minus(point, this.mean), 1 / this.sigma);
    const longest = Math.sqrt(step.length) + 3;
    return scaled(step, Math.min(1, longest / norm(this.#whiten(step))));
  }

  #whiten(step: Vector): number[] {
    const { values, vectors } = this.#eigen;
    const white = filled(step.length, 0);
    values.forEach((value, k) =>
      addTo(white, vectors[k], dot(vectors[k], step) / Math.sqrt(value))
    );
    return white;
  }

  #decompose(): void {
    const { values, vectors } = symmetricEigen(this.#covariance);
    const least = Math.max(LEAST_VARIANCE_RATIO * Math.max(...values), 1e-100);
    this.#eigen = { values: values.map((value) => Math.max(value, least)), vectors };
  }
}
