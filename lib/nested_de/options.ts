import { checkChoice, checkNumber, checkWholeNumber } from "../check.ts";
import { type Variant, VARIANTS } from "../de/variation.ts";

/** The parameters of the paper's method. The defaults are the paper's values. */
export interface NestedDeOptions {
  /**
   * The mutation at both levels.
   * @default {"target-to-rand"}
   */
  variant?: Variant;
  /**
   * β: the probability that a trial's `y` is predicted instead of solved.
   * @default {0.3}
   */
  beta?: number;
  /**
   * γ: the first generation that may predict. The initial population is generation 0.
   * @default {1}
   */
  gamma?: number;
  /**
   * The number of archived neighbours in a prediction.
   * @default {2}
   */
  k?: number;
  /**
   * The power of the inverse distance that weights a neighbour.
   * @default {2}
   */
  p?: number;
  /**
   * F: the scale of a mutation's differences.
   * @default {0.8}
   */
  scaleFactor?: number;
  /**
   * CR: the probability that a variable comes from the mutant.
   * @default {0.9}
   */
  crossoverRate?: number;
  /**
   * The size of the leader's population.
   * @default {30}
   */
  leaderPopulation?: number;
  /**
   * The size of the follower's population.
   * @default {30}
   */
  followerPopulation?: number;
  /**
   * The leader stops when its variance ratio (equation 7) falls below this.
   * @default {1e-5}
   */
  leaderTolerance?: number;
  /**
   * A follower solve stops when its variance ratio (equation 8) falls below this.
   * @default {1e-5}
   */
  followerTolerance?: number;
  /**
   * The most generations of the leader.
   * @default {200}
   */
  leaderGenerations?: number;
  /**
   * The most generations of a follower solve.
   * @default {200}
   */
  followerGenerations?: number;
}

export type NestedDeSettings = Required<NestedDeOptions>;

export const NESTED_DE_DEFAULTS: Readonly<NestedDeSettings> = {
  variant: "target-to-rand",
  beta: 0.3,
  gamma: 1,
  k: 2,
  p: 2,
  scaleFactor: 0.8,
  crossoverRate: 0.9,
  leaderPopulation: 30,
  followerPopulation: 30,
  leaderTolerance: 1e-5,
  followerTolerance: 1e-5,
  leaderGenerations: 200,
  followerGenerations: 200,
};

/** A mutation needs its target and three other members. */
const MIN_POPULATION = 4;
const MAX_POPULATION = 10_000;
const MAX_GENERATIONS = 1_000_000;

/** Checks the paper's parameters and fills in the defaults. */
export function nestedDeSettings(options: NestedDeOptions): NestedDeSettings {
  const given = (name: keyof NestedDeOptions) =>
    options[name] === undefined ? NESTED_DE_DEFAULTS[name] : options[name];
  const real = (name: keyof NestedDeOptions, low: number, high: number) =>
    checkNumber(name, given(name), low, high);
  const whole = (name: keyof NestedDeOptions, low: number, high: number) =>
    checkWholeNumber(name, given(name), low, high);
  return {
    variant: checkChoice("variant", given("variant"), VARIANTS),
    beta: real("beta", 0, 1),
    gamma: whole("gamma", 0, MAX_GENERATIONS),
    k: whole("k", 1, MAX_POPULATION),
    p: real("p", 0, 100),
    scaleFactor: real("scaleFactor", 0, 2),
    crossoverRate: real("crossoverRate", 0, 1),
    leaderPopulation: whole("leaderPopulation", MIN_POPULATION, MAX_POPULATION),
    followerPopulation: whole("followerPopulation", MIN_POPULATION, MAX_POPULATION),
    leaderTolerance: real("leaderTolerance", 0, 1),
    followerTolerance: real("followerTolerance", 0, 1),
    leaderGenerations: whole("leaderGenerations", 0, MAX_GENERATIONS),
    followerGenerations: whole("followerGenerations", 0, MAX_GENERATIONS),
  };
}
