// The adaptive method, put together without one part at a time.
import type { Context } from "../../lib/adaptive/context.ts";
import { NestedResponder } from "../../lib/adaptive/follower/nested.ts";
import type {
  FollowerMinimum,
  Response,
  ResponseRequest,
} from "../../lib/adaptive/follower/response.ts";
import { TieBreaker } from "../../lib/adaptive/follower/ties.ts";
import { type FollowerKind, ON_TRUST, type Verification } from "../../lib/adaptive/kinds/kind.ts";
import { SearchedFollower } from "../../lib/adaptive/kinds/searched.ts";
import { JointDescents, type LeaderDescents } from "../../lib/adaptive/leader/descents.ts";
import type { Pairs } from "../../lib/adaptive/leader/pairs.ts";
import { PARTS, type Parts } from "../../lib/adaptive/parts.ts";
import type { Task } from "../../lib/evaluation/request.ts";
import type { Point } from "../../lib/problem.ts";
import type { Plan } from "../../lib/search/global/multistart.ts";

function* atOnce<T>(value: T): Task<T> {
  yield [];
  return value;
}

class Unverified extends SearchedFollower {
  override readonly verification: Verification = { ...ON_TRUST, isPossible: true };
}

class ColdStarted extends SearchedFollower {
  override respond(
    x: Point,
    { tolerance, isExploring }: ResponseRequest,
  ): Task<Response | undefined> {
    return super.respond(x, { tolerance, isExploring });
  }
}

class UnjointDescents extends JointDescents {
  protected override get isJoint(): boolean {
    return false;
  }
}

class Unjoint extends SearchedFollower {
  override descents(pairs: Pairs): LeaderDescents {
    return new UnjointDescents(this.context, pairs, this.responder);
  }
}

class FirstOfTies extends TieBreaker {
  override settle(x: Point, [best]: readonly FollowerMinimum[]): Task<Response> {
    return super.settle(x, [best], best, "usual");
  }
}

function searchedBy(make: (context: Context) => FollowerKind): Partial<Parts> {
  return { follower: (context) => (context.shape.responds ? PARTS.follower : make)(context) };
}

function planned(change: Partial<Plan>): Partial<Parts> {
  return {
    multistart: (landscape, descents, plan, ...rest) =>
      PARTS.multistart(landscape, descents, { ...plan, ...change }, ...rest),
  };
}

/** What stands in for each part. */
export const WITHOUT: Record<string, Partial<Parts>> = {
  "verification": searchedBy((context) => new Unverified(context)),
  "scale probes": { probeScales: () => atOnce(undefined) },
  "warm starts": searchedBy((context) => new ColdStarted(context)),
  "kriging": { modelPays: () => false },
  "joint model": searchedBy((context) => new Unjoint(context)),
  "rival minima": { mostRivals: 0 },
  "tie-breaking": searchedBy((context) =>
    new SearchedFollower(context, new NestedResponder(context, new FirstOfTies(context)))
  ),
  "early stops": {
    multistart: (landscape, descents, ...rest) =>
      PARTS.multistart(
        landscape,
        { ...descents, descend: (start) => descents.descend(start) },
        ...rest,
      ),
  },
  "axis scans": planned({ scanPoints: 0, jumpScanPoints: 0 }),
  "basin hopping": planned({ hops: 0 }),
  "bundle method": { bundle: (_landscape, start) => atOnce(start) },
  "compass search": { compassSearch: (_landscape, start) => atOnce(start) },
  "noise estimation": { keepNoiseEstimated: () => atOnce(undefined) },
};
