// The domains of both levels, which are free to ask, and the way into them.
import type { Query, Score, Task } from "../evaluation/request.ts";
import { together } from "../evaluation/request.ts";
import type { LevelName, Shape } from "../input/shape.ts";
import type { Random } from "../numerics/random.ts";
import type { Vector } from "../numerics/vector.ts";
import type { Point } from "../problem.ts";
import { localSearch } from "../search/local/local_search.ts";
import type { SearchSettings } from "../search/settings.ts";
import { type DomainScore, evaluateOne, type Landscape } from "../search/space/landscape.ts";
import { Precision } from "../search/space/precision.ts";
import type { Space } from "../search/space/space.ts";
import { COARSE, FEASIBILITY } from "../search/space/tolerances.ts";
import { type Ask, type Snapped, ThinDomain } from "./thin_domain.ts";

export interface Place {
  readonly x: Point;
  readonly y: Point;
}

/** A place after its moves onto thin domains, with how far off it lay at each level. */
export interface SnappedPlace extends Place {
  readonly misses?: Readonly<Record<LevelName, Vector>>;
}

/** One solve of the follower asks for the same x many times. */
const REMEMBERED_X = 1000;

function* ask(level: LevelName, places: readonly Place[]): Task<Score[]> {
  const queries = places.map(({ x, y }): Query => ({ level, x, y, domainOnly: true }));
  yield queries;
  return queries.map((query) => query.score!);
}

const ofLeader: Ask = (points) => ask("leader", points.map((x) => ({ x, y: [] })));
const ofFollowerAt = (x: Point): Ask => (points) => ask("follower", points.map((y) => ({ x, y })));

export class Domains {
  readonly #thin: Record<LevelName, ThinDomain>;
  readonly #snappedX = new Map<string, Snapped>();

  constructor(readonly shape: Shape, readonly spaces: Readonly<Record<LevelName, Space>>) {
    this.#thin = {
      leader: new ThinDomain(shape.leader, spaces.leader),
      follower: new ThinDomain(shape.follower, spaces.follower),
    };
  }

  *findLeadersBands(random: Random): Task<void> {
    if (this.shape.hasDomain.leader) yield* this.#thin.leader.find(ofLeader, random.fork("bands"));
  }

  *findFollowersBands(x: Point, random: Random): Task<void> {
    if (this.shape.hasDomain.follower) {
      yield* this.#thin.follower.find(ofFollowerAt(x), random.fork("bands"));
    }
  }

  bandsOf(level: LevelName): number {
    return this.#thin[level].bands.length;
  }

  /** The places at which the user's functions are called for these. */
  *snapped(places: readonly Place[]): Task<readonly SnappedPlace[]> {
    const { leader, follower } = this.#thin;
    if (leader.bands.length + follower.bands.length === 0) return places;
    return yield* together(places.map((place) => this.#snap(place)));
  }

  *#snap({ x, y }: Place): Task<SnappedPlace> {
    const { leader, follower } = this.#thin;
    let upper: Snapped = { point: x, misses: [] };
    if (leader.bands.length > 0) {
      if (this.#snappedX.size > REMEMBERED_X) this.#snappedX.clear();
      upper = this.#snappedX.get(x.join()) ?? (yield* leader.snap(ofLeader, x));
      this.#snappedX.set(x.join(), upper);
    }
    const lower = follower.bands.length > 0 && y.length > 0
      ? yield* follower.snap(ofFollowerAt(upper.point), y)
      : { point: y, misses: [] };
    return {
      x: upper.point,
      y: lower.point,
      misses: { leader: upper.misses, follower: lower.misses },
    };
  }

  /** The rows of one level's domain. A band's rows give way to an equality, and count only where they cannot be met. */
  *scores(level: LevelName, places: readonly SnappedPlace[]): Task<Score[]> {
    const thin = this.#thin[level];
    const scores = yield* ask(level, places);
    return thin.bands.length === 0 ? scores : scores.map((score, i) => ({
      ...score,
      constraints: score.constraints.map((value, row) =>
        thin.bounds(row) && value <= 0 ? -1 : value
      ),
      equalities: places[i].misses![level],
    }));
  }

  /** The leader's domain at points of its space. All of it holds where there is none. */
  *ofLeader(points: readonly Vector[]): Task<DomainScore[]> {
    const space = this.spaces.leader;
    if (!this.shape.hasDomain.leader) {
      return points.map(() => ({ value: 0, violation: 0, constraints: [], equalities: [] }));
    }
    const places = yield* this.snapped(points.map((point) => ({ x: space.toUser(point), y: [] })));
    return (yield* this.scores("leader", places)).map((score, i) =>
      score.equalities.some((miss) => miss !== 0)
        ? { ...score, moved: space.fromUser(places[i].x) }
        : score
    );
  }

  /** A point outside the leader's domain is moved in rather than lost. */
  *entered(point: Vector, settings: SearchSettings): Task<Vector> {
    if (!this.shape.hasDomain.leader) return point;
    const [{ moved = point, violation }] = yield* this.ofLeader([point]);
    if (violation === 0) return moved;
    const [precision, scores] = [Precision.exact(FEASIBILITY), this.ofLeader.bind(this)];
    const landscape: Landscape = {
      space: this.spaces.leader,
      precision,
      *evaluate(points) {
        return (yield* scores(points)).map((score, i) =>
          precision.rate(points[i], { ...score, value: score.violation > 0 ? Infinity : 0 })
        );
      },
    };
    return (yield* localSearch(landscape, yield* evaluateOne(landscape, moved), settings, {
      tolerance: COARSE,
    })).sample.point;
  }
}
