// What the leader's search needs of a follower. Each kind of follower has a type of its own.
import type { Task } from "../../evaluation/request.ts";
import type { Point } from "../../problem.ts";
import type { Responder, Response } from "../follower/response.ts";
import type { LeaderDescents } from "../leader/descents.ts";
import type { Pair, Pairs } from "../leader/pairs.ts";

export interface FollowerKind extends Responder {
  /** The follower evaluations that the leader may spend without a notable gain. */
  readonly patience: number;
  /** Rises whenever the follower proves harder than earlier solves took it to be. */
  readonly hardness: number;
  /** How many descents that stalled behind the best are still worth finishing. */
  readonly longShots: number;
  /** The draws that a noisy search without a budget makes at least, for each variable of the leader. */
  readonly drawsPerVariable: number;
  readonly verification: Verification;
  /** The leader's local searches that suit this follower. */
  descents(pairs: Pairs): LeaderDescents;
  /** A search of x that this kind of follower makes possible, and that comes before all others. */
  lead(pairs: Pairs, first: Pair): Task<Lead>;
  /** Throws if the solves have shown that the follower's value falls without limit. */
  checkBounded(hasAnswer: boolean): void;
}

export interface Lead {
  readonly best: Pair;
  /** Whether it has left nothing for the other searches to do. */
  readonly isComplete?: boolean;
}

export function* withoutLead(first: Pair): Task<Lead> {
  yield [];
  return { best: first };
}

export interface Verification {
  /** False where a response has to be taken on trust. */
  readonly isPossible: boolean;
  /** The follower evaluations that a whole verification is likely to take. */
  readonly expectedCost: number;
  /** The share of a verification that a new best pair deserves at once. It may be 0. */
  readonly dueShare: number;
  /** The true response at `x`, as far as the search can tell. It is `response` if that is upheld. */
  verify(
    x: Point,
    response: Response,
    share: number,
    onRefuted: () => void,
  ): Task<Response | undefined>;
}

export const ON_TRUST: Verification = {
  isPossible: false,
  expectedCost: 0,
  dueShare: 0,
  *verify(_x, response) {
    yield [];
    return response;
  },
};
