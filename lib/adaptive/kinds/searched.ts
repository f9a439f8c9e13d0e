// A follower that is known by its functions alone, and is searched at each x.
import type { Task } from "../../evaluation/request.ts";
import type { Point } from "../../problem.ts";
import type { Context } from "../context.ts";
import { NestedResponder } from "../follower/nested.ts";
import { type Response, type ResponseRequest, SEARCHED_SOLVE_COST } from "../follower/response.ts";
import { Verifier } from "../follower/verification.ts";
import { JointDescents, type LeaderDescents } from "../leader/descents.ts";
import type { Pair, Pairs } from "../leader/pairs.ts";
import { type FollowerKind, type Lead, type Verification, withoutLead } from "./kind.ts";

export class SearchedFollower implements FollowerKind {
  readonly solveCost = SEARCHED_SOLVE_COST;
  readonly isOneCall = false;
  readonly longShots = 3;
  readonly drawsPerVariable = 150;
  readonly verification: Verification;

  constructor(readonly context: Context, readonly responder = new NestedResponder(context)) {
    this.verification = new Verifier(responder);
  }

  get patience(): number {
    const { spaces, budget } = this.context;
    return Math.max(
      50_000,
      3000 * (spaces.leader.size + spaces.follower.size),
      10 * budget.used.follower,
    );
  }

  get hardness(): number {
    const { thoroughness, isNonsmooth, ties } = this.responder;
    return thoroughness + Number(isNonsmooth) + Number(ties.areNear) +
      Number(this.context.shape.pessimistic && ties.areSeen);
  }

  respond(x: Point, request: ResponseRequest): Task<Response | undefined> {
    return this.responder.respond(x, request);
  }

  descents(pairs: Pairs): LeaderDescents {
    return new JointDescents(this.context, pairs, this.responder);
  }

  lead(_pairs: Pairs, first: Pair): Task<Lead> {
    return withoutLead(first);
  }

  checkBounded(hasAnswer: boolean): void {
    const { unbounded, bounded } = this.responder.counts;
    if (unbounded === 0 || (bounded > 0 && hasAnswer)) return;
    throw new Error(
      `the follower is unbounded: its value fell without limit at all ${unbounded} x that had a feasible y`,
    );
  }
}
