// All that the leader's search knows of the follower.
import type { Score, Task } from "../../evaluation/request.ts";
import type { Vector } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import type { FollowerOutcome } from "../../result.ts";
import type { Minimum, WarmStart } from "../../search/space/sample.ts";
import type { Scored } from "../context.ts";

export interface FollowerMinimum extends Minimum<Scored> {
  /** Where near ties were looked for: whether it lies on a kink, or else can move some way at next to no cost. */
  readonly ground?: "kinked" | "level" | "steep";
}

/** The follower's answer to one x, after any tie has been settled. */
export interface Response {
  readonly y: Point;
  readonly follower: Score;
  /** False where `y` is only the point that misses the follower's constraints least. */
  readonly isFeasible: boolean;
  readonly leader: Score;
  /** A pessimist's constraints must hold for every tie, so these are the largest over all. */
  readonly worstRows?: Pick<Score, "constraints" | "equalities">;
  /** From a nested search: the minimum behind `y`, those that tie with it, and where each guess led. */
  readonly minimum?: FollowerMinimum;
  readonly ties?: readonly FollowerMinimum[];
  readonly reached?: readonly FollowerMinimum[];
  /** The optimist's worst of the responses that are known to tie, if it is much worse than `y`. */
  readonly worseTie?: { readonly y: Point; readonly leader: Score };
  readonly followers?: readonly FollowerOutcome[];
  /** Why a search that found nothing better still cannot vouch for `y`. */
  readonly doubt?: string;
}

/** A point from which to descend, with what is known there. */
export interface Guess extends WarmStart {
  readonly point: Vector;
}

export interface ResponseRequest {
  readonly tolerance: number;
  /** The response at an x nearby. */
  readonly near?: Response;
  /** In place of that response's minima. */
  readonly guesses?: readonly Guess[];
  /** Whether x may be far from all before it, so that the follower may have other basins there. */
  readonly isExploring?: boolean;
  /** A y that the leader would like. It counts as a response if it ties with the best. */
  readonly claim?: Vector;
}

/** What a budget should allow for a solve that takes more than one evaluation. */
export const SEARCHED_SOLVE_COST = 200;

export interface Responder {
  /** The follower evaluations to allow for one solve. */
  readonly solveCost: number;
  /** Whether a solve is one call of the user's own solver. */
  readonly isOneCall: boolean;
  /** Undefined where the follower has no answer. */
  respond(x: Point, request: ResponseRequest): Task<Response | undefined>;
}

export function guessFrom(
  { sample, hessian, multipliers, unit, steps, variation }: FollowerMinimum,
): Guess {
  return { point: sample.point, hessian, multipliers, unit, steps, variation };
}
