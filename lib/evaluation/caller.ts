// The only code that calls a user's functions.
import { show } from "../input/check.ts";
import type { AnyLevel } from "../input/check_level.ts";
import { fieldsIn } from "../input/check_problem.ts";
import { type Names, showPair } from "../input/names.ts";
import type { LevelName, Shape } from "../input/shape.ts";
import type { Box } from "../numerics/box.ts";
import type { AnyProblem, Followers, Point } from "../problem.ts";
import { EvaluationError } from "./evaluation_error.ts";
import { HUGE, isList, MalformedReturn, type Outcome, OutcomeReader } from "./outcome.ts";
import type { Query, Score, Sweep } from "./request.ts";

type Part = "objective" | "objectives" | "constraints" | "equalities";

const NONE: readonly number[] = [];

export type MaybePromise<T> = T | Promise<T>;

/** Where a sweep met a return that was not a plain number or list, and what it had by then. */
export interface Interruption {
  index: number;
  parts: unknown[];
  /** Present where a function threw. */
  error?: EvaluationError;
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

/** Yields each promise that a function returns, and is resumed with its value. */
type Steps<T> = Generator<PromiseLike<unknown>, T, unknown>;

function complete<T>(steps: Steps<T>, step = steps.next()): MaybePromise<T> {
  return step.done ? step.value : Promise.resolve(step.value).then(
    (value) => complete(steps, steps.next(value)),
    (error) => complete(steps, steps.throw(error)),
  );
}

function differs(a: Point, b: Point): boolean {
  return a.length !== b.length || a.some((value, j) => value !== b[j]);
}

/** Calls the functions of one level. It makes no promise unless a function does. */
export class Caller {
  readonly reader: OutcomeReader;
  /** False once a function has returned a promise or written to its arguments. */
  plain: boolean;
  readonly #name: LevelName;
  readonly #level: AnyLevel;
  readonly #box: Box;
  readonly #shared?: Followers["shared"];
  readonly #names?: Names;
  readonly #parts: readonly Part[];

  constructor(
    problem: AnyProblem,
    shape: Shape,
    { level, player }: Pick<Query, "level" | "player">,
    equalityTolerance: number,
    responseTolerance?: number,
  ) {
    const fields = fieldsIn(problem);
    const front = level === "leader" ? shape.front : undefined;
    // The followers of a game have no functions as a whole.
    this.#level = player === undefined ? fields[level] ?? {} : fields.followers[player];
    this.#shared = player === undefined ? undefined : fields.shared?.bind(problem);
    const label = player === undefined ? level : `followers[${player}]`;
    const sign = this.#level.sense === "max" ? -1 : 1;
    this.reader = new OutcomeReader(label, sign, equalityTolerance, responseTolerance, front);
    this.plain = this.#level.evaluate === undefined;
    this.#name = level;
    this.#box = shape[level];
    this.#names = shape.names;
    this.#parts = [front ? "objectives" : "objective", "constraints", "equalities"];
  }

  /** One evaluation. `parts` holds the returns of any functions already called for it. */
  call(query: Query, parts: unknown[] = []): MaybePromise<Outcome> {
    return complete(this.#steps(query, parts));
  }

  /** Fills in the query's score from the level's `domain` alone. */
  checkDomain(query: Query): MaybePromise<void> {
    const score = complete(this.#domainSteps(query.x, query.y));
    if (score instanceof Promise) return score.then((value) => void (query.score = value));
    query.score = score;
  }

  *#domainSteps(x: Point, y: Point = NONE): Steps<Score> {
    try {
      return yield* this.#readDomain(x, y);
    } catch (error) {
      throw this.#wrap(error, "domain", x, this.#name === "leader" ? undefined : y);
    }
  }

  *#readDomain(x: Point, y: Point): Steps<Score> {
    return this.reader.fromDomain(yield* this.#settle(this.#invoke("domain", x, y)));
  }

  *#steps({ x, y, weights, limits }: Query, parts: unknown[]): Steps<Outcome> {
    const level = this.#level;
    let field: keyof AnyLevel | "shared" = weights ? "breakTie" : "respond";
    try {
      let response: Point | null | undefined;
      if (y === undefined) {
        const given = weights
          ? level.breakTie!(x.slice(), weights.slice(), limits && structuredClone(limits))
          : level.respond!(x.slice());
        response = this.reader.fromResponse(yield* this.#settle(given), this.#box, this.#names);
        const unscored = { objective: NaN, constraints: NONE, equalities: NONE, response };
        if (!response?.every(Number.isFinite)) return unscored;
        if (this.#box.isOpen) return { ...unscored, objective: 0 };
        y = response;
        field = "domain";
        const domain = typeof level.domain === "function" && (yield* this.#readDomain(x, y));
        if (domain && domain.violation > 0) return { ...unscored, constraints: domain.constraints };
      }
      let outcome: Outcome;
      if (level.evaluate) {
        field = "evaluate";
        outcome = this.reader.fromEvaluation(yield* this.#settle(this.#invoke(field, x, y)));
      } else {
        for (const [k, part] of this.#parts.entries()) {
          field = part;
          if (k === parts.length) parts.push(level[part] ? this.#invoke(part, x, y) : NONE);
          if (isThenable(parts[k])) parts[k] = yield* this.#settle(parts[k]);
          // A function may fill the same list at every call.
          if (isList(parts[k])) parts[k] = Array.from(parts[k] as ArrayLike<unknown>);
          const isMalformed = this.reader.front ? !isList(parts[0]) : typeof parts[0] !== "number";
          if (isMalformed || (response && !Number.isFinite(parts[0]))) break;
        }
        outcome = this.reader.fromParts(parts);
      }
      if (response) outcome.response = response;
      if (this.#shared) {
        field = "shared";
        outcome.shared = this.reader.fromShared(
          yield* this.#settle(this.#shared(x.slice(), y.slice())),
        );
      }
      return outcome;
    } catch (error) {
      // The lists are asked for after a failed objective too, and may then fail in any way.
      if (typeof parts[0] === "number" && !Number.isFinite(parts[0])) {
        return this.reader.fromParts([parts[0]]);
      }
      throw this.#wrap(error, field, x, y);
    }
  }

  *#settle(value: unknown): Steps<unknown> {
    if (!isThenable(value)) return value;
    this.plain = false;
    return yield value;
  }

  /** Each call gets copies, which the function may keep or change. */
  #invoke(field: "evaluate" | "domain" | Part, x: Point, y: Point): unknown {
    const [xCopy, yCopy] = [x.slice(), y.slice()];
    const value = this.#level[field]!(xCopy, yCopy);
    if (this.plain && (differs(x, xCopy) || differs(y, yCopy))) this.plain = false;
    return value;
  }

  #wrap(error: unknown, field: string, x: Point, y?: Point): EvaluationError {
    const call = { level: this.#name, x, y };
    const place = showPair(x, y, this.#names);
    if (error instanceof MalformedReturn) {
      return new EvaluationError(`${error.message} at ${place}`, call);
    }
    const reason = error instanceof Error ? error.message : show(error);
    const message = `${
      field === "shared" ? "" : `${this.reader.level}.`
    }${field} threw at ${place}: ${reason}`;
    return new EvaluationError(message, call, { cause: error });
  }

  /**
   * The hot loop, for {@linkcode plain} functions: it gives the scores of `call` and
   * `reader.score` without allocating, and stops at anything out of the ordinary.
   */
  sweep({ x, ys, values, violations }: Sweep): Interruption | undefined {
    const level = this.#level;
    const { sign, lengths, equalityTolerance } = this.reader;
    const constrained = level.constraints !== undefined || level.equalities !== undefined;
    let field: Part = "objective";
    let index = 0;
    try {
      for (; index < ys.length; index++) {
        const y = ys[index];
        const value = level.objective!(x, y);
        if (typeof value !== "number" || !(Math.abs(value) < HUGE)) {
          return { index, parts: [value] };
        }
        let violation = 0;
        if (constrained) {
          field = "constraints";
          const g = level.constraints ? level.constraints(x, y) : NONE;
          violation = excess(g, lengths.constraints);
          if (!(violation < HUGE)) return { index, parts: [value, g] };
          if (level.equalities) {
            field = "equalities";
            const h = level.equalities(x, y);
            violation = addMisses(violation, h, lengths.equalities, equalityTolerance);
            if (!(violation < HUGE)) return { index, parts: [value, g, h] };
          }
          field = "objective";
        }
        values[index] = sign * value;
        violations[index] = violation;
      }
    } catch (error) {
      return { index, parts: [], error: this.#wrap(error, field, x, ys[index]) };
    }
  }
}

/** The violation of inequalities, or NaN for anything but `length` numbers. */
function excess(list: unknown, length: number): number {
  if (!Array.isArray(list) || list.length !== length) return NaN;
  let twice = 0;
  for (let k = 0; k < length; k++) {
    const g: unknown = list[k];
    if (typeof g !== "number") return NaN;
    // Twice max(g, 0), without a branch that the processor would mispredict.
    twice += g + Math.abs(g);
  }
  return twice / 2;
}

/** Adds the violation of equalities, or gives NaN for anything but `length` numbers. */
function addMisses(violation: number, list: unknown, length: number, tolerance: number): number {
  if (!Array.isArray(list) || list.length !== length) return NaN;
  for (let k = 0; k < length; k++) {
    const h: unknown = list[k];
    if (typeof h !== "number") return NaN;
    violation += Math.max(0, Math.abs(h) - tolerance);
  }
  return violation;
}
