// Finds the form of black-box functions from their values: which variables they read, and whether they
// are quadratic. Revenue is price times quantity, so most leaders of a linear follower are.
import { type Task, together } from "../../evaluation/request.ts";
import { filled } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import { rounded } from "./affine_program.ts";

/** A change under this share of the values that it is made of is rounding. */
const ROUNDING = 1e-13;
/** The share of its terms by which a function may stray from its polynomial. */
const STRAY = 1e-8;
/** The most products of variables that are sought. */
const MOST_PRODUCTS = 5000;

/** The outputs at each point, with NaN for the unknown. */
export type Functions = (points: readonly Point[]) => Task<Point[]>;

/** A constant, and terms with one variable or two. */
export interface Polynomial {
  constant: number;
  readonly terms: { readonly i: number; readonly j?: number; readonly factor: number }[];
}

export function valueOf({ constant, terms }: Polynomial, point: Point): number {
  let sum = constant;
  for (const { i, j, factor } of terms) sum += factor * point[i] * (j === undefined ? 1 : point[j]);
  return sum;
}

export function gradientOf({ terms }: Polynomial, point: Point): Map<number, number> {
  const slopes = new Map<number, number>();
  const add = (k: number, slope: number) => slopes.set(k, (slopes.get(k) ?? 0) + slope);
  for (const { i, j, factor } of terms) {
    add(i, factor * (j === undefined ? 1 : point[j]));
    if (j !== undefined) add(j, factor * point[i]);
  }
  return slopes;
}

export function fits(polynomial: Polynomial, point: Point, value: number): boolean {
  const terms = polynomial.terms.map((term) => ({ ...term, factor: Math.abs(term.factor) }));
  const size = valueOf({ constant: Math.abs(polynomial.constant), terms }, point.map(Math.abs));
  return Math.abs(valueOf(polynomial, point) - value) <= STRAY * size;
}

/** Values of the functions at `base`, moved by `steps` in some of its variables. */
export class Probes {
  readonly #known = new Map<string, Point>();

  constructor(readonly functions: Functions, readonly base: Point, readonly steps: Point) {}

  /** A variable that is listed twice moves twice. */
  *at(moved: readonly number[], share = 1): Task<Point> {
    const [key, point] = [`${share} ${moved}`, this.base.slice()];
    for (const k of moved) point[k] += share * this.steps[k];
    if (!this.#known.has(key)) this.#known.set(key, (yield* this.functions([point]))[0]);
    return this.#known.get(key)!;
  }

  /** How much more the functions change by the moves of `group` after the move of `first` than before it. */
  *change(group: readonly number[], first?: number, share = 1): Task<Point> {
    const moves = first === undefined ? [group, []] : [[...group, first], [], group, [first]];
    const values = yield* together(moves.map((moved) => this.at(moved, share)));
    return values[0].map((_, r) => {
      const [a, b, c = 0, d = 0] = values.map((outputs) => outputs[r]);
      const change = first === undefined ? a - b : a + b - c - d;
      return Math.abs(change) <= ROUNDING * (Math.abs(a) + Math.abs(b) + Math.abs(c) + Math.abs(d))
        ? 0
        : change;
    });
  }

  /** Those of `group` whose `change` is not 0 in one of the `outputs`, by halving (group testing). */
  *active(group: readonly number[], outputs: readonly number[], first?: number): Task<number[]> {
    if (group.length === 0 || group.at(-1)! < (first ?? 0)) return [];
    const change = yield* this.change(group, first);
    if (outputs.every((r) => change[r] === 0)) return [];
    if (group.length === 1) return [...group];
    const halves = [group.slice(0, group.length >> 1), group.slice(group.length >> 1)];
    return (yield* together(halves.map((half) => this.active(half, outputs, first)))).flat();
  }

  /** For each of the `outputs`, the quadratic through the probes, over the ascending `variables`. */
  *quadratics(
    variables: readonly number[],
    outputs: readonly number[],
  ): Task<Polynomial[] | undefined> {
    const { base, steps } = this;
    const values = yield* this.at([]);
    const fitted = outputs.map((r): Polynomial => ({ constant: values[r], terms: [] }));
    const slopes = outputs.map(() => filled(base.length, 0));
    let products = 0;
    for (const i of variables) {
      const [rise, bend] = [yield* this.change([i]), yield* this.change([i], i)];
      outputs.forEach((r, k) => slopes[k][i] += (rise[r] - bend[r] / 2) / steps[i]);
      for (const j of yield* this.active(variables, outputs, i)) {
        if (++products > MOST_PRODUCTS) return undefined;
        const change = yield* this.change([j], i);
        for (const [k, r] of outputs.entries()) {
          const factor = rounded(change[r] / (steps[i] * steps[j]) / (i === j ? 2 : 1));
          if (factor === 0) continue;
          fitted[k].terms.push({ i, j, factor });
          slopes[k][i] -= factor * base[j];
          slopes[k][j] -= factor * base[i];
        }
      }
    }
    for (const [k, polynomial] of fitted.entries()) {
      for (const i of variables) {
        if (slopes[k][i] !== 0) polynomial.terms.push({ i, factor: rounded(slopes[k][i]) });
      }
      polynomial.constant -= valueOf(polynomial, base) - polynomial.constant;
    }
    return fitted;
  }
}
