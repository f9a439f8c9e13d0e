// The leader's local searches, chosen by what is known of the follower.
import type { Task } from "../../evaluation/request.ts";
import { compassSearch } from "../../search/local/compass.ts";
import { interpolationSearch } from "../../search/local/interpolation_search.ts";
import { latticeSearch } from "../../search/local/lattice.ts";
import { continuousSearch, nonsmoothSearch } from "../../search/local/local_search.ts";
import { sqp } from "../../search/local/sqp.ts";
import { evaluateOne } from "../../search/space/landscape.ts";
import { bestOf, type EarlyStop, isDefined, type Minimum } from "../../search/space/sample.ts";
import { COARSE, FINE } from "../../search/space/tolerances.ts";
import type { Context } from "../context.ts";
import type { NestedResponder } from "../follower/nested.ts";
import { JointDerivatives } from "./joint_derivatives.ts";
import { jointSearch } from "./joint_search.ts";
import type { Pair, Pairs } from "./pairs.ts";
import { Positions } from "./position.ts";
import { ResponseModel } from "./response_model.ts";

/** Beyond this many variables, a step's n³ arithmetic outweighs the solves that interpolation saves. */
const MOST_INTERPOLATED = 50;
export const FIRST_RADIUS = 0.25;

export class LeaderDescents {
  readonly #joint?: { positions: Positions; derivatives: JointDerivatives };

  constructor(readonly context: Context, readonly pairs: Pairs, readonly nested?: NestedResponder) {
    this.#joint = nested &&
      {
        positions: new Positions(context, pairs, nested),
        derivatives: new JointDerivatives(context),
      };
  }

  /** A joint model moves y along ties in the leader's favour, so a pessimist with ties cannot use it. */
  get #isJoint(): boolean {
    const { nested, context: { shape, without } } = this;
    return !!nested && without !== "joint model" && !(shape.pessimistic && nested.ties.areSeen);
  }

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
    const { context, context: { spaces }, pairs: { fine }, nested } = this;
    const size = spaces.leader.continuous.length;
    if (nested && start.response) start = yield* evaluateOne(fine, start.point, start);
    if (!start.response || start.violation === Infinity) return { sample: start };
    if (this.#isJoint) {
      if (size + spaces.follower.continuous.length === 0) return { sample: start };
      const { positions, derivatives } = this.#joint!;
      return yield* jointSearch(positions, derivatives, start, earlyStop);
    }
    if (size === 0) return { sample: start };
    if (!start.response.isFeasible) start = (yield* compassSearch(fine, { sample: start })).sample;
    if (size > MOST_INTERPOLATED || !isDefined(start)) {
      return yield* sqp(fine, start, context, { tolerance: COARSE, earlyStop });
    }
    const proposer = ResponseModel.pays(context) ? new ResponseModel(context) : undefined;
    return yield* interpolationSearch(fine, start, {
      radius: FIRST_RADIUS,
      tolerance: COARSE / 5,
      earlyStop,
      proposer,
    });
  }

  /** Takes the end of a descent to full precision, by methods that need no smoothness if it has stalled. */
  *finish(end: Minimum<Pair>): Task<Minimum<Pair>> {
    const { context, pairs: { fine } } = this;
    if (!end.sample.response || fine.space.continuous.length === 0) return end;
    // A poll along every axis of a large problem costs more than the descent did.
    const isStrict = fine.space.continuous.length <= MOST_INTERPOLATED;
    const finished = this.#isJoint
      ? yield* nonsmoothSearch(fine, end, context, FINE, isStrict)
      : yield* continuousSearch(fine, end.sample, context, {
        tolerance: 10 * FINE,
        warm: { variation: end.variation },
        isStrict,
        radius: 0.01,
      });
    return { ...finished, sample: bestOf([end.sample, finished.sample]) };
  }
}
