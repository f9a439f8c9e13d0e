import { FAILED, type Score, type Task } from "../../evaluation/request.ts";
import type { Answer } from "../../evaluation/run.ts";
import { distance, type Vector } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import type { ResponseStatus } from "../../result.ts";
import { beats, bestOf, failed, type Sample } from "../../search/landscape.ts";
import type { Context } from "../context.ts";
import { type Hint, hintOf, type Minimum } from "../follower/reply.ts";

/** What a fragile response adds to the violation. */
const FRAGILE_MISS = 1e-6;

/** A response with the leader's score of it. */
export interface Outcome {
  readonly x: Point;
  readonly y: Point;
  readonly response: Minimum;
  readonly score: Score;
  /** The leader's own constraints only. */
  readonly leader: Sample;
}

/** A point of the leader's landscape. The follower's violation is its last constraint. */
export interface Pair extends Sample {
  /** Absent where an evaluation failed or the follower has no response. */
  readonly outcome?: Outcome;
  /** Whether the follower was solved finely enough to answer with. */
  readonly fine: boolean;
}

export function failedPair(u: Vector): Pair {
  return { u, ...FAILED, feasible: false, fine: true };
}

/** The leader's score of each response at `u`. */
export function* scorePairs(
  { prober, spaces, gauges }: Context,
  u: Vector,
  responses: readonly Minimum[],
  fine = true,
): Task<Pair[]> {
  const at = spaces.leader.toPoint(u);
  const probes = yield* prober.score(
    "leader",
    responses.map(({ sample }) => ({ x: at, y: sample.y })),
  );
  return probes.map(({ x, y, score }, i) =>
    pairOf({ x, y, score, response: responses[i], leader: gauges.leader.rate(u, score) }, fine)
  );
}

function pairOf(outcome: Outcome, fine: boolean): Pair {
  const { leader, response: { sample: reply, isFragile } } = outcome;
  if (failed(leader)) return failedPair(leader.u);
  const miss = isFragile ? FRAGILE_MISS : reply.feasible ? 0 : reply.violation;
  return {
    u: leader.u,
    value: leader.value,
    constraints: [...leader.constraints, miss],
    equalities: leader.equalities,
    violation: Math.max(leader.violation, miss),
    feasible: leader.feasible && reply.feasible && !isFragile,
    outcome,
    fine,
  };
}

/** The leader's best of equally good responses. The first stays unless it is really beaten. */
export function optimistic(pairs: readonly Pair[], margin: number): Pair {
  const best = bestOf(pairs);
  return beats(best, pairs[0], margin) ? best : pairs[0];
}

/** The leader's worst of equally good responses, with the worst of each constraint over all. */
export function pessimistic(pairs: readonly Pair[]): Pair {
  const worst = pairs.reduce((a, b) => beats(a, b, 0) ? b : a);
  if (pairs.some(failed)) return failedPair(worst.u);
  const largest = (values: number[]) => values.reduce((a, b) => Math.abs(b) > Math.abs(a) ? b : a);
  return {
    ...worst,
    value: Math.max(...pairs.map((pair) => pair.value)),
    constraints: worst.constraints.map((_, i) => Math.max(...pairs.map((p) => p.constraints[i]))),
    equalities: worst.equalities.map((_, i) => largest(pairs.map((p) => p.equalities[i]))),
  };
}

/** Like `beats`, but a `y` that the follower cannot choose is worse than any that it can. */
export function isBetterAnswer(a: Pair, b: Pair | undefined, margin = 0): boolean {
  if (!a.outcome || !b?.outcome) return a.outcome !== undefined;
  const [aHolds, bHolds] = [a, b].map((pair) => pair.outcome!.response.sample.feasible);
  return aHolds === bHolds ? beats(a, b, margin) : aHolds;
}

/** The distance between the responses of two pairs that have one. */
export function responseGap(a: Pair, b: Pair): number {
  return distance(a.outcome!.response.sample.u, b.outcome!.response.sample.u);
}

export function hintFrom(pair: Pair | undefined): Hint[] {
  return pair?.outcome ? [hintOf(pair.outcome.response)] : [];
}

export function answerOf({ outcome, feasible }: Pair, response: ResponseStatus): Answer {
  const { x, y, score, response: { sample } } = outcome!;
  return { x, y, leader: score, follower: sample.score, feasible, response };
}
