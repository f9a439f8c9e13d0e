// From what a user's functions return to the clean numbers that methods rely on.
import { broken, checkKeys } from "../input/check.ts";
import { labelsOf, type Layout, type Names } from "../input/names.ts";
import { MAX_RESPONSE_LENGTH, OBJECTIVES, type Shape } from "../input/shape.ts";
import { type Box, clamp } from "../numerics/box.ts";
import type { Point } from "../problem.ts";
import { FAILED, type Score } from "./request.ts";

/** Squares of larger values would overflow. Constraints are cut to it, and objectives fail. */
export const HUGE = 1e150;
const MAX_CONSTRAINTS = 10_000;
/** How far `respond` may miss a bound, a whole number or a constraint: LP solvers allow 1e-7. */
const RESPONSE_TOLERANCE = 1e-6;

/** What one evaluation gave, as the user's functions gave it. A journal stores this. */
export interface Outcome {
  /** Of several, the first, or one that is not finite. */
  objective: number;
  objectives?: readonly number[];
  constraints: readonly number[];
  equalities: readonly number[];
  /** The constraints that all followers share. */
  shared?: readonly number[];
  /** What `respond` gave, where it was asked. */
  response?: Point | null;
}

/** A return value of the wrong form. */
export class MalformedReturn extends TypeError {}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

function readNumbers(field: string, value: unknown, verb = "return"): number[] {
  const list = isList(value) ? Array.from(value) : undefined;
  if (list?.every((item) => typeof item === "number")) return list;
  throw new MalformedReturn(broken(field, `${verb} a list of numbers`, value));
}

/** Checks the form of one level's return values, and scores them. */
export class OutcomeReader {
  /** The length of each list, from the first evaluation that succeeded. */
  readonly lengths = {
    constraints: -1,
    equalities: -1,
    domain: -1,
    respond: -1,
    objectives: -1,
    shared: -1,
  };

  constructor(
    readonly level: string,
    readonly sign: 1 | -1,
    readonly equalityTolerance: number,
    readonly responseTolerance?: number,
    readonly front?: Shape["front"],
  ) {}

  /** Reads the returns of `objective`, `constraints` and `equalities`, or the fields of one. */
  fromParts([goal, ...lists]: readonly unknown[], asFields = false): Outcome {
    if (!this.front || Number.isNaN(goal)) return this.#fromParts([goal, ...lists], asFields);
    const objectives = this.#readObjectives(goal, asFields);
    const objective = objectives.find((value) => !Number.isFinite(value)) ?? objectives[0];
    const outcome = this.#fromParts([objective, ...lists], asFields);
    return Number.isFinite(objective) ? { ...outcome, objectives } : outcome;
  }

  #readObjectives(value: unknown, asField: boolean): number[] {
    const [[field, verb], { least, most }] = [this.#words("objectives", asField), OBJECTIVES];
    const list = readNumbers(field, value, verb);
    if (!list.every(Number.isFinite)) return list;
    const senses = this.front?.senses?.length;
    if (senses ? list.length !== senses : list.length < least || list.length > most) {
      const count = senses
        ? `${senses} numbers, one for each sense`
        : `${least} to ${most} numbers`;
      throw new MalformedReturn(broken(field, `${verb} a list of ${count}`, list));
    }
    return this.#checkLength("objectives", list, asField);
  }

  fromShared(value: unknown): number[] {
    return this.#readList("shared", value, false);
  }

  #fromParts([objective, constraints, equalities]: readonly unknown[], asFields: boolean): Outcome {
    if (typeof objective !== "number") {
      const [field, verb] = this.#words("objective", asFields);
      throw new MalformedReturn(broken(field, `${verb} a number`, objective));
    }
    if (!Number.isFinite(objective)) {
      // A simulation that failed need not give its lists, but they show the way back if it does.
      const lenient = (list: unknown) =>
        isList(list) && list.length <= MAX_CONSTRAINTS && Array.from(list).every(Number.isFinite)
          ? Array.from(list) as number[]
          : [];
      return { objective, constraints: lenient(constraints), equalities: lenient(equalities) };
    }
    return {
      objective,
      constraints: this.#readList("constraints", constraints, asFields),
      equalities: this.#readList("equalities", equalities, asFields),
    };
  }

  /** The subject and the verb of an error about `part`. */
  #words(part: string, asField: boolean): [field: string, verb: string] {
    if (part === "shared") return [part, "return"];
    return asField
      ? [`${this.level}.evaluate().${part}`, "be"]
      : [`${this.level}.${part}`, "return"];
  }

  /** Reads the return of `evaluate`. */
  fromEvaluation(value: unknown): Outcome {
    const field = `${this.level}.evaluate`;
    const hasFailed = Number.isNaN((value as Outcome | null)?.objective);
    const goal = this.front && !hasFailed ? "objectives" : "objective";
    if (typeof value !== "object" || value === null || isList(value)) {
      const rule = `return { ${goal}, constraints?, equalities? }`;
      throw new MalformedReturn(broken(field, rule, value));
    }
    try {
      checkKeys(`the return of ${field}`, value, [goal, "constraints", "equalities"]);
    } catch (error) {
      throw new MalformedReturn((error as Error).message);
    }
    const { [goal]: objective, constraints = [], equalities = [] } = value as Record<
      string,
      unknown
    >;
    return this.fromParts([objective, constraints, equalities], true);
  }

  /** Reads the return of `domain` as a score without a value. A NaN lies outside. */
  fromDomain(value: unknown): Score {
    const constraints = this.#readList("domain", value, false);
    return this.score({ objective: 0, constraints, equalities: [] });
  }

  /** Reads the return of `respond` or `breakTie`. */
  fromResponse(value: unknown, box: Box, names?: Names): number[] | null {
    const y = readResponse(value, names?.responseBox ?? box, this.responseTolerance, names?.y);
    if (y?.every(Number.isFinite)) this.#checkLength("respond", y, false);
    return y;
  }

  #readList(
    kind: "constraints" | "equalities" | "domain" | "shared",
    value: unknown,
    asField: boolean,
  ): number[] {
    const [field, verb] = this.#words(kind, asField);
    const list = readNumbers(field, value, verb);
    if (list.some(Number.isNaN)) return [NaN];
    if (list.length > MAX_CONSTRAINTS) {
      const rule = `${verb} a list of at most ${MAX_CONSTRAINTS} values`;
      throw new MalformedReturn(broken(field, rule, list.length));
    }
    return this.#checkLength(kind, list, asField);
  }

  #checkLength(kind: keyof OutcomeReader["lengths"], list: number[], asField: boolean): number[] {
    const [field, verb] = this.#words(kind, asField);
    if (this.lengths[kind] < 0) this.lengths[kind] = list.length;
    if (list.length !== this.lengths[kind]) {
      const rule = `${verb} a list of the same length each time (${this.lengths[kind]} before)`;
      throw new MalformedReturn(broken(field, rule, list));
    }
    return list;
  }

  /**
   * Any NaN is a failure, and so is any infinity except a constraint's -Infinity. So is a huge
   * objective: cutting it would make a tie of values that differ.
   */
  score({ objective, objectives, constraints, equalities, shared, response }: Outcome): Score {
    if (shared) constraints = [...constraints, ...shared];
    const [slack, equalitySlack] = response ? this.#responseSlacks : [0, this.equalityTolerance];
    let violation = 0;
    for (const g of constraints) if (!(g <= slack)) violation += g;
    for (const h of equalities) violation += Math.max(0, Math.abs(h) - equalitySlack);
    if (!(Math.abs(objective) < HUGE) || !Number.isFinite(violation)) return FAILED;
    const score = {
      value: this.sign * objective,
      violation: tame(violation),
      constraints: constraints.map(tame),
      equalities: equalities.map(tame),
    };
    if (!objectives) return shared ? { ...score, sharedRows: shared.length } : score;
    if (objectives.some((value) => Math.abs(value) >= HUGE)) return FAILED;
    const signed = this.signed(objectives);
    return { ...score, value: signed[0], objectives: signed };
  }

  /** Turns objectives from their own senses to ones that are minimised, or back. */
  signed(objectives: readonly number[]): number[] {
    return objectives.map((value, k) => (this.front?.senses?.[k] === "max" ? -value : value) + 0);
  }

  /** The score without a value of an outcome whose objective failed outside its constraints. */
  brokenRows(outcome: Outcome): Score | undefined {
    const score = this.score({ ...outcome, objective: 0, objectives: undefined });
    return score !== FAILED && score.violation > 0 ? { ...score, value: Infinity } : undefined;
  }

  /** The most by which a response misses a constraint, if that is more than it may; else 0. */
  missOfResponse({ constraints, equalities, response }: Outcome): number {
    if (!response) return 0;
    const [slack, equalitySlack] = this.#responseSlacks;
    let miss = 0;
    for (const g of constraints) if (g > Math.max(slack, miss)) miss = g;
    for (const h of equalities) if (Math.abs(h) > Math.max(equalitySlack, miss)) miss = Math.abs(h);
    return tame(miss);
  }

  get #responseSlacks(): [constraints: number, equalities: number] {
    const { responseTolerance, equalityTolerance } = this;
    return [
      responseTolerance ?? RESPONSE_TOLERANCE,
      Math.max(responseTolerance ?? 0, equalityTolerance),
    ];
  }
}

function tame(value: number): number {
  return clamp(value, -HUGE, HUGE);
}

/** Reads the return of `respond`. A list that holds NaN or an infinity comes back as it is. */
export function readResponse(
  value: unknown,
  box: Box,
  tolerance: number = RESPONSE_TOLERANCE,
  layout?: Layout,
): number[] | null {
  if (value === null) return null;
  // A solver that failed need not know the length of y.
  if (isList(value) && value.length === 1 && Number.isNaN(value[0])) return [NaN];
  if (box.isOpen) {
    if (isList(value) && value.length <= MAX_RESPONSE_LENGTH) {
      return readNumbers("follower.respond", value);
    }
    const rule = `return a list of at most ${MAX_RESPONSE_LENGTH} numbers, or null`;
    throw new MalformedReturn(
      broken("follower.respond", rule, isList(value) ? value.length : value),
    );
  }
  const size = box.low.length;
  if (!isList(value) || value.length !== size) {
    const rule = `return a list of ${size} number${size === 1 ? "" : "s"}, or null`;
    throw new MalformedReturn(broken("follower.respond", rule, value));
  }
  const y = readNumbers("follower.respond", value);
  if (!y.every(Number.isFinite)) return y;
  const integers = new Set(box.integers);
  return y.map((given, j) => {
    const whole = integers.has(j);
    const snapped = clamp(whole ? Math.round(given) : given, box.low[j], box.high[j]) + 0;
    const scale = whole ? 1 : Math.max(1, Math.abs(snapped));
    if (Math.abs(snapped - given) <= tolerance * scale) return snapped;
    const name = layout ? labelsOf(layout)[j] : `y[${j}]`;
    const rule = `return a ${whole ? "whole " : ""}${name} in [${box.low[j]}, ${box.high[j]}]`;
    throw new MalformedReturn(broken("follower.respond", rule, given));
  });
}
