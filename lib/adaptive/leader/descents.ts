// The leader's local searches, on its values alone or on a model of both levels.
import type { Task } from "../../evaluation/request.ts";
import { compassSearch } from "../../search/local/compass.ts";
import { latticeSearch } from "../../search/local/lattice.ts";
import { continuousSearch, nonsmoothSearch } from "../../search/local/local_search.ts";
import { sqp } from "../../search/local/sqp.ts";
import { evaluateOne } from "../../search/space/landscape.ts";
import { bestOf, type EarlyStop, type Minimum } from "../../search/space/sample.ts";
import { COARSE, FINE } from "../../search/space/tolerances.ts";
import type { Context } from "../context.ts";
import type { NestedResponder } from "../follower/nested.ts";
import { JointDerivatives } from "./joint_derivatives.ts";
import { jointSearch } from "./joint_search.ts";
import type { Pair, Pairs } from "./pairs.ts";
import { searchSwitches } from "./switches.ts";
import { Positions } from "./position.ts";

/** Beyond this many variables, a poll along every axis costs more than the descent did. */
const MOST_POLLED = 50;
export const FIRST_RADIUS = 0.25;

export class LeaderDescents {
  constructor(readonly context: Context, readonly pairs: Pairs) {}

  *descend(start: Pair, earlyStop?: EarlyStop<Pair>): Task<Minimum<Pair>> {
    if (this.context.spaces.leader.integers.length === 0) {
      return yield* this.settle(start, earlyStop);
    }
    return yield* latticeSearch(
      this.pairs.fine,
      yield* this.settle(start),
      (pair) => this.settle(pair),
    );
  }

  /** The whole numbers of x stay as they are. */
  *settle(start: Pair, earlyStop?: EarlyStop<Pair>): Task<Minimum<Pair>> {
    const { context, pairs: { fine } } = this;
    const size = fine.space.continuous.length;
    if (!isUsable(start) || size === 0) return { sample: start };
    if (!start.response?.isFeasible) start = (yield* compassSearch(fine, { sample: start })).sample;
    return yield* sqp(fine, start, context, {
      tolerance: COARSE,
      earlyStop,
      radius: FIRST_RADIUS,
    });
  }

  /** Takes the end of a descent to full precision, by methods that need no smoothness if it has stalled. */
  *finish(end: Minimum<Pair>): Task<Minimum<Pair>> {
    const size = this.pairs.fine.space.continuous.length;
    if (!end.sample.response || size === 0) return end;
    const finished = yield* this.polish(end, size <= MOST_POLLED);
    return { ...finished, sample: bestOf([end.sample, finished.sample]) };
  }

  /** A better pair than `best` that no descent would lead to, if there is a way to find one. */
  *beyondDescents(_best: Pair): Task<Pair | undefined> {
    yield [];
    return undefined;
  }

  protected polish(end: Minimum<Pair>, isStrict: boolean): Task<Minimum<Pair>> {
    return continuousSearch(this.pairs.fine, end.sample, this.context, {
      tolerance: 10 * FINE,
      warm: { variation: end.variation },
      isStrict,
      radius: 0.01,
    });
  }
}

/** Over a follower whose functions can be differenced. */
export class JointDescents extends LeaderDescents {
  readonly #positions: Positions;
  readonly #derivatives: JointDerivatives;

  constructor(context: Context, pairs: Pairs, readonly responder: NestedResponder) {
    super(context, pairs);
    this.#positions = new Positions(context, pairs, responder);
    this.#derivatives = new JointDerivatives(context);
  }

  /** A joint model moves y along ties in the leader's favour, so it suits neither near ties nor a pessimist with ties. */
  protected get isJoint(): boolean {
    const { areSeen, areNear } = this.responder.ties;
    return !areNear && !(this.context.shape.pessimistic && areSeen);
  }

  override beyondDescents(best: Pair): Task<Pair | undefined> {
    return this.context.shape.pessimistic
      ? super.beyondDescents(best)
      : searchSwitches(this.#derivatives, this.pairs, best, this.responder.isMultimodal);
  }

  override *settle(start: Pair, earlyStop?: EarlyStop<Pair>): Task<Minimum<Pair>> {
    if (start.response) start = yield* evaluateOne(this.pairs.fine, start.point, start);
    if (!this.isJoint) return yield* super.settle(start, earlyStop);
    if (!isUsable(start) || this.#derivatives.space.continuous.length === 0) {
      return { sample: start };
    }
    return yield* jointSearch(this.#positions, this.#derivatives, start, earlyStop);
  }

  protected override polish(end: Minimum<Pair>, isStrict: boolean): Task<Minimum<Pair>> {
    return this.isJoint
      ? nonsmoothSearch(this.pairs.fine, end, this.context, FINE, isStrict)
      : super.polish(end, isStrict);
  }
}

function isUsable({ response, violation }: Pair): boolean {
  return !!response && violation < Infinity;
}
