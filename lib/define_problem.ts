// Variables by name. The solver sees an ordinary problem, whose functions name the lists for the user's.
import { MalformedReturn } from "./evaluation/outcome.ts";
import {
  broken,
  checkKeys,
  checkObject,
  checkOptionalFunction,
  checkWholeNumber,
} from "./input/check.ts";
import { FOLLOWER_FIELDS, FRONT_FIELDS, LEVEL_FIELDS } from "./input/check_level.ts";
import { checkProblem } from "./input/check_problem.ts";
import {
  byName,
  labelsOf,
  type Layout,
  listed,
  namedPair,
  NAMES,
  type Names,
} from "./input/names.ts";
import { MAX_RESPONSE_LENGTH } from "./input/shape.ts";
import type { Box } from "./numerics/box.ts";
import type {
  AnyProblem,
  Followers,
  FrontProblem,
  Game,
  Named,
  NamedValues,
  Point,
  ProblemInput,
} from "./problem.ts";
import type {
  AllValues,
  Definition,
  NamedFrontLeader,
  NamedLeader,
  Values,
  Variable,
  Variables,
} from "./variables.ts";

/** The fields that `variables` stands for, and those that need a list. */
const LISTED_FIELDS = ["bounds", "integers", "categorical", "logarithmic", "breakTie"];
const FUNCTIONS = ["objective", "objectives", "constraints", "equalities", "evaluate", "domain"];

type Stated = Record<string, unknown>;

/**
 * Makes a problem whose variables have names. Its functions get objects, whose types are inferred,
 * and its results gain `named`.
 *
 * @example
 * ```ts
 * import { defineProblem, solve } from "../mod.ts";
 *
 * const problem = defineProblem({
 *   leader: {
 *     variables: { toll: [0, 10], booth: { choices: ["camera", "gate"] } },
 *     sense: "max",
 *     objective: ({ toll, booth }, { flow }) => toll * flow - (booth === "gate" ? 3 : 1),
 *   },
 *   follower: {
 *     variables: { flow: [0, 20] },
 *     objective: ({ toll }, { flow }) => (flow - 8 + toll) ** 2,
 *   },
 * });
 *
 * const { named } = await solve(problem, { seed: 1 });
 * console.log(named.x); // { toll: 4, booth: "camera" }
 * ```
 */
export function defineProblem<
  const X extends Variables,
  const Y extends Variables = never,
  const Ys extends readonly Variables[] = [],
>(
  definition: Definition<X, Y, Ys> & { leader: NamedLeader<X, AllValues<Y, Ys>> },
): ([Y] extends [never] ? Game : ProblemInput) & Named<Values<X>, AllValues<Y, Ys>>;
/** Makes a problem for `solveFront`. */
export function defineProblem<
  const X extends Variables,
  const Y extends Variables = never,
  const Ys extends readonly Variables[] = [],
>(
  definition: Definition<X, Y, Ys> & { leader: NamedFrontLeader<X, AllValues<Y, Ys>> },
): FrontProblem & Named<Values<X>, AllValues<Y, Ys>>;
export function defineProblem(definition: object): object {
  checkObject("problem", definition);
  const { leader, follower, followers, shared, ...rest } = definition as Stated;
  if (follower !== undefined && followers !== undefined) {
    throw new TypeError(broken("follower", "be absent where there are followers", follower));
  }
  if (follower !== undefined && shared !== undefined) {
    const rule = "be absent with one follower, whose limits go in follower.constraints";
    throw new TypeError(broken("shared", rule, shared));
  }
  if (followers !== undefined && !Array.isArray(followers)) {
    throw new TypeError(broken("followers", "be a list of levels", followers));
  }
  const upper = readLevel("leader", leader, [...new Set([...LEVEL_FIELDS, ...FRONT_FIELDS])]);
  const lower = followers
    ? Array.from(followers, (level, k) => readLevel(`followers[${k}]`, level, LEVEL_FIELDS))
    : [readLevel("follower", follower, FOLLOWER_FIELDS)];
  const names: Names = {
    x: upper.layout,
    y: lower.flatMap(({ layout }) => layout),
    ...!followers && isOnlySolver(lower[0].stated) && { responseBox: boxOf(lower[0]) },
  };
  const twin = names.y.find(({ name }, k) => names.y.findIndex((other) => other.name === name) < k);
  if (twin) {
    throw new TypeError(broken("followers", "give each variable a name of its own", twin.name));
  }
  checkOptionalFunction("shared", shared);
  const levels = lower.map((level) => withLists(level, names));
  const problem = {
    ...rest,
    leader: withLists(upper, names),
    ...followers ? { followers: levels } : { follower: levels[0] },
    ...shared !== undefined &&
      { shared: overLists(definition as Stated, "shared", names) as Followers["shared"] },
    named: (pair: { x: Point; y: Point }) => namedPair(pair, names),
    [NAMES]: names,
  };
  checkByName(problem as unknown as AnyProblem, [upper, ...lower]);
  return problem;
}

interface ReadLevel {
  field: string;
  stated: Stated;
  layout: Layout;
  variables: Exclude<Variable, readonly number[]>[];
}

function readLevel(field: string, level: unknown, known: readonly string[]): ReadLevel {
  checkObject(field, level);
  const stated = level as Stated;
  checkObject(`${field}.variables`, stated.variables);
  checkKeys(field, stated, ["variables", ...known.filter((key) => !LISTED_FIELDS.includes(key))]);
  const entries = Object.entries(stated.variables as Variables);
  const variables = entries.map(([name, variable]) =>
    readVariable(`${field}.variables.${name}`, variable)
  );
  const layout = variables.map(({ length, choices }, k) => ({
    name: entries[k][0],
    length,
    choices: choices && [...choices],
  }));
  const size = variables.reduce((sum, { length = 1 }) => sum + length, 0);
  if (size > MAX_RESPONSE_LENGTH) {
    throw new RangeError(
      broken(`${field}.variables`, `have at most ${MAX_RESPONSE_LENGTH} values`, size),
    );
  }
  return { field, stated, layout, variables };
}

function readVariable(field: string, variable: Variable): ReadLevel["variables"][number] {
  if (Array.isArray(variable)) return { bounds: variable };
  if (typeof variable !== "object" || variable === null) {
    throw new TypeError(
      broken(field, "be [low, high], or an object with bounds or choices", variable),
    );
  }
  const read = variable as ReadLevel["variables"][number];
  const { choices, length } = read;
  checkKeys(
    field,
    read,
    choices === undefined
      ? ["bounds", "integer", "logarithmic", "length", "choices"]
      : ["choices", "length"],
  );
  if (length !== undefined) checkWholeNumber(`${field}.length`, length, 1, MAX_RESPONSE_LENGTH);
  for (const flag of ["integer", "logarithmic"] as const) {
    if (typeof (read[flag] ?? false) !== "boolean") {
      throw new TypeError(broken(`${field}.${flag}`, "be true or false", read[flag]));
    }
  }
  const isChoice = (choice: unknown) =>
    typeof choice === "string" || typeof choice === "boolean" || Number.isFinite(choice);
  if (
    choices !== undefined &&
    !(Array.isArray(choices) && choices.length > 0 && Array.from(choices).every(isChoice) &&
      new Set(choices).size === choices.length)
  ) {
    throw new TypeError(
      broken(`${field}.choices`, "be a list of distinct strings, numbers or booleans", choices),
    );
  }
  return read;
}

function isOnlySolver({ respond, objective, evaluate }: Stated): boolean {
  return !!respond && !objective && !evaluate;
}

/** The fields that `variables` stands for. */
function listsOf({ variables }: ReadLevel) {
  const entries = variables.flatMap((variable) =>
    Array<typeof variable>(variable.length ?? 1).fill(variable)
  );
  const where = (has: (variable: typeof entries[number]) => unknown) =>
    [...entries.keys()].filter((j) => has(entries[j]));
  return {
    bounds: entries.map(({ bounds = [-Infinity, Infinity], choices }) =>
      choices ? [0, choices.length - 1] : bounds
    ),
    integers: where(({ integer, choices }) => integer || choices),
    categorical: where(({ choices }) => choices),
    logarithmic: where(({ logarithmic }) => logarithmic),
  };
}

function boxOf(level: ReadLevel): Box {
  for (const [k, { bounds }] of level.variables.entries()) {
    const isRange = (range: unknown) =>
      Array.isArray(range) && range.length === 2 && range.every((end) => typeof end === "number") &&
      range[0] <= range[1];
    if (bounds !== undefined && !isRange(bounds)) {
      const field = `${level.field}.variables.${level.layout[k].name}`;
      throw new TypeError(broken(field, "be [low, high], with low at most high", bounds));
    }
  }
  const { bounds, integers } = listsOf(level);
  return { low: bounds.map(([low]) => low), high: bounds.map(([, high]) => high), integers };
}

/** The level as the solver takes it. */
function withLists(read: ReadLevel, names: Names): Stated {
  const { variables: _, ...level } = read.stated;
  for (const key of [...FUNCTIONS, "respond"]) {
    if (typeof level[key] === "function") level[key] = overLists(read.stated, key, names);
  }
  const lists = listsOf(read);
  return { ...level, ...isOnlySolver(level) ? { integers: lists.integers } : lists };
}

/** The user's function `key` of `owner`, as a function of lists. A journal still knows it by the user's text. */
function overLists(owner: Stated, key: string, names: Names): (x: Point, y: Point) => unknown {
  const own = owner[key] as (x: NamedValues, y?: NamedValues) => unknown;
  const size = labelsOf(names.y).length;
  const asList = (response: unknown) => {
    // A solver that failed gives [NaN], and need not know the length of y.
    if (
      response === null ||
      Array.isArray(response) && (response.length === size || Number.isNaN(response[0]))
    ) return response;
    try {
      return listed("follower.respond()", response, names.y);
    } catch (error) {
      throw new MalformedReturn((error as Error).message);
    }
  };
  const wrapped = key === "respond"
    ? (x: Point) => {
      const response = own.call(owner, byName(x, names.x)) as PromiseLike<unknown> | null;
      return typeof response?.then === "function" ? response.then(asList) : asList(response);
    }
    : (x: Point, y: Point) =>
      own.call(owner, byName(x, names.x), y.length > 0 ? byName(y, names.y) : {});
  return Object.assign(wrapped, { toString: () => String(own) });
}

/** The usual checks, with a variable's name in place of its index. */
function checkByName(problem: AnyProblem, levels: readonly ReadLevel[]): void {
  try {
    checkProblem(problem);
  } catch (error) {
    (error as Error).message = (error as Error).message.replace(
      /^(\S+)\.bounds(?:\[(\d+)\])?/,
      (whole, field, j) => {
        const { layout } = levels.find((level) => level.field === field) ?? {};
        const owners = layout?.flatMap(({ name, length = 1 }) => Array<string>(length).fill(name));
        return owners ? `${field}.variables${j ? `.${owners[j]}` : ""}` : whole;
      },
    );
    throw error;
  }
}
