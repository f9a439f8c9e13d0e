// The typical size and the noise of one level's numbers. Tolerances are shares of them, up to a
// cap in the user's units.
import { FAILED, type Score } from "../../evaluation/request.ts";
import { maxNorm, median, type Vector } from "../../numerics/vector.ts";
import { largestMiss, type Precision, type Sample } from "../../search/landscape.ts";

/** Values this close, as a share of their spread, are a tie. */
const TIE = 1e-9;
/** A spread can be vast beside the differences that matter, so tolerances stop at this. */
const LARGEST_TOLERANCE = 1e-7;
/** No constraint can be met more closely than this share of its spread. */
const ROUNDING = 1e-14;

/** A spread over this may be a penalty, and a value this many spreads up counts as a failure. */
const PENALTY = 1e6;
const CLIFF = 1e15;

export interface GaugeOptions {
  /** The share of its spread by which a constraint may be missed. */
  slack: number;
  equalityTolerance: number;
  /** The rounding error of the variables, as a share of their range. */
  resolution: number;
}

export class Gauge implements Precision {
  scale = 1;
  #constraintScales: Vector = [];
  #equalityScales: Vector = [];
  #relativeNoise = Number.EPSILON;
  /** Noise beyond rounding is not trusted to vanish with the value. */
  #leastNoise = 0;
  #constraintNoise = 0;
  #ceiling = Infinity;

  constructor(readonly options: GaugeOptions) {}

  /** Takes the scales from pairs of scores. Only differences within a pair count for the value. */
  fit(pairs: readonly (readonly [Score, Score])[]): void {
    const scores = pairs.flat().filter((score) => score !== FAILED);
    if (scores.length === 0) return;
    const whole = pairs.filter((pair) => !pair.includes(FAILED));
    this.scale = typical(whole.map(([a, b]) => a.value - b.value), scores[0].value);
    // A huge number that stands for a failure must not set the scale.
    const sizes = scores.map(({ value }) => Math.abs(value)).filter((size) => size > 0);
    if (this.scale > PENALTY) {
      this.scale = Math.min(this.scale, typical([1e3 * Math.min(...sizes, this.scale) + 1], 1));
    }
    this.#ceiling = Math.min(...scores.map(({ value }) => value)) + CLIFF * this.scale;
    const spreads = (kind: "constraints" | "equalities") =>
      scores[0][kind].map((_, i) => {
        const values = scores.map((score) => score[kind][i]);
        const middle = median(values);
        return typical(values.map((value) => value - middle), 1);
      });
    this.#constraintScales = spreads("constraints");
    this.#equalityScales = spreads("equalities");
  }

  /** Takes the noise of each scaled output, as measured where the scaled value was `value`. */
  fitNoise([noise, ...others]: Vector, value: number): void {
    const size = Math.max(Math.abs(value), 0.1);
    if (noise > 30 * Number.EPSILON * Math.max(size, 1)) {
      this.#relativeNoise = noise / size;
      this.#leastNoise = this.#relativeNoise * 0.01;
    }
    this.#constraintNoise = maxNorm(others);
  }

  get isNoisy(): boolean {
    return this.#leastNoise > 0;
  }

  /** Takes the noise at a minimum. Significant digits leave little near 0, and decimals as much. */
  refitNoise(noise: number, value: number): void {
    if (!(noise > 0)) return;
    this.#leastNoise = noise;
    this.#relativeNoise = Math.min(this.#relativeNoise, noise / Math.abs(value));
  }

  noise(value: number): number {
    return Math.max(this.#relativeNoise * Math.abs(value), this.#leastNoise);
  }

  roughness(value: number): number {
    return Math.max(this.noise(value), this.#constraintNoise, this.options.resolution);
  }

  tie(value: number): number {
    return Math.min(TIE, LARGEST_TOLERANCE / this.scale) + 8 * Number.EPSILON * Math.abs(value);
  }

  rate(u: Vector, score: Score): Sample {
    if (score === FAILED || score.value > this.#ceiling) return { u, ...FAILED, feasible: false };
    const constraints = score.constraints.map((g, i) => g / (this.#constraintScales[i] ?? 1));
    const equalities = score.equalities.map((h, i) => h / (this.#equalityScales[i] ?? 1));
    const { equalityTolerance } = this.options;
    const feasible =
      score.constraints.every((g, i) => g <= this.#slack(this.#constraintScales[i])) &&
      score.equalities.every((h, i) =>
        Math.abs(h) <= this.#equalitySlack(equalityTolerance, this.#equalityScales[i])
      );
    const violation = largestMiss(constraints, equalities);
    return { u, value: score.value / this.scale, constraints, equalities, violation, feasible };
  }

  #slack(scale = 1): number {
    const { slack, resolution } = this.options;
    const least = Math.max(ROUNDING, 4 * resolution) * scale;
    return Math.max(Math.min(slack * scale, LARGEST_TOLERANCE), least);
  }

  /** A loose equality would let the leader gain, so it is held as tightly as its noise allows. */
  #equalitySlack(tolerance: number, scale = 1): number {
    if (tolerance > 10 * LARGEST_TOLERANCE * (1 + 1e-9)) return tolerance;
    const wanted = Math.max(this.#slack(scale), 4 * this.#constraintNoise * scale);
    return Math.max(Math.min(wanted, tolerance), ROUNDING * scale);
  }
}

/** The median size of the nonzero differences, as a power of 2, so that dividing by it is exact. */
function typical(differences: Vector, fallback: number): number {
  const sizes = differences.map(Math.abs).filter((size) => size > 0);
  const size = median(sizes) || Math.abs(fallback) || 1;
  return 2 ** Math.round(Math.log2(Math.max(size, 1e-300)));
}
