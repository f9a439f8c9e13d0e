// Moves along a set of equally good responses. The follower's objective is tilted slightly by a
// number of the leader's, and the tilt is then taken away in stages.
import { FAILED, type Task, together } from "../../evaluation/request.ts";
import type { Vector } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import { failed, type Landscape, largestMiss, type Sample } from "../../search/landscape.ts";
import { FINE, followerAt, type Minimum, type Reply } from "../follower/reply.ts";
import type { FollowerSearch } from "../follower/search.ts";

const TILTS = [1e-3, 1e-5, 1e-7];

export interface Aim {
  /** The number of the leader's to make small. */
  measure(leader: Sample): number;
  /** Whether the leader's constraints must hold too. */
  constrained: boolean;
}

interface Tilted extends Sample {
  readonly reply: Reply;
}

/** The follower's minimum that `aim` leads to from `start`. The caller checks that it ties. */
export function* tilt(search: FollowerSearch, x: Point, start: Reply, aim: Aim): Task<Minimum> {
  const { prober, spaces: { follower: space }, gauges } = search.context;
  const level = followerAt(search.context, x);
  let reply = start;
  for (const weight of TILTS) {
    const evaluate = function* (points: readonly Vector[]): Task<Tilted[]> {
      const pairs = points.map((u) => ({ x, y: space.toPoint(u) }));
      const [replies, leaders] = (yield* together<Sample[]>([
        level.evaluate(points),
        function* () {
          const probes = yield* prober.score("leader", pairs);
          return probes.map(({ score }, i) => gauges.leader.rate(points[i], score));
        }(),
      ])) as [Reply[], Sample[]];
      return replies.map((reply, i) => combine(reply, leaders[i], weight, aim));
    };
    const tilted: Landscape<Tilted> = { space, precision: gauges.follower, evaluate };
    const [from] = yield* evaluate([reply.u]);
    if (failed(from)) break;
    reply = (yield* search.descend(tilted, from, { tolerance: FINE })).sample.reply;
  }
  return yield* search.descend(level, reply, { tolerance: FINE });
}

function combine(reply: Reply, leader: Sample, weight: number, aim: Aim): Tilted {
  if (failed(reply) || failed(leader)) return { u: reply.u, ...FAILED, feasible: false, reply };
  const constraints = [...reply.constraints, ...aim.constrained ? leader.constraints : []];
  const equalities = [...reply.equalities, ...aim.constrained ? leader.equalities : []];
  return {
    u: reply.u,
    value: reply.value + weight * aim.measure(leader),
    constraints,
    equalities,
    violation: largestMiss(constraints, equalities),
    feasible: reply.feasible && (leader.feasible || !aim.constrained),
    reply,
  };
}
