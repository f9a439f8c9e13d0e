// Checks a problem of any kind without calling it.
import type { Box } from "../numerics/box.ts";
import type { AnyProblem, Followers, Problem } from "../problem.ts";
import { broken, checkChoice, checkObject, checkOptionalFunction, nearestName } from "./check.ts";
import {
  type AnyLevel,
  checkLevel,
  COMMON_WORDS,
  fieldsOf,
  FOLLOWER_FIELDS,
  FRONT_FIELDS,
  LEVEL_FIELDS,
  MAX_VARIABLES,
} from "./check_level.ts";
import { namesOf } from "./names.ts";
import type { Player, Shape } from "./shape.ts";

const MAX_FOLLOWERS = 50;

/** The fields of a problem of any kind. Its {@linkcode Shape} says which are there. */
export type Fields =
  & Omit<Problem, "leader" | "follower">
  & Followers
  & Record<"leader" | "follower", AnyLevel>;

export function fieldsIn(problem: AnyProblem): Fields {
  return problem as Fields;
}

/** Whether the leader says that it has several objectives. */
export function isFront(problem: AnyProblem): boolean {
  const { objective, objectives, senses, evaluate } = fieldsIn(problem)?.leader ?? {};
  return !objective && (senses !== undefined || (objectives !== undefined && !evaluate));
}

/** Returns all that a method may know of the problem. */
export function checkProblem(problem: AnyProblem, asFront = isFront(problem)): Shape {
  checkObject("problem", problem);
  const fields = fieldsIn(problem);
  const level = fieldsOf("leader", fields.leader, asFront ? FRONT_FIELDS : LEVEL_FIELDS);
  const isGame = fields.follower === undefined && fields.followers !== undefined;
  const follower = isGame ? {} : fieldsOf("follower", fields.follower, FOLLOWER_FIELDS);
  const leader = checkLevel("leader", level, asFront ? "objectives" : "objective");
  const { cost = 1, ...lower } = isGame
    ? checkFollowers(fields)
    : { follower: checkLevel("follower", follower), cost: follower.cost };
  const { name = "", attitude = "optimistic" } = problem;
  if (typeof name !== "string") throw new TypeError(broken("name", "be a string", name));
  checkChoice("attitude", attitude, ["optimistic", "pessimistic"]);
  if (asFront && attitude === "pessimistic") {
    const rule =
      'be "optimistic" for a front, as no response is the worst in all objectives at once';
    throw new RangeError(broken("attitude", rule, attitude));
  }
  checkExtraFields(problem, isGame);
  const names = namesOf(problem, leader, lower.follower);
  return {
    leader,
    ...lower,
    ...asFront && { front: { senses: level.senses } },
    ...names && { names },
    pessimistic: attitude === "pessimistic",
    maximises: level.sense === "max",
    responds: follower.respond !== undefined,
    breaksTies: follower.breakTie !== undefined,
    hasDomain: { leader: !!level.domain, follower: !!follower.domain },
    costRatio: cost / (level.cost ?? 1),
  };
}

function checkFollowers(
  { followers, shared, equilibrium }: Fields,
): Pick<Shape, "follower" | "game"> & { cost: number } {
  if (!Array.isArray(followers) || followers.length === 0) {
    throw new TypeError(broken("followers", "be a list of at least one level", followers));
  }
  if (followers.length > MAX_FOLLOWERS) {
    throw new RangeError(
      broken("followers", `list at most ${MAX_FOLLOWERS} levels`, followers.length),
    );
  }
  checkOptionalFunction("shared", shared);
  if (shared || equilibrium !== undefined) {
    checkChoice("equilibrium", equilibrium, ["variational", "any"]);
  }
  let [size, cost] = [0, 0];
  const players = Array.from(followers, (given: AnyLevel, k): Player => {
    const level = fieldsOf(`followers[${k}]`, given, LEVEL_FIELDS);
    const [box, offset] = [checkLevel(`followers[${k}]`, level), size];
    size += box.low.length;
    cost += (level.cost ?? 1) / followers.length;
    return { box, offset, maximises: level.sense === "max", hasDomain: !!level.domain };
  });
  if (size > MAX_VARIABLES) {
    throw new RangeError(
      broken("followers", `have at most ${MAX_VARIABLES} variables in all`, size),
    );
  }
  return { follower: joinedBox(players), game: { players, ...shared && { equilibrium } }, cost };
}

function joinedBox(players: readonly Player[]): Box {
  const indices = (kind: "integers" | "categorical" | "logarithmic") =>
    players.flatMap(({ box, offset }) => box[kind]?.map((j) => j + offset) ?? []);
  return {
    low: players.flatMap(({ box }) => box.low),
    high: players.flatMap(({ box }) => box.high),
    integers: indices("integers"),
    categorical: indices("categorical"),
    logarithmic: indices("logarithmic"),
  };
}

/** A problem with `follower` may use these words for data of its own, so they are no error. */
export function unusedGameFields(problem: AnyProblem): string | undefined {
  const { follower, followers, shared } = fieldsIn(problem);
  const isLevels = Array.isArray(followers) && followers.some((level) => level?.bounds);
  if (!follower || !(isLevels || typeof shared === "function")) return undefined;
  return `The problem has a follower, so its ${
    isLevels ? "followers were" : "shared constraints were"
  } not used. For a game, give followers in place of follower.`;
}

/** A problem may carry data of its own, but not a field that was meant for the solver. */
function checkExtraFields(problem: AnyProblem, isGame: boolean): void {
  for (const key of Object.keys(problem)) {
    if (FOLLOWER_FIELDS.includes(key) && !(key in COMMON_WORDS)) {
      throw new TypeError(`problem has no field "${key}"; it belongs in leader or follower`);
    }
    if (key !== "attitude" && nearestName(key, ["attitude", "pessimistic"])) {
      throw new TypeError(`problem has no field "${key}"; did you mean "attitude"?`);
    }
    const isLikeShared = /^share/i.test(key) || nearestName(key, ["shared"]);
    const isFunction = typeof Reflect.get(problem, key) === "function";
    if (isGame && !fieldsIn(problem).shared && isLikeShared && isFunction) {
      throw new TypeError(`problem has no field "${key}"; did you mean "shared"?`);
    }
  }
}
