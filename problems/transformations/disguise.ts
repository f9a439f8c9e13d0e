// A test problem as people would write it: in a huge box or none, in odd units, with a big M, or
// undefined outside its constraints. The optimum stays, and a pair can be taken back to the original.

import { checkChoice } from "../../lib/input/check.ts";
import { clamp } from "../../lib/numerics/box.ts";
import { Random } from "../../lib/numerics/random.ts";
import type { Point } from "../../lib/problem.ts";
import { between, signed } from "../draws.ts";
import { type TestLevel, type TestProblem, withOptimumAt } from "../test_problem.ts";
import { idleSides, includesSide, linearRows, type Side, sidesOf } from "./disguise_bounds.ts";
import {
  checkTestProblem,
  isContinuous,
  seedOf,
  substitute,
  variationLabels,
  withoutDomains,
} from "./variation.ts";

/** A pair of a disguised problem, in the original's variables and units. */
export interface Restored {
  /** The original. Where the pair lies past a bound that was dropped, that bound is moved out to it. */
  problem: TestProblem;
  /** The leader's decision, inside the box of `problem`. */
  x: number[];
  /** The follower's response, inside the box of `problem`. */
  y: number[];
  /** By how much the pair missed the rows that the disguise added. */
  excess: number;
}

/** A disguised problem, and the way back. */
export interface Disguise {
  /** What the solver is given. */
  problem: TestProblem;
  /** Takes a pair of `problem` back, to be judged in the original's units. */
  restore(pair: { x: Point; y: Point }): Restored;
}

/** One way to disguise a problem. */
export type DisguiseKind = "widened" | "unbounded" | "units" | "big-m" | "undefined";

/** Options of {@linkcode disguise}. */
export interface DisguiseOptions {
  /**
   * A whole number that, with the problem's name, fixes the factors.
   * @default {1}
   */
  seed?: number;
}

/** Whole numbers are exact up to 9e15. */
const WIDEST_WHOLE = 1e15;
/** At some optima the feasible set is one point, which rounding puts just outside a row. */
const ROUNDING_MARGIN = 1e-9;
const MAX_SHORTFALL = 10;

function withRows(level: TestLevel, more: (x: Point, y: Point) => number[]): TestLevel {
  const { constraints = () => [] } = level;
  return { ...level, constraints: (x, y) => [...constraints(x, y), ...more(x, y)] };
}

function rowCount({ optimum: { x, y } }: TestProblem, level: TestLevel): number {
  return level.constraints?.(x, y).length ?? 0;
}

/** Moves `moved` out by `reach` widths. Those that are not `idle` come back as constraints. */
function moveBounds(original: TestProblem, reach: number, moved: Side[], idle: Side[]): Disguise {
  const restated = moved.filter((side) => !includesSide(idle, side));
  // In a narrow range the row is a share of the width, or a tolerance would swallow the range.
  const rowOf = ({ level, index, end }: Side, own: Point) => {
    const range = original[level].bounds[index];
    return (own[index] - range[end]) * (end ? 1 : -1) / Math.min(1, range[1] - range[0]);
  };
  const widen = (name: Side["level"]): TestLevel => {
    const level = original[name];
    const bounds = level.bounds.map((range, index) =>
      range.map((bound, end) => {
        if (!includesSide(moved, { level: name, index, end: end as 0 | 1 })) return bound;
        let step = reach * (range[1] - range[0]);
        if (step < Infinity && level.integers?.includes(index)) {
          step = Math.min(Math.ceil(step), WIDEST_WHOLE);
        }
        return end ? bound + step : bound - step;
      })
    );
    const own = restated.filter((side) => side.level === name);
    const rows = (x: Point, y: Point) => own.map((side) => rowOf(side, name === "leader" ? x : y));
    return { ...own.length > 0 ? withRows(level, rows) : level, bounds };
  };
  const restore = ({ x, y }: { x: Point; y: Point }): Restored => {
    const pair = { leader: x, follower: y };
    const [leader, follower] = (["leader", "follower"] as const).map((level) => ({
      ...original[level],
      bounds: original[level].bounds.map(([low, high], index) => [
        includesSide(idle, { level, index, end: 0 }) ? Math.min(low, pair[level][index]) : low,
        includesSide(idle, { level, index, end: 1 }) ? Math.max(high, pair[level][index]) : high,
      ]),
    }));
    return {
      problem: { ...original, leader, follower },
      x: inside(leader, x),
      y: inside(follower, y),
      excess: restated.reduce((sum, side) => sum + Math.max(0, rowOf(side, pair[side.level])), 0),
    };
  };
  return {
    problem: { ...original, leader: widen("leader"), follower: widen("follower") },
    restore,
  };
}

function inside({ bounds }: TestLevel, point: Point): number[] {
  return bounds.map(([low, high], i) => clamp(point[i], low, high));
}

/** A lower bound of 0 that matters stays a bound: a sign is what people do write down. */
function widened(problem: TestProblem, reach: number): Disguise {
  const idle = idleSides(problem);
  const moved = [...sidesOf(problem, "leader"), ...sidesOf(problem, "follower")].filter((side) =>
    side.end === 1 || problem[side.level].bounds[side.index][0] !== 0 || includesSide(idle, side)
  );
  return moveBounds(problem, reach, moved, idle);
}

/** Every factor is a power of two, from 1e3 to 1e6 or its inverse, so that no digit is lost. */
function inOtherUnits(original: TestProblem, random: Random): Disguise {
  const factor = () => 2 ** Math.round(signed(random, 10, 20));
  const { leader, follower, optimum } = original;
  const [xs, ys] = [leader, follower].map((level) =>
    level.bounds.map((_, i) => isContinuous(level, i) ? factor() : 1)
  );
  const times = (values: Point, factors: Point) => values.map((value, i) => value * factors[i]);
  const over = (values: Point, factors: Point) => values.map((value, i) => value / factors[i]);
  const convert = (level: TestLevel, units: Point): TestLevel => {
    const { objective, constraints, equalities } = substitute(
      level,
      (x, y) => [over(x, xs), over(y, ys)],
    );
    const ofObjective = factor();
    const ofRows = Array.from({ length: rowCount(original, level) }, factor);
    // `equalityTolerance` is part of the problem, so a smaller equality would hold on a wider set.
    const ofEqualities = 2 ** Math.round(between(random, 10, 20));
    return {
      ...level,
      bounds: level.bounds.map((range, i) => range.map((bound) => bound * units[i])),
      objective: (x, y) => ofObjective * objective(x, y),
      constraints: constraints && ((x, y) => times(constraints(x, y), ofRows)),
      equalities: equalities && ((x, y) => equalities(x, y).map((h) => ofEqualities * h)),
    };
  };
  const converted = { ...original, leader: convert(leader, xs), follower: convert(follower, ys) };
  return {
    problem: withOptimumAt(converted, times(optimum.x, xs), times(optimum.y, ys)),
    restore: ({ x, y }) => ({ problem: original, x: over(x, xs), y: over(y, ys), excess: 0 }),
  };
}

/** The level with `amount` taken off one of its rows. */
function loosened(level: TestLevel, row: number, amount: TestLevel["objective"]): TestLevel {
  const constraints = (x: Point, y: Point) =>
    level.constraints!(x, y).map((value, i) => i === row ? value - amount(x, y) : value);
  return { ...level, constraints };
}

/** The leader gains a switch that loosens a row by M when off, and a row that keeps it on. */
function withSwitch({ problem, restore }: Disguise, M: number, random: Random): Disguise {
  const last = problem.leader.bounds.length;
  const [leader, follower] = [problem.leader, problem.follower]
    .map((level) => substitute(level, (x, y) => [x.slice(0, last), y]));
  const levels = { leader, follower };
  const name = rowCount(problem, problem.follower) > 0 ? "follower" : "leader";
  const row = random.below(rowCount(problem, problem[name]));
  levels[name] = loosened(levels[name], row, (x) => M * (1 - x[last]));
  return {
    problem: {
      ...problem,
      leader: {
        ...withRows(levels.leader, (x) => [1 - x[last]]),
        bounds: [...leader.bounds, [0, 1]],
        integers: [...leader.integers ?? [], last],
      },
      follower: levels.follower,
      optimum: { ...problem.optimum, x: [...problem.optimum.x, 1] },
    },
    restore({ x, y }) {
      const restored = restore({ x: x.slice(0, last), y });
      return { ...restored, excess: restored.excess + 1 - x[last] };
    },
  };
}

/**
 * The follower may fall short of a row at a price of M, and the leader allows no shortfall. The
 * penalty is exact where all rows are linear and M exceeds the multiplier.
 */
function withPenalty(original: TestProblem, M: number, random: Random): Disguise {
  const last = original.follower.bounds.length;
  const [leader, follower] = [original.leader, original.follower]
    .map((level) => substitute(level, (x, y) => [x, y.slice(0, last)]));
  const price = follower.sense === "max" ? -M : M;
  return {
    problem: {
      ...original,
      leader: withRows(leader, (_x, y) => [y[last]]),
      follower: {
        ...loosened(
          follower,
          random.below(rowCount(original, original.follower)),
          (_x, y) => y[last],
        ),
        bounds: [...follower.bounds, [0, MAX_SHORTFALL]],
        objective: (x, y) => follower.objective(x, y) + price * y[last],
      },
      optimum: { ...original.optimum, y: [...original.optimum.y, 0] },
    },
    restore: ({ x, y }) => ({ problem: original, x: [...x], y: y.slice(0, last), excess: y[last] }),
  };
}

/** The problem as it is if it has an inequality, or else with the follower's upper bounds as such. */
function withSomeRows(problem: TestProblem): Disguise {
  const hasRows = rowCount(problem, problem.leader) + rowCount(problem, problem.follower) > 0;
  const moved = hasRows ? [] : sidesOf(problem, "follower").filter(({ end }) => end === 1);
  return moveBounds(problem, 1, moved, []);
}

function withBigM(problem: TestProblem, random: Random): Disguise {
  const M = 10 ** (6 + random.below(4));
  const { follower } = problem;
  const rows = rowCount(problem, follower);
  const isLinear = rows > 0 && !follower.equalities &&
    linearRows(problem, follower).length === rows;
  return isLinear && random.below(2)
    ? withPenalty(problem, M, random)
    : withSwitch(withSomeRows(problem), M, random);
}

function undefinedOutside(original: TestProblem): Disguise {
  const { problem, restore } = withSomeRows(original);
  const [leader, follower] = [problem.leader, problem.follower].map((level): TestLevel => ({
    ...level,
    objective: (x, y) =>
      level.constraints?.(x, y).some((g) => g > ROUNDING_MARGIN) ? NaN : level.objective(x, y),
  }));
  return { problem: { ...problem, leader, follower }, restore };
}

const DISGUISES: Record<DisguiseKind, (problem: TestProblem, random: Random) => Disguise> = {
  "widened": (problem, random) => widened(problem, 10 ** (2 + random.below(29))),
  "unbounded": (problem) => widened(problem, Infinity),
  "units": inOtherUnits,
  "big-m": withBigM,
  "undefined": undefinedOutside,
};

/** Every kind of disguise. */
export const DISGUISE_KINDS: readonly DisguiseKind[] = Object.keys(DISGUISES) as DisguiseKind[];

/**
 * The same problem, written in a way that trips solvers, with its optimum in place.
 *
 * ```ts
 * import { disguise, getProblem } from "../mod.ts";
 *
 * const { problem, restore } = disguise(getProblem("P1"), "units", { seed: 3 });
 * restore(problem.optimum).x; // [10]
 * ```
 */
export function disguise(
  problem: TestProblem,
  kind: DisguiseKind,
  options: DisguiseOptions = {},
): Disguise {
  checkTestProblem(problem);
  problem = withoutDomains(problem);
  checkChoice("kind", kind, DISGUISE_KINDS);
  const labels = variationLabels(problem, kind, seedOf(options));
  const disguised = DISGUISES[kind](problem, new Random(labels.name));
  return { ...disguised, problem: { ...disguised.problem, ...labels } };
}
