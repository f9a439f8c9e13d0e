import { afterRuns, isInRun } from "../evaluation/activity.ts";
import type { Evaluation, NamedValues, Point } from "../problem.ts";
import { fingerprintOf } from "./fingerprint.ts";
import { located } from "./locate.ts";
import { settingsOf, type SimulatorOptions } from "./options.ts";
import { Pool } from "./pool.ts";

/** A program as a function. Give it to a level as `evaluate`, or to a follower as `respond`. */
export interface Simulator extends AsyncDisposable {
  /** Sends `{"x": [...]}`, and gives the list or null that comes back. A failure is `[NaN]`. */
  (x: Point): Promise<Point | null>;
  /** Sends `{"x": [...], "y": [...]}`. A failure is `{ objective: NaN }`. */
  (x: Point, y: Point): Promise<Evaluation>;
  /** For a problem from `defineProblem`: sends `{"x": {...}}`, and gives the object that comes back. */
  <Y>(x: Readonly<NamedValues>): Promise<Y | Point | null>;
  /** For such a problem: sends `{"x": {...}, "y": {...}}`. */
  (x: Readonly<NamedValues>, y: Readonly<NamedValues>): Promise<Evaluation>;
  /** Ends the processes, as the end of a run does. A later call starts them again. */
  close(): Promise<void>;
}

/**
 * A pool of processes that answer one line of JSON with one. They start at the first call, and end
 * with the run or with this process, however that ends.
 *
 * After a crash or a timeout the point is tried again in a fresh process, and after `tries` of them
 * it is a failed evaluation. A call rejects if the program cannot start.
 *
 * @example
 * ```ts
 * import { solve } from "../../mod.ts";
 * import { simulator } from "./mod.ts";
 *
 * const study = () =>
 *   solve({
 *     leader: { bounds: [[-3, 4]], objective: ([x], [y]) => (x - 2) ** 2 + y ** 2 },
 *     follower: { respond: simulator({ command: ["python3", "follower.py"], timeout: 60 }) },
 *   });
 * ```
 */
export function simulator(options: SimulatorOptions): Simulator {
  const given = settingsOf(options);
  const label = `simulator ${JSON.stringify(given.command)}`;
  const settings = given.cwd === undefined ? { ...given, command: located(given.command) } : given;
  let pool: Pool | undefined;

  async function close(): Promise<void> {
    const closing = pool?.close();
    pool = undefined;
    await closing?.catch((cause) => {
      throw new Error(`${label}: ${cause.message}`, { cause });
    });
  }

  async function call(x: Point | NamedValues, y?: Point | NamedValues): Promise<unknown> {
    if (isInRun()) afterRuns(close);
    try {
      return await (pool ??= new Pool(settings)).call(x, y);
    } catch (cause) {
      const { message, code } = cause as Error & { code?: string };
      throw new Error(`${label}: ${code ? "it cannot start: " : ""}${message}`, { cause });
    }
  }

  // A journal knows a function by its text, and so sees an edit of the program.
  const toString = () => `${label} ${JSON.stringify(settings.env)} ${fingerprintOf(settings)}`;
  return Object.assign(call, { close, toString, [Symbol.asyncDispose]: close }) as Simulator;
}
