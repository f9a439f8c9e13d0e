// Checks one level of a problem without calling it.
import type { Box } from "../numerics/box.ts";
import type { Follower, FrontLeader } from "../problem.ts";
import {
  broken,
  checkChoice,
  checkKeys,
  checkNumber,
  checkObject,
  checkOptionalFunction,
  checkWholeNumber,
} from "./check.ts";
import { MAX_RESPONSE_LENGTH, OBJECTIVES } from "./shape.ts";

export const MAX_VARIABLES = 200;
const MAX_CATEGORIES = 1000;
/** Squares of larger bounds would overflow. */
export const MAX_BOUND = 1e100;
const SPLIT_FUNCTIONS = ["objective", "constraints", "equalities"] as const;
const MAX_COST = 1e12;
/** The fields that describe a level's own problem. A follower that is only a solver has none. */
const MODEL_FIELDS = [
  "bounds",
  "sense",
  "evaluate",
  ...SPLIT_FUNCTIONS,
  "logarithmic",
  "categorical",
  "domain",
] as const;
export const LEVEL_FIELDS = [...MODEL_FIELDS, "integers", "cost"];
export const FOLLOWER_FIELDS = [...LEVEL_FIELDS, "respond", "breakTie"];
export const FRONT_FIELDS = LEVEL_FIELDS.map((field) =>
  field === "objective" || field === "sense" ? `${field}s` : field
);
/** Fields, with their types, whose names a problem or an instance of a class may use for its own ends. */
export const COMMON_WORDS = {
  logarithmic: ["object"],
  categorical: ["object"],
  domain: ["function"],
  cost: ["number"],
};

/** The fields of a level of any kind. */
export type AnyLevel = Partial<Omit<Follower, "evaluate"> & FrontLeader>;

/** The fields that a level has. An instance of a class keeps its own state and methods beside them, so those are let be. */
export function fieldsOf(name: string, level: AnyLevel, known: readonly string[]): AnyLevel {
  checkObject(name, level);
  if (Object.getPrototypeOf(level) === Object.prototype) {
    if ("variables" in level) {
      throw new TypeError(
        `${name} has no field "variables"; pass the problem through defineProblem`,
      );
    }
    checkKeys(name, level, known);
    return level;
  }
  const types: Record<string, string[]> = COMMON_WORDS;
  const fields = known.map((key) => [key, Reflect.get(level, key)]);
  return Object.fromEntries(
    fields.filter(([key, value]) => !(key in types) || types[key].includes(typeof value)),
  );
}

export function checkLevel(
  name: string,
  level: AnyLevel,
  goal: "objective" | "objectives" = "objective",
): Box {
  for (
    const field of [
      ...SPLIT_FUNCTIONS,
      "objectives",
      "evaluate",
      "domain",
      "respond",
      "breakTie",
    ] as const
  ) {
    checkOptionalFunction(`${name}.${field}`, level[field]);
  }
  if (level.cost !== undefined) checkNumber(`${name}.cost`, level.cost, 1 / MAX_COST, MAX_COST);
  if (level.breakTie && !level.respond) {
    throw new TypeError(broken(`${name}.breakTie`, `come with ${name}.respond`, level.breakTie));
  }
  if (
    name === "follower" && level.respond && MODEL_FIELDS.every((key) => level[key] === undefined)
  ) {
    const integers = checkIndices("follower.integers", level.integers, MAX_RESPONSE_LENGTH);
    return { low: [], high: [], integers, isOpen: true };
  }
  const split = [goal, ...SPLIT_FUNCTIONS].find((field) => level[field] !== undefined);
  if (level.evaluate && split) {
    const rule = `be absent when ${name}.evaluate is given`;
    throw new TypeError(broken(`${name}.${split}`, rule, level[split]));
  }
  if (!level.evaluate && !level[goal]) {
    const rule = `be a function, unless ${name}.evaluate is given`;
    throw new TypeError(broken(`${name}.${goal}`, rule, level[goal]));
  }
  if (level.sense !== undefined) checkChoice(`${name}.sense`, level.sense, ["min", "max"]);
  if (level.senses !== undefined) checkSenses(`${name}.senses`, level.senses);
  return checkBox(name, level);
}

function checkSenses(field: string, senses: readonly string[]): void {
  const { least, most } = OBJECTIVES;
  if (!Array.isArray(senses) || senses.length < least || senses.length > most) {
    throw new TypeError(broken(field, `be a list of ${least} to ${most} senses`, senses));
  }
  for (const [k, sense] of senses.entries()) checkChoice(`${field}[${k}]`, sense, ["min", "max"]);
}

function checkIndices(field: string, indices: readonly number[] = [], length: number): number[] {
  if (!Array.isArray(indices)) throw new TypeError(broken(field, "be a list of indices", indices));
  for (const [k, index] of indices.entries()) {
    checkWholeNumber(`${field}[${k}]`, index, 0, length - 1);
  }
  return [...new Set<number>(indices)].sort((a, b) => a - b);
}

function checkBox(name: string, level: AnyLevel): Box {
  const { bounds } = level;
  if (!Array.isArray(bounds)) {
    throw new TypeError(broken(`${name}.bounds`, "be a list of [low, high] pairs", bounds));
  }
  if (bounds.length > MAX_VARIABLES) {
    const rule = `have at most ${MAX_VARIABLES} variables`;
    throw new RangeError(broken(`${name}.bounds`, rule, bounds.length));
  }
  const categorical = checkIndices(`${name}.categorical`, level.categorical, bounds.length);
  const ordered = checkIndices(`${name}.integers`, level.integers, bounds.length);
  const integers = [...new Set([...ordered, ...categorical])].sort((a, b) => a - b);
  const logarithmic = checkIndices(`${name}.logarithmic`, level.logarithmic, bounds.length);
  const ranges = Array.from(
    bounds,
    (pair, j) => checkBounds(`${name}.bounds[${j}]`, pair, integers.includes(j)),
  );
  for (const j of logarithmic.filter((j) => !(ranges[j][0] > 0))) {
    const rule = "have low > 0, as the variable is logarithmic";
    throw new RangeError(broken(`${name}.bounds[${j}]`, rule, bounds[j]));
  }
  for (const j of categorical.filter((j) => ranges[j][1] - ranges[j][0] >= MAX_CATEGORIES)) {
    const rule = `hold at most ${MAX_CATEGORIES} values, as the variable is categorical`;
    throw new RangeError(broken(`${name}.bounds[${j}]`, rule, bounds[j]));
  }
  return {
    low: ranges.map(([low]) => low),
    high: ranges.map(([, high]) => high),
    integers,
    categorical,
    logarithmic,
  };
}

function checkBounds(field: string, pair: unknown, whole: boolean): [number, number] {
  const [low, high] = Array.isArray(pair) && pair.length === 2 ? pair : [];
  if (typeof low !== "number" || typeof high !== "number") {
    throw new TypeError(broken(field, "be a pair of numbers [low, high]", pair));
  }
  const limit = whole ? Number.MAX_SAFE_INTEGER : MAX_BOUND;
  const fits = (end: number, open: number) => end === open || Math.abs(end) <= limit;
  if (!fits(low, -Infinity) || !fits(high, Infinity)) {
    const rule = `have ends that are open (-Infinity, Infinity) or at most ${limit} in size`;
    throw new RangeError(broken(field, rule, pair));
  }
  if (low > high) throw new RangeError(broken(field, "have low <= high", pair));
  if (whole && Math.ceil(low) > high) {
    throw new RangeError(broken(field, "hold a whole number, as the variable is one", pair));
  }
  // Adding 0 turns -0, which JSON cannot hold, into 0.
  return whole ? [Math.ceil(low) + 0, Math.floor(high) + 0] : [low + 0, high + 0];
}
