// Responses from the user's own solver. They are trusted.
import type { Task } from "../../evaluation/request.ts";
import type { Point } from "../../problem.ts";
import type { Context } from "../context.ts";
import type { Responder, Response } from "./response.ts";
import { settleVertexTies } from "./vertex_ties.ts";

export class GivenResponder implements Responder {
  constructor(readonly context: Context) {}

  *respond(x: Point): Task<Response | undefined> {
    const { cache, shape, random, without } = this.context;
    const first = yield* cache.response(x);
    if (!first) return undefined;
    const breaksTies = shape.breaksTies && first.score.violation === 0 &&
      without !== "tie-breaking";
    const { y, follower } = breaksTies
      ? yield* settleVertexTies(x, first, shape, random.fork(x.join()))
      : { y: first.y, follower: first.score };
    const [leader] = yield* cache.scores("leader", [{ x, y }]);
    return { y, follower, leader, isFeasible: follower.violation === 0 };
  }
}
