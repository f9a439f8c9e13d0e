// What the search branches on: bounds on linear forms of (x, y).
import { maxNorm } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import { activity, type Column, type Range, type Terms } from "../program.ts";

/** A linear function of the columns, with a range that it has in every feasible pair. */
export interface Form extends Terms, Range {
  /** All its values are multiples of this; 0 where there is no such number. */
  grain: number;
  /** Its largest coefficient in size. */
  size: number;
}

/** `sign * form >= limit`, or `>` if strict. */
export interface Inequality {
  form: Form;
  sign: number;
  limit: number;
  strict: boolean;
  /** A linear program cannot be strict, so it is given `limit + margin`. */
  margin: number;
}

/** Every pair in which y is a best response meets at least one of these. */
export type Disjunction = Inequality[];

const MAX_DECIMALS = 6;
const ROUNDING = 1e-9;
/** A point misses an inequality when it is this far short of it: ten times the solver's tolerance. */
const MISS = 1e-7;

export function formOf(terms: Terms & Partial<Range>, columns: readonly Column[]): Form {
  const { indices, values, lower = -Infinity, upper = Infinity } = terms;
  const grain = indices.every((j) => columns[j].integer) ? commonDivisor(values) : 0;
  return { indices, values, lower, upper, grain, size: maxNorm(values) };
}

function commonDivisor(values: Point): number {
  const gcd = (a: number, b: number): number => b === 0 ? a : gcd(b, a % b);
  for (let scale = 1; scale <= 10 ** MAX_DECIMALS; scale *= 10) {
    const wholes = values.map((value) => Math.abs(value * scale));
    if (wholes.some((value) => Math.abs(value - Math.round(value)) > 4 * Number.EPSILON * value)) {
      continue;
    }
    return wholes.map(Math.round).reduce(gcd, 0) / scale;
  }
  return 0;
}

/** `sign * form >= limit`. */
export function atLeast(form: Form, sign: number, limit: number): Inequality {
  const { grain } = form;
  if (grain > 0) limit = grain * Math.ceil(limit / grain - slack(limit / grain));
  return { form, sign, limit, strict: false, margin: 0 };
}

/** `sign * form > limit`. */
export function above(form: Form, sign: number, limit: number, margin = 0): Inequality {
  const { grain } = form;
  if (grain === 0) return { form, sign, limit, strict: true, margin };
  return atLeast(form, sign, grain * (Math.floor(limit / grain + slack(limit / grain)) + 1));
}

function slack(multiple: number): number {
  return ROUNDING + 8 * Number.EPSILON * Math.abs(multiple);
}

export function negation({ form, sign, limit, strict }: Inequality): Inequality {
  return strict ? atLeast(form, -sign, -limit) : above(form, -sign, -limit);
}

/** How far `point` is from meeting the inequality, in units of the columns; 0 if it meets it. */
export function shortfall({ form, sign, limit, margin }: Inequality, point: Point): number {
  const miss = limit + margin - sign * activity(form, point);
  return miss > MISS + 1e-11 * Math.abs(limit) ? miss / (form.size || 1) : 0;
}

/** The tightest of some inequalities on each form. */
export class Region {
  /** For each form, the inequalities from below and from above. */
  readonly sides = new Map<Form, [Inequality?, Inequality?]>();

  constructor(readonly columns: readonly Form[], inequalities: Iterable<Inequality> = []) {
    for (const inequality of inequalities) this.add(inequality);
  }

  get inequalities(): Inequality[] {
    return [...this.sides.values()].flat().filter((side) => side !== undefined);
  }

  add(inequality: Inequality): void {
    const { form, sign, limit, strict } = inequality;
    const sides = this.sides.get(form) ?? [];
    const old = sides[sign > 0 ? 0 : 1];
    if (
      !old || limit > old.limit ||
      (limit === old.limit && strict && inequality.margin >= old.margin)
    ) sides[sign > 0 ? 0 : 1] = inequality;
    this.sides.set(form, sides);
  }

  /** The range that a linear program is given. */
  range(form: Form): Range {
    const sides = this.sides.get(form);
    if (!sides) return form;
    const [below, over] = sides;
    return {
      lower: below ? Math.max(form.lower, below.limit + below.margin) : form.lower,
      upper: over ? Math.min(form.upper, -over.limit - over.margin) : form.upper,
    };
  }

  /** Whether the region was given this inequality, or a tighter one. */
  demands({ form, sign, limit, margin }: Inequality): boolean {
    const own = this.sides.get(form)?.[sign > 0 ? 0 : 1];
    return !!own && own.limit + own.margin >= limit + margin;
  }

  /** Whether no point of the region meets the inequality, as far as single bounds show. */
  excludes({ form, sign, limit, strict }: Inequality): boolean {
    const opposite = this.sides.get(form)?.[sign > 0 ? 1 : 0];
    if (opposite?.strict && limit + opposite.limit >= 0) return true;
    let most = 0;
    for (let k = 0; k < form.indices.length; k++) {
      const rate = sign * form.values[k];
      const { lower, upper } = this.range(this.columns[form.indices[k]]);
      most += rate * (rate > 0 ? upper : lower);
    }
    most = Math.min(most, sign * this.range(form)[sign > 0 ? "upper" : "lower"]);
    return strict ? most <= limit : most < limit - ROUNDING * (1 + Math.abs(limit));
  }
}
