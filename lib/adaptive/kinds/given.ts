// Responses from the user's own solver. They are trusted.
import type { Task } from "../../evaluation/request.ts";
import type { Point } from "../../problem.ts";
import type { Context } from "../context.ts";
import { type Response, SEARCHED_SOLVE_COST } from "../follower/response.ts";
import { settleVertexTies } from "../follower/vertex_ties.ts";
import { LeaderDescents } from "../leader/descents.ts";
import type { Pair, Pairs } from "../leader/pairs.ts";
import { type FollowerKind, type Lead, ON_TRUST, withoutLead } from "./kind.ts";

export class GivenFollower implements FollowerKind {
  readonly solveCost: number;
  readonly isOneCall: boolean;
  readonly patience: number;
  readonly hardness = 0;
  readonly longShots = 1;
  readonly drawsPerVariable: number = 150;
  readonly verification = ON_TRUST;

  constructor(readonly context: Context) {
    const { shape: { breaksTies }, spaces } = context;
    this.solveCost = breaksTies ? SEARCHED_SOLVE_COST : 1;
    this.isOneCall = !breaksTies;
    this.patience = Math.max(400, 100 * (spaces.leader.size + 1)) * (breaksTies ? 10 : 1);
  }

  descents(pairs: Pairs): LeaderDescents {
    return new LeaderDescents(this.context, pairs);
  }

  lead(_pairs: Pairs, first: Pair): Task<Lead> {
    return withoutLead(first);
  }

  checkBounded(): void {}

  *respond(asked: Point): Task<Response | undefined> {
    const { cache, domains, shape, random } = this.context;
    const [{ x }] = yield* domains.snapped([{ x: asked, y: [] }]);
    const first = yield* cache.response(x);
    if (!first) return undefined;
    const breaksTies = shape.breaksTies && first.score.violation === 0;
    const { y, follower, worseTie } = breaksTies
      ? yield* cache.bypassing(settleVertexTies(x, first, shape, random.fork(x.join())))
      : { y: first.y, follower: first.score, worseTie: undefined };
    const [leader] = yield* cache.scores("leader", [{ x: asked, y }]);
    return { y, follower, leader, worseTie, isFeasible: follower.violation === 0 };
  }
}
