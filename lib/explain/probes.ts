// Solves at single x, with the limits of both levels there.
import type { Context } from "../adaptive/context.ts";
import type { Response } from "../adaptive/follower/response.ts";
import { SCREENING } from "../adaptive/follower/verification.ts";
import { GameFollower } from "../adaptive/kinds/game.ts";
import type { FollowerKind } from "../adaptive/kinds/kind.ts";
import type { OwnLimits } from "../adaptive/kinds/stated.ts";
import type { Query, Score, Task } from "../evaluation/request.ts";
import type { LevelName } from "../input/shape.ts";
import type { Point } from "../problem.ts";
import { FINE } from "../search/space/tolerances.ts";
import type { Explanation, Limit } from "./explanation.ts";

/** A variable within this share of its scale of a bound is at it. */
const AT_BOUND = 1e-6;

export interface Probe {
  readonly x: Point;
  /** Absent where the follower has no response. */
  readonly y?: Point;
  readonly leader?: Score;
  readonly feasible: boolean;
  /** Whether a constraint binds is not yet judged. */
  readonly limits: readonly Omit<Limit, "binds">[];
}

export class Probes {
  solves = 0;
  /** The solve at the answer, from which a search of the follower starts. */
  near?: Response;
  /** How much the follower's objective varies with y, where a solve has shown that. */
  variation?: number;

  constructor(
    readonly context: Context,
    readonly follower: FollowerKind,
    readonly names: Explanation["names"],
    readonly ownLimits?: OwnLimits,
  ) {}

  /** A searched follower gets a part of a verification too, as nothing else would show a missed basin. */
  *response(
    x: Point,
    start?: Point,
    share = SCREENING,
    claimed?: Point,
  ): Task<Response | undefined> {
    const { follower, variation, near, context: { spaces: { follower: space }, shape } } = this;
    const guesses = start && !shape.responds
      ? [{ point: space.fromUser(start), variation }]
      : undefined;
    const claim = claimed && space.fromUser(claimed);
    this.solves++;
    const response = yield* follower.respond(x, {
      tolerance: FINE,
      near,
      guesses,
      claim,
      isExploring: !start,
    });
    return response && (yield* follower.verification.verify(x, response, share, () => {}));
  }

  /** Undefined outside the leader's domain, which costs no solve. */
  *solve(x: Point): Task<Probe | undefined> {
    const { domains, spaces } = this.context;
    const [{ violation, moved }] = yield* domains.ofLeader([spaces.leader.fromUser(x)]);
    if (violation > 0 || moved) return undefined;
    const response = yield* this.response(x);
    this.variation = Math.max(response?.minimum?.variation ?? 0, this.variation ?? 0) || undefined;
    return response?.isFeasible
      ? yield* this.at(x, response.y, response.leader)
      : { x, feasible: false, limits: [] };
  }

  /** The probe of a pair whose y is known to be the response. */
  *at(x: Point, y: Point, known?: Score): Task<Probe> {
    const { cache, shape, precisions } = this.context;
    const [leader] = known ? [known] : yield* cache.scores("leader", [{ x, y }]);
    const limits = [
      ...yield* this.#rows({ level: "leader", x, y }, leader, shape.hasDomain.leader),
      ...this.#bounds("leader", x),
      ...yield* this.#followerRows(x, y),
      ...this.#bounds("follower", y),
    ];
    return {
      x,
      y,
      leader,
      limits,
      feasible: leader.value < Infinity && precisions.leader.isFeasible(leader),
    };
  }

  *#followerRows(x: Point, y: Point): Task<Probe["limits"]> {
    const { follower, ownLimits, context: { cache, shape, spaces, budget } } = this;
    if (follower instanceof GameFollower) {
      const rows: Probe["limits"][] = [];
      for (const player of follower.players) {
        const { score } = yield* player.sample(x, spaces.follower.fromUser(y));
        rows.push(
          yield* this.#rows(
            { level: "follower", player: player.index, x, y },
            score,
            shape.game!.players[player.index].hasDomain,
          ),
        );
      }
      return rows.flat();
    }
    if (budget.left("follower") === 0) return [];
    if (ownLimits) {
      // It reads the program's coefficients, which are the user's functions.
      budget.used.follower++;
      return ownLimits(x, y).map((limit) => ({ ...limit, level: "follower" }));
    }
    if (shape.follower.isOpen) return [];
    const [score] = yield* cache.scores("follower", [{ x, y }]);
    return yield* this.#rows({ level: "follower", x, y }, score, shape.hasDomain.follower);
  }

  /** A score's constraints are the domain's, the level's own and then the shared ones, which are listed once. */
  *#rows(
    place: Query,
    { constraints, equalities, sharedRows = 0 }: Score,
    hasDomain: boolean,
  ): Task<Probe["limits"]> {
    const { level, player } = place;
    const domain: Query = { ...place, domainOnly: true };
    if (hasDomain) yield [domain];
    const [owner, first, end] = [
      player === undefined ? level : `followers[${player}]`,
      domain.score?.constraints.length ?? 0,
      constraints.length - sharedRows,
    ];
    const listed = (name: string, values: Point, kind: Limit["kind"] = "constraint") =>
      values.map((value, i) => ({ name: `${name}[${i}]`, level, kind, value: value + 0 }));
    return [
      ...listed(`${owner}.domain`, constraints.slice(0, first)),
      ...listed(`${owner}.constraints`, constraints.slice(first, end)),
      ...player === 0 ? listed("shared", constraints.slice(end)) : [],
      // Each band of a thin domain puts an equality of its own first.
      ...listed(
        `${owner}.equalities`,
        equalities.slice(this.context.domains.bandsOf(level)),
        "equality",
      ),
    ];
  }

  #bounds(level: LevelName, values: Point): Probe["limits"] {
    const space = this.context.spaces[level];
    if (space.axes.length === 0) return [];
    const point = space.fromUser(values);
    const scale = space.scale(point);
    return space.axes.flatMap(({ low, high, isCategorical, isWhole }, j) => {
      const side = [low, high].findIndex((end) =>
        Math.abs(point[j] - end) <= (isWhole ? 0 : AT_BOUND * scale[j])
      );
      const name = `${this.names[level === "leader" ? "x" : "y"][j]} at its ${
        side === 0 ? "lower" : "upper"
      } bound`;
      return side < 0 || isCategorical || low === high
        ? []
        : [{ name, level, kind: "bound" as const, value: values[j] }];
    });
  }
}

/** A row binds within this share of the largest size that it was seen to have, or of 1 if it was only seen near 0. */
const BINDING = 1e-6;

export function judge(probes: readonly Probe[]): (probe: Probe) => Limit[] {
  const sizes = new Map<string, number>();
  for (const { name, value } of probes.flatMap(({ limits }) => limits)) {
    sizes.set(name, Math.max(sizes.get(name) ?? 0, Math.abs(value)));
  }
  return ({ limits }) =>
    limits.map((limit) => {
      const size = sizes.get(limit.name)!;
      return {
        ...limit,
        binds: limit.kind !== "constraint" || size <= BINDING || limit.value >= -BINDING * size,
      };
    });
}
