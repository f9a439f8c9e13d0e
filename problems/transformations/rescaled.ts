import { clamp } from "../../lib/numerics/box.ts";
import { Random } from "../../lib/numerics/random.ts";
import type { Point } from "../../lib/problem.ts";
import { between, signed } from "../draws.ts";
import type { TestLevel, TestProblem } from "../test_problem.ts";
import {
  checkTestProblem,
  isContinuous,
  seedOf,
  substitute,
  variationLabels,
  withoutDomains,
} from "./variation.ts";

type Decades = readonly [low: number, high: number];

/** The ranges of the random factors and offsets, as powers of ten. */
export interface UnitRanges {
  variableFactor: Decades;
  /** In widths of the variable's range. */
  variableOffset: Decades;
  leaderFactor: Decades;
  followerFactor: Decades;
  /** In units of the original objective. */
  followerOffset: Decades;
}

const HARSH: UnitRanges = {
  variableFactor: [-6, 6],
  variableOffset: [0, 3],
  leaderFactor: [2, 6],
  followerFactor: [-6, -2],
  followerOffset: [2, 4],
};

function magnitude(random: Random, decades: Decades): number {
  return 10 ** between(random, ...decades);
}

function drawVariableUnits(level: TestLevel, ranges: UnitRanges, random: Random) {
  const bounds = level.bounds.map(([low, high], i) => {
    if (!isContinuous(level, i)) return [low, high];
    const width = (high - low) * magnitude(random, ranges.variableFactor);
    const start = width * signed(random, 1, 1) * magnitude(random, ranges.variableOffset);
    return [start, start + width];
  });
  const mapping = (from: TestLevel["bounds"], to: TestLevel["bounds"]) => (point: Point) =>
    point.map((value, i) => {
      if (!isContinuous(level, i)) return value;
      const share = (value - from[i][0]) / (from[i][1] - from[i][0]);
      return clamp(to[i][0] * (1 - share) + to[i][1] * share, to[i][0], to[i][1]);
    });
  return { bounds, toNew: mapping(level.bounds, bounds), toOld: mapping(bounds, level.bounds) };
}

/** The problem in other units. Constraint values keep theirs, since tolerances are absolute. */
export function changeUnits(problem: TestProblem, ranges: UnitRanges, random: Random): TestProblem {
  const { optimum } = problem;
  const xs = drawVariableUnits(problem.leader, ranges, random);
  const ys = drawVariableUnits(problem.follower, ranges, random);
  const convert = (level: TestLevel, bounds: number[][], factor: number, offset: number) => {
    const moved = substitute(level, (x, y) => [xs.toOld(x), ys.toOld(y)]);
    const objective = (x: Point, y: Point) => factor * (moved.objective(x, y) + offset);
    return { ...moved, bounds, objective };
  };
  // Runs are judged relative to max(1, |F*|). A small factor or a large offset would pass any run.
  const leaderFactor = magnitude(random, ranges.leaderFactor);
  const leaderOffset = (optimum.leader < 0 ? -1 : 1) * between(random, 0.5, 1);
  const followerFactor = magnitude(random, ranges.followerFactor);
  const followerOffset = signed(random, 1, 1) * magnitude(random, ranges.followerOffset);
  return {
    ...problem,
    leader: convert(problem.leader, xs.bounds, leaderFactor, leaderOffset),
    follower: convert(problem.follower, ys.bounds, followerFactor, followerOffset),
    optimum: {
      ...optimum,
      x: xs.toNew(optimum.x),
      y: ys.toNew(optimum.y),
      leader: leaderFactor * (optimum.leader + leaderOffset),
      follower: followerFactor * (optimum.follower + followerOffset),
    },
  };
}

/** Options of {@linkcode rescaled}. */
export interface RescaledOptions {
  /**
   * A whole number that, with the problem's name, fixes the units.
   * @default {1}
   */
  seed?: number;
}

/**
 * The same problem in awkward units: variables from 1e-6 to 1e6 times as large and far from 0, a
 * huge leader's objective, and a tiny follower's objective on top of a large constant.
 *
 * ```ts
 * import { getProblem, rescaled } from "../mod.ts";
 *
 * rescaled(getProblem("P1"), { seed: 2 }).name; // "P1-rescaled-2"
 * ```
 */
export function rescaled(problem: TestProblem, options: RescaledOptions = {}): TestProblem {
  checkTestProblem(problem);
  problem = withoutDomains(problem);
  const labels = variationLabels(problem, "rescaled", seedOf(options));
  return { ...changeUnits(problem, HARSH, new Random(labels.name)), ...labels };
}
