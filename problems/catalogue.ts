// Names to problems. A name alone rebuilds its problem, because workers are sent only names.

import { broken, nearestName, show } from "../lib/check.ts";
import { smd } from "./smd.ts";
import { parseSmdName } from "./smd_size.ts";
import { P19_SLACK, STANDARD } from "./standard.ts";
import type { TestLevel, TestProblem } from "./test_problem.ts";
import { TP } from "./tp.ts";

const FIXED = [...STANDARD, P19_SLACK, ...TP];

function namesOf(problems: readonly TestProblem[]): string[] {
  return problems.map(({ name }) => name);
}

function numbered(prefix: string, first: number, last: number, suffix = ""): string[] {
  return Array.from({ length: last - first + 1 }, (_, i) => `${prefix}${first + i}${suffix}`);
}

const DISJOINT_SUITES = {
  "standard": namesOf(STANDARD),
  "smd": numbered("SMD", 1, 6),
  "smd-hard": numbered("SMD", 7, 12),
  "smd-20": numbered("SMD", 1, 6, "-20"),
  "tp": namesOf(TP),
};

/**
 * The names of the problems in each suite.
 *
 * ```ts
 * import { getProblem, SUITES } from "./mod.ts";
 *
 * const problems = SUITES.standard.map(getProblem);
 * ```
 */
export const SUITES: Readonly<Record<string, readonly string[]>> = {
  ...DISJOINT_SUITES,
  paper: [...DISJOINT_SUITES.standard, ...DISJOINT_SUITES.smd],
  all: [...Object.values(DISJOINT_SUITES).flat(), P19_SLACK.name],
};

/** A copy, so that a caller who edits a problem does not change it for the next one. */
function copyOf(problem: TestProblem): TestProblem {
  const copyLevel = (level: TestLevel) => ({ ...level, bounds: level.bounds.map((b) => [...b]) });
  return {
    ...problem,
    leader: copyLevel(problem.leader),
    follower: copyLevel(problem.follower),
    optimum: structuredClone(problem.optimum),
  };
}

function findProblem(name: string): TestProblem | undefined {
  const fixed = FIXED.find((problem) => problem.name.toLowerCase() === name.toLowerCase());
  if (fixed) return copyOf(fixed);
  const smdArguments = parseSmdName(name);
  return smdArguments && smd(...smdArguments);
}

function refuse(kind: string, name: string, known: readonly string[]): never {
  const guess = nearestName(name, known);
  const hint = guess
    ? `did you mean "${guess}"?`
    : `problems have names such as P1, SMD2, SMD2-20 and TP3, and the suites are ` +
      Object.keys(SUITES).join(", ");
  throw new RangeError(`There is no ${kind} ${show(name)}; ${hint}`);
}

/**
 * The problem with this name, in any letter case.
 *
 * ```ts
 * import { getProblem } from "./mod.ts";
 *
 * getProblem("p1").optimum; // { x: [10], y: [10], leader: 100, follower: 0 }
 * ```
 */
export function getProblem(name: string): TestProblem {
  if (typeof name !== "string") throw new TypeError(broken("name", "be a string", name));
  return findProblem(name) ?? refuse("problem", name, SUITES.all);
}

/**
 * The canonical names of the listed problems and suites, in order and without repeats.
 *
 * ```ts
 * import { selectProblems } from "./mod.ts";
 *
 * selectProblems(["smd2", "SMD"]); // ["SMD2", "SMD1", "SMD3", "SMD4", "SMD5", "SMD6"]
 * ```
 */
export function selectProblems(list: readonly string[]): string[] {
  if (!Array.isArray(list) || list.some((name) => typeof name !== "string")) {
    throw new TypeError(broken("problems", "be a list of names", list));
  }
  const names = list.flatMap((name: string) => {
    if (Object.hasOwn(SUITES, name.toLowerCase())) return SUITES[name.toLowerCase()];
    return findProblem(name)?.name ??
      refuse("problem or suite", name, [...Object.keys(SUITES), ...SUITES.all]);
  });
  return [...new Set(names)];
}
