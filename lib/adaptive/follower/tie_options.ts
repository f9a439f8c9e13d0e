// Responses that tie, as the leader sees them.
import type { Task } from "../../evaluation/request.ts";
import { median, type Vector } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import { beats, compare, isDefined, outputs, type Sample } from "../../search/space/sample.ts";
import { SAME_RESPONSE } from "../../search/space/tolerances.ts";
import { type Context, overResponses, type Scored } from "../context.ts";
import type { FollowerMinimum, Response } from "./response.ts";

/** What the leader's spread over y counts for beside its value, in judging a difference. */
const SPREAD_WEIGHT = 0.2;

export interface Option {
  readonly minimum: FollowerMinimum;
  readonly leader: Scored;
}

export function* scored(
  context: Context,
  x: Point,
  minima: readonly FollowerMinimum[],
): Task<Option[]> {
  const leaders = yield* overResponses(context, "leader", x).evaluate(
    minima.map(({ sample }) => sample.point),
  );
  return minima.map((minimum, k) => ({ minimum, leader: leaders[k] }));
}

/** Whether two responses differ for the leader by this `share` of its value and of its spread over y. */
export function* matters(
  context: Context,
  x: Point,
  { leader: a }: Option,
  { leader: b }: Option,
  share: number,
): Task<boolean> {
  const { precisions: { leader: precision } } = context;
  const isFeasible = (sample: Sample) => isDefined(sample) && precision.isFeasible(sample);
  if (context.spaces.follower.areNear(a.point, b.point, SAME_RESPONSE)) return false;
  if (isFeasible(a) !== isFeasible(b)) return true;
  const excess = Math.abs(a.value - b.value) / share - Math.abs(a.value);
  if (!(excess > 0)) return false;
  const around = yield* overResponses(context, "leader", x).evaluate(
    pointsAround(context, a.point),
  );
  return excess > SPREAD_WEIGHT * spreadOf(around.map(({ value }) => value), a.value);
}

export function pointsAround(context: Context, point: Vector): Vector[] {
  return context.spaces.follower.sample(5, context.random, point).slice(0, 4);
}

export function chosenOf(context: Context, options: readonly Option[]): Option {
  const { shape, precisions } = context;
  return shape.pessimistic
    ? worstOf(options)
    : options.reduce((a, b) =>
      beats(b.leader, a.leader, precisions.leader.leastGain({ sample: a.leader })) ? b : a
    );
}

export function spreadOf(values: Vector, from: number): number {
  return median(
    values.map((value) => Math.abs(value - from)).filter((size) => size > 0 && size < Infinity),
  ) || 1;
}

export function differ(a: Sample, b: Sample): boolean {
  const others = outputs(b);
  return outputs(a, b).some((value, r) =>
    Math.abs(value - others[r]) > 1e-6 * (Math.abs(value) + Math.abs(others[r]))
  );
}

/** A response that breaks the leader's rows is the worst there is. */
export function worstOf(options: readonly Option[]): Option {
  return options.reduce((worst, option) =>
    compare(option.leader, worst.leader) > 0 ? option : worst
  );
}

/** The response that `chosen` stands for, among the `options` that tie. */
export function responseOf(context: Context, chosen: Option, options: readonly Option[]): Response {
  const { minimum, minimum: { sample } } = chosen;
  return {
    y: context.spaces.follower.toUser(sample.point),
    follower: sample.score,
    isFeasible: sample.feasible,
    leader: chosen.leader.score,
    worstRows: context.shape.pessimistic ? worstRows(chosen, options) : undefined,
    minimum,
  };
}

function worstRows({ leader }: Option, options: readonly Option[]): Response["worstRows"] {
  const largest = (read: (sample: Sample) => number) =>
    Math.max(...options.map((option) => read(option.leader) ?? -Infinity));
  return {
    constraints: leader.constraints.map((_, i) => largest((sample) => sample.constraints[i])),
    equalities: leader.equalities,
  };
}
