import type { FrontProgress, Progress } from "../result.ts";

/**
 * A user's function threw, or returned something of the wrong form. `cause` is what it threw.
 *
 * @example
 * ```ts
 * import { EvaluationError, solve } from "../../mod.ts";
 *
 * const crash = () => {
 *   throw new Error("no licence");
 * };
 * await solve({
 *   leader: { bounds: [[0, 1]], objective: ([x]) => x },
 *   follower: { bounds: [[0, 1]], objective: crash },
 * }).catch((error) => {
 *   if (!(error instanceof EvaluationError)) throw error;
 *   console.log(error.level, error.x, error.y, error.best);
 * });
 * ```
 */
export class EvaluationError extends Error {
  /** Always `"EvaluationError"`. */
  override readonly name = "EvaluationError";
  /** The level whose function was called. */
  readonly level: "leader" | "follower";
  /** The leader's variables in that call. */
  readonly x: number[];
  /** The follower's variables in that call; absent for `respond`. */
  readonly y?: number[];
  /** The best pair found before the error, if there was one. */
  best?: Progress;
  /** From `solveFront`: the front found before the error, if there was one. */
  front?: FrontProgress;

  /** Describes a call that went wrong. */
  constructor(
    message: string,
    call: { level: "leader" | "follower"; x: readonly number[]; y?: readonly number[] },
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.level = call.level;
    this.x = [...call.x];
    this.y = call.y && [...call.y];
  }
}
