// Which bounds of a test problem can be dropped. A bound is idle if, without it, the optimum stays
// and so do the follower's best responses at every x of the leader's box.

import { diagonal } from "../../lib/numerics/matrix.ts";
import { type Row, solveQp } from "../../lib/numerics/quadratic_program.ts";
import { Random } from "../../lib/numerics/random.ts";
import { axis, dot } from "../../lib/numerics/vector.ts";
import type { Point } from "../../lib/problem.ts";
import { between } from "../draws.ts";
import { checkedSplit, parseSmdName } from "../suites/smd_size.ts";
import { repeat, type TestLevel, type TestProblem } from "../test_problem.ts";

/** One bound of one variable. `end` indexes `[low, high]`. */
export interface Side {
  level: "leader" | "follower";
  index: number;
  end: 0 | 1;
}

/**
 * Idle by the response's closed form, which the problem's own file states or makes plain: it stays
 * inside the bound, or F only grows beyond it. "y0" is both bounds, and "y0+" the upper one.
 */
const IDLE_BY_ARGUMENT: Record<string, string> = {
  "P1": "x0 y0",
  "P10": "x0 x1",
  "P11": "x0 y0+",
  "P14": "x0 y0+",
  "P17": "x0 y0",
  "TP9": "x0 x1 x2 x3 x4",
  "TP10": "x0 x1 x2 x3 x4 x5 x6 x7 x8 x9",
  "NONCONVEX-7": "x0 y0",
  "NONCONVEX-9": "x0 y0",
  "NONCONVEX-10": "x0 y0 y1",
  "NONCONVEX-11": "x0 x1 y0",
  "NONCONVEX-13": "x0 x1",
  "NONCONVEX-14": "x0 y0 y1",
  "NONCONVEX-15": "x0 y0",
  "NONCONVEX-17": "x0 y0 y1",
  "NONCONVEX-19": "x0 x1 y0",
  "NONCONVEX-20": "x0 x1 y0",
  "NONCONVEX-25": "x0 x1",
  "NONCONVEX-26": "x0+ y0 y1",
  "INTEGER-3": "x0 y0",
  "INTEGER-4": "x0 y0",
  "INTEGER-7": "x0 x1 y0+",
  "PESSIMISTIC-3": "x0+ y0",
  "PESSIMISTIC-4": "x0 y0",
  "PESSIMISTIC-5": "x0 y1",
  "PESSIMISTIC-6": "x0+ y0 y1",
};

const LINEARITY_SAMPLES = 24;
/** A bound counts as implied when no point of the linear rows lies this share of the width past it. */
const IMPLIED_MARGIN = 1e-7;

function sidesOfVariable(level: Side["level"], index: number): Side[] {
  return [{ level, index, end: 0 }, { level, index, end: 1 }];
}

/** The bounds of a level's variables that are not fixed. */
export function sidesOf(problem: TestProblem, level: Side["level"]): Side[] {
  return problem[level].bounds.flatMap(([low, high], i) =>
    low < high ? sidesOfVariable(level, i) : []
  );
}

export function includesSide(sides: readonly Side[], { level, index, end }: Side): boolean {
  return sides.some((side) => side.level === level && side.index === index && side.end === end);
}

function idleByArgument({ name }: TestProblem): Side[] | undefined {
  if (Object.hasOwn(IDLE_BY_ARGUMENT, name)) {
    return IDLE_BY_ARGUMENT[name].split(" ").flatMap((word) =>
      sidesOfVariable(word[0] === "x" ? "leader" : "follower", parseInt(word.slice(1)))
        .slice(word.endsWith("+") ? 1 : 0)
    );
  }
  const [number, size] = parseSmdName(name) ?? [];
  if (number === undefined || number > 8) return undefined;
  // The blocks a and c of SMD1-8 are best at 0 or 1 on the whole line. In SMD7 and SMD8 a huge a
  // would round the follower's other terms away, and the leader would gain from the ties.
  const { p, q, s } = checkedSplit(number, size!);
  const block = (level: Side["level"], length: number) =>
    Array.from({ length }, (_, i) => sidesOfVariable(level, i)).flat();
  return [...block("leader", number <= 6 ? p : 0), ...block("follower", q + s)];
}

/** Those rows of a level that are linear in (x, y), as far as samples in and far outside the box show. */
export function linearRows(problem: TestProblem, level: TestLevel): Row[] {
  const bounds = [...problem.leader.bounds, ...problem.follower.bounds];
  const random = new Random("linear rows");
  const samples = Array.from({ length: LINEARITY_SAMPLES }, (_, k) => {
    const reach = k % 2 ? 100 : 0;
    return bounds.map(([low, high]) => low + (high - low) * between(random, -reach, 1 + reach));
  });
  const split = problem.leader.bounds.length;
  return (["constraints", "equalities"] as const).flatMap((kind) => {
    const at = (z: Point) => level[kind]?.(z.slice(0, split), z.slice(split)) ?? [];
    const atAxes = bounds.map((_, j) => at(axis(bounds.length, j)));
    const atSamples = samples.map(at);
    return at(repeat(bounds.length, 0)).flatMap((constant, i) => {
      const normal = atAxes.map((values) => values[i] - constant);
      const fits = (z: Point, k: number) =>
        Math.abs(constant + dot(normal, z) - atSamples[k][i]) <=
          1e-10 * (1 + Math.abs(atSamples[k][i]));
      const row = { normal, limit: -constant, equality: kind === "equalities" };
      return samples.every(fits) ? [row] : [];
    });
  });
}

/** Drops bounds one by one while the linear rows and the bounds that are left imply them. */
function impliedByRows(problem: TestProblem): Side[] {
  const split = problem.leader.bounds.length;
  const size = split + problem.follower.bounds.length;
  /** The side's own row, or with a margin the row of the points beyond it. */
  const rowOf = ({ level, index, end }: Side, margin = 0): Row => {
    const range = problem[level].bounds[index];
    const sign = (end ? 1 : -1) * (margin ? -1 : 1);
    return {
      normal: axis(size, index + (level === "leader" ? 0 : split), sign),
      limit: sign * range[end] - margin * (range[1] - range[0]),
    };
  };
  const all = [...sidesOf(problem, "leader"), ...sidesOf(problem, "follower")];
  const implied: Side[] = [];
  const rows: Row[] = [];
  // The follower comes first, as it is not held to the leader's rows.
  for (const level of ["follower", "leader"] as const) {
    rows.push(...linearRows(problem, problem[level]));
    if (rows.length === 0) continue;
    for (const side of sidesOf(problem, level).reverse()) {
      const others = all.filter((other) => !includesSide([side, ...implied], other));
      const beyond = [...rows, ...others.map((other) => rowOf(other)), rowOf(side, IMPLIED_MARGIN)];
      if (!solveQp(diagonal(repeat(size, 1)), repeat(size, 0), beyond)) implied.push(side);
    }
  }
  return implied;
}

/** The bounds that are known to be idle. Others may be so too. */
export function idleSides(problem: TestProblem): Side[] {
  // Each argument assumes the bounds that it does not name, so the two lists cannot be joined.
  return idleByArgument(problem) ?? impliedByRows(problem);
}
