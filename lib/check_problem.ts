import {
  broken,
  checkChoice,
  checkKeys,
  checkObject,
  checkOptionalFunction,
  checkWholeNumber,
  nearestName,
} from "./check.ts";
import type { LevelName } from "./evaluation/request.ts";
import type { Shape } from "./evaluation/run.ts";
import type { Box } from "./numerics/box.ts";
import type { Follower, Problem } from "./problem.ts";

const MAX_VARIABLES = 200;
/** Squares of larger bounds would overflow. */
const MAX_BOUND = 1e100;
const SPLIT_FUNCTIONS = ["objective", "constraints", "equalities"] as const;
const LEADER_FIELDS = ["bounds", "sense", "integers", "evaluate", ...SPLIT_FUNCTIONS];
const FOLLOWER_FIELDS = [...LEADER_FIELDS, "respond"];

/** Checks a problem without calling it, and returns all that a method may know of it. */
export function checkProblem(problem: Problem): Shape {
  checkObject("problem", problem);
  const leader = checkLevel("leader", problem.leader);
  const follower = checkLevel("follower", problem.follower);
  const { name = "", attitude = "optimistic" } = problem;
  if (typeof name !== "string") throw new TypeError(broken("name", "be a string", name));
  checkChoice("attitude", attitude, ["optimistic", "pessimistic"]);
  checkExtraFields(problem);
  return {
    leader,
    follower,
    pessimistic: attitude === "pessimistic",
    responds: problem.follower.respond !== undefined,
  };
}

/** A problem may carry data of its own, but not a field that was meant for the solver. */
function checkExtraFields(problem: Problem): void {
  for (const key of Object.keys(problem)) {
    if (FOLLOWER_FIELDS.includes(key)) {
      throw new TypeError(`problem has no field "${key}"; it belongs in leader or follower`);
    }
    if (key !== "attitude" && nearestName(key, ["attitude", "pessimistic"])) {
      throw new TypeError(`problem has no field "${key}"; did you mean "attitude"?`);
    }
  }
}

function checkLevel(name: LevelName, level: Follower): Box {
  checkObject(name, level);
  // An instance of a class keeps its own state beside the fields.
  if (Object.getPrototypeOf(level) === Object.prototype) {
    checkKeys(name, level, name === "leader" ? LEADER_FIELDS : FOLLOWER_FIELDS);
  }
  for (const field of [...SPLIT_FUNCTIONS, "evaluate", "respond"] as const) {
    checkOptionalFunction(`${name}.${field}`, level[field]);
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

function checkBox(name: LevelName, { bounds, integers = [] }: Follower): Box {
  if (!Array.isArray(bounds) || bounds.length === 0) {
    throw new TypeError(broken(`${name}.bounds`, "be a list of [low, high] pairs", bounds));
  }
  if (bounds.length > MAX_VARIABLES) {
    const rule = `have at most ${MAX_VARIABLES} variables`;
    throw new RangeError(broken(`${name}.bounds`, rule, bounds.length));
  }
  if (!Array.isArray(integers)) {
    throw new TypeError(broken(`${name}.integers`, "be a list of indices", integers));
  }
  for (const [k, index] of integers.entries()) {
    checkWholeNumber(`${name}.integers[${k}]`, index, 0, bounds.length - 1);
  }
  const ranges = Array.from(
    bounds,
    (pair, j) => checkBounds(`${name}.bounds[${j}]`, pair, integers.includes(j)),
  );
  return {
    low: ranges.map(([low]) => low),
    high: ranges.map(([, high]) => high),
    integers: [...new Set<number>(integers)].sort((a, b) => a - b),
  };
}

function checkBounds(field: string, pair: unknown, whole: boolean): [number, number] {
  const [low, high] = Array.isArray(pair) && pair.length === 2 ? pair : [];
  if (typeof low !== "number" || typeof high !== "number") {
    throw new TypeError(broken(field, "be a pair of numbers [low, high]", pair));
  }
  const limit = whole ? Number.MAX_SAFE_INTEGER : MAX_BOUND;
  if (!(Math.abs(low) <= limit && Math.abs(high) <= limit)) {
    throw new RangeError(broken(field, `be finite, and at most ${limit} in size`, pair));
  }
  if (low > high) throw new RangeError(broken(field, "have low <= high", pair));
  if (whole && Math.ceil(low) > high) {
    throw new RangeError(broken(field, "hold a whole number, as the variable is one", pair));
  }
  // Adding 0 turns -0, which JSON cannot hold, into 0.
  return whole ? [Math.ceil(low) + 0, Math.floor(high) + 0] : [low + 0, high + 0];
}
