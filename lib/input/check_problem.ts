import type { Box } from "../numerics/box.ts";
import type { Start } from "../options.ts";
import type { Follower, Point, ProblemInput } from "../problem.ts";
import {
  broken,
  checkChoice,
  checkKeys,
  checkNumber,
  checkObject,
  checkOptionalFunction,
  checkWholeNumber,
  nearestName,
} from "./check.ts";
import { type LevelName, MAX_RESPONSE_LENGTH, type Shape } from "./shape.ts";

const MAX_VARIABLES = 200;
const MAX_CATEGORIES = 1000;
/** Squares of larger bounds would overflow. */
const MAX_BOUND = 1e100;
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
const LEADER_FIELDS = [...MODEL_FIELDS, "integers", "cost"];
const FOLLOWER_FIELDS = [...LEADER_FIELDS, "respond", "breakTie"];
/** Fields, with their types, whose names a problem or an instance of a class may use for its own ends. */
const COMMON_WORDS = {
  logarithmic: ["object"],
  categorical: ["object"],
  domain: ["function"],
  cost: ["number"],
};

type AnyLevel = Partial<Follower>;

/** Checks a problem without calling it, and returns all that a method may know of it. */
export function checkProblem(problem: ProblemInput): Shape {
  checkObject("problem", problem);
  const levels = { leader: fieldsOf("leader", problem), follower: fieldsOf("follower", problem) };
  const leader = checkLevel("leader", levels.leader);
  const follower = checkLevel("follower", levels.follower);
  const { name = "", attitude = "optimistic" } = problem;
  if (typeof name !== "string") throw new TypeError(broken("name", "be a string", name));
  checkChoice("attitude", attitude, ["optimistic", "pessimistic"]);
  checkExtraFields(problem);
  return {
    leader,
    follower,
    pessimistic: attitude === "pessimistic",
    maximises: problem.leader.sense === "max",
    responds: problem.follower.respond !== undefined,
    breaksTies: problem.follower.breakTie !== undefined,
    hasDomain: { leader: !!levels.leader.domain, follower: !!levels.follower.domain },
    costRatio: (levels.follower.cost ?? 1) / (levels.leader.cost ?? 1),
  };
}

/** An instance of a class keeps its own state and methods beside the fields, so those are let be. */
function fieldsOf(name: LevelName, problem: ProblemInput): AnyLevel {
  const level = problem[name];
  checkObject(name, level);
  const known = name === "leader" ? LEADER_FIELDS : FOLLOWER_FIELDS;
  if (Object.getPrototypeOf(level) === Object.prototype) {
    checkKeys(name, level, known);
    return level;
  }
  const types: Record<string, string[]> = COMMON_WORDS;
  const fields = known.map((key) => [key, Reflect.get(level, key)]);
  return Object.fromEntries(
    fields.filter(([key, value]) => !(key in types) || types[key].includes(typeof value)),
  );
}

/** Checks that `point` lies in `box`, and copies it. */
export function checkPoint(field: string, point: Point, { low, high, integers }: Box): number[] {
  if (!Array.isArray(point) || point.length !== low.length) {
    throw new TypeError(broken(field, `be a list of length ${low.length}`, point));
  }
  return Array.from(point, (value, j) => {
    const check = integers.includes(j) ? checkWholeNumber : checkNumber;
    return check(
      `${field}[${j}]`,
      value,
      Math.max(low[j], -MAX_BOUND),
      Math.min(high[j], MAX_BOUND),
    );
  });
}

/** A problem may carry data of its own, but not a field that was meant for the solver. */
function checkExtraFields(problem: ProblemInput): void {
  for (const key of Object.keys(problem)) {
    if (FOLLOWER_FIELDS.includes(key) && !(key in COMMON_WORDS)) {
      throw new TypeError(`problem has no field "${key}"; it belongs in leader or follower`);
    }
    if (key !== "attitude" && nearestName(key, ["attitude", "pessimistic"])) {
      throw new TypeError(`problem has no field "${key}"; did you mean "attitude"?`);
    }
  }
}

function checkLevel(name: LevelName, level: AnyLevel): Box {
  for (const field of [...SPLIT_FUNCTIONS, "evaluate", "domain", "respond", "breakTie"] as const) {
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
  const split = SPLIT_FUNCTIONS.find((field) => level[field] !== undefined);
  if (level.evaluate && split) {
    const rule = `be absent when ${name}.evaluate is given`;
    throw new TypeError(broken(`${name}.${split}`, rule, level[split]));
  }
  if (!level.evaluate && !level.objective) {
    const rule = `be a function, unless ${name}.evaluate is given`;
    throw new TypeError(broken(`${name}.objective`, rule, level.objective));
  }
  if (level.sense !== undefined) checkChoice(`${name}.sense`, level.sense, ["min", "max"]);
  return checkBox(name, level);
}

function checkIndices(field: string, indices: readonly number[] = [], length: number): number[] {
  if (!Array.isArray(indices)) throw new TypeError(broken(field, "be a list of indices", indices));
  for (const [k, index] of indices.entries()) {
    checkWholeNumber(`${field}[${k}]`, index, 0, length - 1);
  }
  return [...new Set<number>(indices)].sort((a, b) => a - b);
}

function checkBox(name: LevelName, level: AnyLevel): Box {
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

/** The starts as a list, checked against the boxes. A follower with its own solver needs no guess. */
export function checkStartPoints(
  start: Start | Start[] = [],
  shape: Shape,
  name = "start",
): Start[] {
  return [start].flat().map(({ x, y }, k) => {
    const prefix = Array.isArray(start) ? `${name}[${k}].` : name && `${name}.`;
    return {
      x: checkPoint(`${prefix}x`, x, shape.leader),
      ...y && !shape.responds && { y: checkPoint(`${prefix}y`, y, shape.follower) },
    };
  });
}
