import { checkChoice, checkNumber, checkWholeNumber } from "./check.ts";
import { VARIANTS } from "../de/variation.ts";
import type { NestedDeOptions } from "../options.ts";

export const READINGS = ["as-printed", "as-run"] as const;
export type Reading = typeof READINGS[number];

export type NestedDeSettings = Required<NestedDeOptions>;

export const NESTED_DE_DEFAULTS: Readonly<NestedDeSettings> = {
  reading: "as-printed",
  archivedResponses: 0,
  repeatedX: "own-y",
  archive: "solved",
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
    archive: checkChoice("archive", given("archive"), ["solved", "all"]),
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
