// Names to problems. A name alone rebuilds its problem, because workers are sent only names.

import { broken, nearestName, show } from "../lib/input/check.ts";
import { AS_RUN } from "./suites/as_run.ts";
import { type Family, randomProblem } from "./generated/random_problem.ts";
import { type TrapFamily, trapProblem } from "./generated/traps.ts";
import { INTEGER } from "./suites/integer.ts";
import { NONCONVEX } from "./suites/nonconvex.ts";
import { PESSIMISTIC } from "./suites/pessimistic.ts";
import { rescaled } from "./transformations/rescaled.ts";
import { rounded } from "./transformations/rounded.ts";
import { smd } from "./suites/smd.ts";
import { parseSmdName } from "./suites/smd_size.ts";
import { P19_SLACK, STANDARD } from "./suites/standard.ts";
import type { TestLevel, TestProblem } from "./test_problem.ts";
import { TP } from "./suites/tp.ts";
import { twist } from "./transformations/twist.ts";

const FIXED = [...STANDARD, P19_SLACK, ...AS_RUN, ...TP, ...PESSIMISTIC, ...INTEGER, ...NONCONVEX];

const MAX_NAME_LENGTH = 200;

/** What each suffix of a name does, given the number that may follow it. */
const VARIATIONS: Record<string, (problem: TestProblem, setting?: number) => TestProblem> = {
  twisted: (problem, seed) => twist(problem, { seed }),
  rescaled: (problem, seed) => rescaled(problem, { seed }),
  rounded,
};

function namesOf(problems: readonly TestProblem[]): string[] {
  return problems.map(({ name }) => name);
}

function numbered(prefix: string, first: number, last: number, suffix = ""): string[] {
  return Array.from({ length: last - first + 1 }, (_, i) => `${prefix}${first + i}${suffix}`);
}

const DISJOINT_SUITES = {
  "standard": namesOf(STANDARD),
  "smd": numbered("SMD", 1, 6),
  "as-run": namesOf(AS_RUN),
  "smd-hard": numbered("SMD", 7, 12),
  "smd-20": numbered("SMD", 1, 6, "-20"),
  "tp": namesOf(TP),
  "twisted": numbered("SMD", 1, 8, "-twisted"),
  "rescaled": ["P1", "P2", "P3", "P7", "P9", "P11", "P14", "P15", "SMD1", "SMD2", "SMD4", "SMD6"]
    .map((name) => `${name}-rescaled`),
  // Their followers have a sharp minimum, or one of value 0, so rounding hardly moves the response.
  "rounded": ["P1", "P6", "P8", "P10", "P11", "P13", "P16", "SMD1", "SMD2"]
    .map((name) => `${name}-rounded`),
  "linear": numbered("LINEAR-", 1, 20),
  "quadratic": numbered("QUADRATIC-", 1, 20),
  "pessimistic": namesOf(PESSIMISTIC),
  "integer": namesOf(INTEGER),
  "nonconvex": namesOf(NONCONVEX),
  "switches": numbered("SWITCH-", 1, 9),
  "near-ties": numbered("NEAR-TIE-", 1, 8),
  "packing": numbered("PACKING-", 1, 6),
  "thin": numbered("THIN-", 1, 9),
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
  const copyLevel = (level: TestLevel) => ({
    ...level,
    bounds: level.bounds.map((range) => [...range]),
    integers: level.integers?.slice(),
  });
  return {
    ...problem,
    leader: copyLevel(problem.leader),
    follower: copyLevel(problem.follower),
    optimum: structuredClone(problem.optimum),
  };
}

function findProblem(name: string): TestProblem | undefined {
  if (name.length > MAX_NAME_LENGTH) return undefined;
  const fixed = FIXED.find((problem) => problem.name.toLowerCase() === name.toLowerCase());
  if (fixed) return copyOf(fixed);
  const smdArguments = parseSmdName(name);
  if (smdArguments) return smd(...smdArguments);
  const generated = /^(LINEAR|QUADRATIC)-(\d+)$/.exec(name.toUpperCase());
  if (generated) return randomProblem(generated[1] as Family, Number(generated[2]));
  const trap = /^(SWITCH|NEAR-TIE|PACKING|THIN)-(\d+)$/.exec(name.toUpperCase());
  if (trap) return trapProblem(trap[1] as TrapFamily, Number(trap[2]));

  const [, base, word, setting] = /^(.+)-([a-z]+)(?:-(\d+))?$/.exec(name.toLowerCase()) ?? [];
  const original = Object.hasOwn(VARIATIONS, word) ? findProblem(base) : undefined;
  return original && VARIATIONS[word](original, setting ? Number(setting) : undefined);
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
