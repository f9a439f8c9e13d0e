// A whole-number response jumps when a better one becomes feasible, and the leader's best x is often
// a hair short of that. Any solver with a tolerance would answer otherwise there, so it is no answer.
import { beats } from "../../search/landscape.ts";
import type { Context } from "../context.ts";
import type { Minimum, Reply } from "./reply.ts";

/** Just over the usual tolerances of integer programming, in the units of the constraints. */
const NEAR = 1.2e-5;

/** The replies at one x that miss the constraints only just. */
export class NearMisses {
  readonly #replies: Reply[] = [];
  readonly #applies: boolean;

  constructor(readonly context: Context) {
    const { leader, follower } = context.spaces;
    this.#applies = leader.continuous.length > 0 && follower.integers.length > 0;
  }

  readonly observe = (reply: Reply): void => {
    // In tiny units, a miss under the tolerance is no near one.
    const isNear = !reply.feasible && reply.score.violation < NEAR && reply.violation < 10 * NEAR;
    if (this.#applies && isNear) this.#replies.push(reply);
  };

  /** `responses`, marked as fragile if a near miss with other whole numbers would beat them. */
  mark(responses: Minimum[]): Minimum[] {
    const { follower: space } = this.context.spaces;
    const isFragile = ({ sample }: Minimum) =>
      this.#replies.some((reply) =>
        space.keyOf(reply.u) !== space.keyOf(sample.u) &&
        beats({ ...reply, feasible: true }, sample, 1e-4)
      );
    return responses.map((end) =>
      end.sample.feasible && isFragile(end) ? { ...end, isFragile: true } : end
    );
  }
}
