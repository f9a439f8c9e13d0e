import { checkChoice, checkNumber, checkWholeNumber } from "../check.ts";
import { type Variant, VARIANTS } from "../de/variation.ts";

export const READINGS = ["as-printed", "as-run"] as const;
export type Reading = typeof READINGS[number];

/** The parameters of the paper's method. The defaults are the paper's values. */
export interface NestedDeOptions {
  /**
   * The method as the paper's text gives it, or as its authors ran it. This chooses the defaults
   * of `archivedResponses`, `gamma`, `repeatedX` and `equalityTolerance`.
   * @default {"as-printed"}
   */
  reading?: "as-printed" | "as-run";
  /**
   * How many members of a follower's first population are the responses at the nearest archived
   * `x`, and not random. As run, 5.
   * @default {0}
   */
  archivedResponses?: number;
  /**
   * What happens when a trial has exactly its parent's `x`: each keeps its own `y`, or, as run,
   * both get the one that is better for the follower.
   * @default {"own-y"}
   */
  repeatedX?: "own-y" | "better-y";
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
   * γ: the first generation that may predict. The initial population is generation 0. As run, 2.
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
  reading: "as-printed",
  archivedResponses: 0,
  repeatedX: "own-y",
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

/** All that the readings differ in. docs/nested-de.md says which are facts, and which fitted. */
export const AS_RUN_DEFAULTS = {
  archivedResponses: 5,
  gamma: 2,
  repeatedX: "better-y",
  equalityTolerance: 1e-9,
} as const;

/** A mutation needs its target and three other members. */
const MIN_POPULATION = 4;
const MAX_POPULATION = 10_000;
const MAX_GENERATIONS = 1_000_000;

/** Checks the paper's parameters and fills in the reading's defaults. */
export function nestedDeSettings(
  options: NestedDeOptions & { equalityTolerance?: number },
): NestedDeSettings & { equalityTolerance?: number } {
  const { reading = NESTED_DE_DEFAULTS.reading } = options;
  const asRun = checkChoice("reading", reading, READINGS) === "as-run";
  const defaults = { ...NESTED_DE_DEFAULTS, ...asRun && AS_RUN_DEFAULTS };
  const given = (name: keyof NestedDeOptions) =>
    options[name] === undefined ? defaults[name] : options[name];
  const real = (name: keyof NestedDeOptions, low: number, high: number) =>
    checkNumber(name, given(name), low, high);
  const whole = (name: keyof NestedDeOptions, low: number, high: number) =>
    checkWholeNumber(name, given(name), low, high);
  const followerPopulation = whole("followerPopulation", MIN_POPULATION, MAX_POPULATION);
  // With no random member, equal responses would leave the population nothing to search with.
  const mostArchived = followerPopulation - 1;
  return {
    reading,
    archivedResponses: options.archivedResponses === undefined
      ? Math.min(defaults.archivedResponses, mostArchived)
      : whole("archivedResponses", 0, mostArchived),
    repeatedX: checkChoice("repeatedX", given("repeatedX"), ["own-y", "better-y"]),
    ...asRun && { equalityTolerance: options.equalityTolerance ?? defaults.equalityTolerance },
    variant: checkChoice("variant", given("variant"), VARIANTS),
    beta: real("beta", 0, 1),
    gamma: whole("gamma", 0, MAX_GENERATIONS),
    k: whole("k", 1, MAX_POPULATION),
    p: real("p", 0, 100),
    scaleFactor: real("scaleFactor", 0, 2),
    crossoverRate: real("crossoverRate", 0, 1),
    leaderPopulation: whole("leaderPopulation", MIN_POPULATION, MAX_POPULATION),
    followerPopulation,
    leaderTolerance: real("leaderTolerance", 0, 1),
    followerTolerance: real("followerTolerance", 0, 1),
    leaderGenerations: whole("leaderGenerations", 0, MAX_GENERATIONS),
    followerGenerations: whole("followerGenerations", 0, MAX_GENERATIONS),
  };
}
