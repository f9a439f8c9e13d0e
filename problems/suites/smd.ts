// SMD1-SMD12. Where print and the authors' BLEAQ2 code differ, these follow the code.
// With x = (a, b) and y = (c, d): a is x[0..p), b is x[p..p + r), c is y[0..q + s), d is the rest.

import { checkWholeNumber } from "../../lib/input/check.ts";
import type { Point } from "../../lib/problem.ts";
import {
  cubeLink,
  identityLink,
  type Link,
  logLink,
  magnitudeLogLink,
  magnitudeSquareLink,
  shiftedLogLink,
  squareTanLink,
  tanLink,
} from "./smd_links.ts";
import { checkedSplit, PAPER_SIZE, smdName, type SmdSplit, type Split } from "./smd_size.ts";
import {
  ackley,
  cubes,
  griewank,
  magnitudes,
  rastrigin,
  rosenbrock,
  squares,
  squaresAround,
} from "./terms.ts";
import { box, repeat, type TestLevel, type TestProblem, withOptimumAt } from "../test_problem.ts";

// Closes the source's open intervals short of the poles of tan and log.
const MARGIN = 1e-5;
const WIDE = [-5, 10] as const;
const TAN_DOMAIN = [-Math.PI / 2 + MARGIN, Math.PI / 2 - MARGIN] as const;
const LOG_DOMAIN = [MARGIN, Math.E] as const;

// From this length on, two entries near -2.3 buy the others more room under the cubic constraints
// than they cost, and that beats the published point, whose entries are all equal.
const LONG_CUBIC_BLOCK = 20;
const LONG_CUBIC_CAVEAT =
  "The global optimum is unknown at this size, and this point may be beaten.";

interface Definition {
  /** The range of each b and each d. Every a and c lies in `WIDE`. */
  b: readonly [number, number];
  d: readonly [number, number];
  F: TestLevel["objective"];
  f: TestLevel["objective"];
  G?: TestLevel["constraints"];
  g?: TestLevel["constraints"];
  /** The optimal blocks, where they are not 0. A number stands for every entry. */
  best?: Partial<Record<"x" | "c" | "d", number | number[]>>;
  caveat?: string;
}

/** Each of the first `count` entries must be at least the sum of the others' cubes. */
function cubic(v: Point, count: number): number[] {
  const total = cubes(v, count);
  return v.slice(0, count).map((vj) => total - vj * vj * vj - vj);
}

/** Feasible on shells: the squared length must lie in [k, k + 0.5) for a whole k. */
function ring(v: Point): number[] {
  const length = squares(v, 0, v.length);
  return [Math.floor(length + 0.5) - length];
}

function pairGaps(v: Point, from: number, to: number): number {
  let sum = 0;
  for (let i = from; i < to - 1; i += 2) sum += (v[i + 1] - v[i]) ** 2;
  return sum;
}

/** The objectives of SMD2, SMD9 and SMD11, in which any error of the follower helps the leader. */
function conflict({ p, q, r }: Split, L: Link): Pick<Definition, "F" | "f"> {
  return {
    F: (x, y) => squares(x, 0, p + r) - squares(y, 0, q) - L(x, y),
    f: (x, y) => squares(x, 0, p) + squares(y, 0, q) + L(x, y),
  };
}

function smd1(split: Split): Definition {
  const { p, q, r } = split;
  const L = tanLink(split);
  return {
    b: WIDE,
    d: TAN_DOMAIN,
    F: (x, y) => squares(x, 0, p + r) + squares(y, 0, q) + L(x, y),
    f: (x, y) => squares(x, 0, p) + squares(y, 0, q) + L(x, y),
  };
}

function smd2(split: Split): Definition {
  return { b: [-5, 1], d: LOG_DOMAIN, ...conflict(split, logLink(split)), best: { d: 1 } };
}

function smd3(split: Split): Definition {
  const { p, q, r } = split;
  const L = squareTanLink(split);
  return {
    b: WIDE,
    d: TAN_DOMAIN,
    F: (x, y) => squares(x, 0, p + r) + squares(y, 0, q) + L(x, y),
    f: (x, y) => squares(x, 0, p) + rastrigin(y, q) + L(x, y),
  };
}

function smd4(split: Split): Definition {
  const { p, q } = split;
  const L = magnitudeLogLink(split);
  return {
    b: [-1, 1],
    d: [0, Math.E],
    F: conflict(split, L).F,
    f: (x, y) => squares(x, 0, p) + rastrigin(y, q) + L(x, y),
  };
}

function smd5(split: Split): Definition {
  const { p, q, r } = split;
  const L = magnitudeSquareLink(split);
  return {
    b: WIDE,
    d: WIDE,
    F: (x, y) => squares(x, 0, p + r) - rosenbrock(y, q) - L(x, y),
    f: (x, y) => squares(x, 0, p) + rosenbrock(y, q) + L(x, y),
    best: { c: 1 },
  };
}

function smd6(split: Split): Definition {
  const { p, q, r, s } = split;
  const L = identityLink(split);
  return {
    b: WIDE,
    d: WIDE,
    F: (x, y) => squares(x, 0, p + r) - squares(y, 0, q) + squares(y, q, q + s) - L(x, y),
    f: (x, y) => squares(x, 0, p) + squares(y, 0, q) + pairGaps(y, q, q + s) + L(x, y),
  };
}

function smd7(split: Split): Definition {
  const { p, q, r } = split;
  const L = logLink(split);
  return {
    b: [-5, 1],
    d: LOG_DOMAIN,
    F: (x, y) => griewank(x, p, 400) + squares(x, p, p + r) - squares(y, 0, q) - L(x, y),
    f: (x, y) => cubes(x, p) + squares(y, 0, q) + L(x, y),
    best: { d: 1 },
  };
}

function smd8(split: Split): Definition {
  const { p, q, r } = split;
  const L = cubeLink(split);
  return {
    b: WIDE,
    d: WIDE,
    F: (x, y) => ackley(x, p) + squares(x, p, p + r) - rosenbrock(y, q) - L(x, y),
    f: (x, y) => magnitudes(x, p) + rosenbrock(y, q) + L(x, y),
    best: { c: 1 },
  };
}

function smd9(split: Split): Definition {
  return {
    b: [-5, 1],
    d: [-1 + MARGIN, Math.E - 1],
    ...conflict(split, shiftedLogLink(split)),
    G: (x) => ring(x),
    g: (_x, y) => ring(y),
  };
}

function smd10(split: Split): Definition {
  const { p, q, r } = split;
  const L = tanLink(split);
  const u = 1 / Math.sqrt(p + r - 1);
  return {
    b: WIDE,
    d: TAN_DOMAIN,
    F: (x, y) => squaresAround(2, x, p + r) + squares(y, 0, q) - L(x, y),
    G: (x) => cubic(x, p + r),
    f: (x, y) => squares(x, 0, p) + squaresAround(2, y, q) + L(x, y),
    g: (_x, y) => cubic(y, q),
    best: { x: u, c: 1 / Math.sqrt(q - 1), d: Math.atan(u) },
    caveat: Math.max(p + r, q) < LONG_CUBIC_BLOCK ? undefined : LONG_CUBIC_CAVEAT,
  };
}

function smd11(split: Split): Definition {
  const { p, q, r } = split;
  const L = logLink(split);
  return {
    b: [-1, 1],
    d: [1 / Math.E, Math.E],
    ...conflict(split, L),
    G: (x, y) => x.slice(p).map((b, j) => 1 / Math.sqrt(r) + Math.log(y[q + j]) - b),
    g: (x, y) => [1 - L(x, y)],
    best: { d: Math.exp(-1 / Math.sqrt(r)) },
  };
}

function smd12(split: Split): Definition {
  const { p, q, r } = split;
  const L = tanLink(split);
  const { F, f, best, caveat } = smd10(split);
  const u = 1 / Math.sqrt(p + r - 1);
  // The published d spreads L = 1 evenly. Moving one entry alone gives a lower F when r > 1.
  const d = [...repeat(r - 1, 0), Math.atan(u - Math.sqrt(1 - (r - 1) * u * u))];
  return {
    b: [-1, 1],
    d: [-Math.PI / 4 + MARGIN, Math.PI / 4 - MARGIN],
    F: (x, y) => F(x, y) + y.slice(q).reduce((sum, dj) => sum + Math.tan(Math.abs(dj)), 0),
    G: (x, y) => [...cubic(x, p + r), ...x.slice(p).map((b, j) => Math.tan(y[q + j]) - b)],
    f,
    g: (x, y) => [...cubic(y, q), 1 - L(x, y)],
    best: { ...best, d },
    caveat,
  };
}

const DEFINITIONS = [smd1, smd2, smd3, smd4, smd5, smd6, smd7, smd8, smd9, smd10, smd11, smd12];

function block(count: number, value: number | number[] = 0): number[] {
  return typeof value === "number" ? repeat(count, value) : value;
}

/**
 * One of the twelve scalable problems of Sinha, Malo and Deb.
 *
 * ```ts
 * import { smd } from "../mod.ts";
 *
 * smd(1, 20).name; // "SMD1-20"
 * smd(6, { p: 2, q: 1, r: 1, s: 4 }).name; // "SMD6-p2q1r1s4"
 * ```
 *
 * @param number From 1 to 12.
 * @param size The number of variables of both levels together, or the length of each block.
 */
export function smd(number: number, size: number | SmdSplit = PAPER_SIZE): TestProblem {
  checkWholeNumber("SMD number", number, 1, DEFINITIONS.length);
  const split = checkedSplit(number, size);
  const { p, q, r, s } = split;
  const { b, d, F, G, f, g, best = {}, caveat } = DEFINITIONS[number - 1](split);
  const problem = {
    name: smdName(number, split),
    source: `Sinha, Malo and Deb, ${number <= 6 ? 2012 : 2014}`,
    leader: { bounds: [...box(p, ...WIDE), ...box(r, ...b)], objective: F, constraints: G },
    follower: { bounds: [...box(q + s, ...WIDE), ...box(r, ...d)], objective: f, constraints: g },
  };
  const y = [...block(q + s, best.c), ...block(r, best.d)];
  const complete = withOptimumAt(problem, block(p + r, best.x), y);
  if (caveat) complete.optimum.caveat = caveat;
  return complete;
}
