// A follower that is stated as a program, and brings a search of x that reads the program. That search
// lives with the solver of such programs, which this module must not load.
import type { Score, Task } from "../../evaluation/request.ts";
import type { Box } from "../../numerics/box.ts";
import type { Random } from "../../numerics/random.ts";
import type { Point } from "../../problem.ts";
import { evaluateOne } from "../../search/space/landscape.ts";
import { bestOf } from "../../search/space/sample.ts";
import type { Context } from "../context.ts";
import type { Place } from "../domains.ts";
import type { Pair, Pairs } from "../leader/pairs.ts";
import { GivenFollower } from "./given.ts";
import type { Lead } from "./kind.ts";

/** The key under which a follower holds its search. A copy of the follower keeps it. */
export const OWN_SEARCH: unique symbol = Symbol("own search");

/** What such a search may know and do. */
export interface LeaderAccess {
  readonly box: Box;
  readonly random: Random;
  readonly effort: number;
  /** An x in the domain. */
  readonly start: Point;
  sample(near: Point): Point;
  scale(x: Point): Point;
  /** The rows of the domain, which are free to ask. */
  domain(xs: readonly Point[]): Task<Score[]>;
  /** With the rows of the domain first. */
  leader(places: readonly Place[]): Task<Score[]>;
  /** Counts readings of the follower's functions. False if the budget has no room for them. */
  charge(readings: number): boolean;
  /** A real solve, which alone can become the answer. */
  solve(x: Point): Task<Pick<Pair, "value" | "feasible">>;
}

/** Says whether it has left nothing for a search by values to do. */
export type OwnSearch = (access: LeaderAccess) => Task<boolean>;

export function ownSearchOf(follower: object): OwnSearch | undefined {
  return Reflect.get(follower, OWN_SEARCH);
}

/** The key under which a follower lists its rows at a pair, as values that are at most 0, and the bounds that y is at. */
export const OWN_LIMITS: unique symbol = Symbol("own limits");

export type OwnLimits = (
  x: Point,
  y: Point,
) => { name: string; kind: "constraint" | "equality" | "bound"; value: number }[];

export function ownLimitsOf(follower: object = {}): OwnLimits | undefined {
  return Reflect.get(follower, OWN_LIMITS);
}

/** The search calls the leader freely, so that must cost at most this many solves, and have a budget of this many calls for each variable. */
const LEADER = { mostCost: 10, leastBudget: 500 };

export class StatedFollower extends GivenFollower {
  constructor(context: Context, readonly search: OwnSearch) {
    super(context);
  }

  override *lead(pairs: Pairs, first: Pair): Task<Lead> {
    const { shape, budget, cache, domains, random, effort, spaces: { leader: space } } =
      this.context;
    const isAffordable = shape.costRatio * LEADER.mostCost >= 1 &&
      budget.left("leader") >= LEADER.leastBudget * space.size;
    // It finds the best of the ties, which a pessimist does not get.
    if (
      shape.pessimistic || !isAffordable || space.size === 0 || shape.leader.categorical?.length
    ) return { best: first };
    let best = first;
    const isComplete = yield* this.search({
      box: shape.leader,
      random: random.fork("own search"),
      effort,
      start: first.x,
      sample: (near) =>
        space.toUser(space.sample(2, random, space.fromUser(near))[random.below(2)]),
      scale: (x) => space.userScale(x),
      domain: (xs) => domains.ofLeader(xs.map((x) => space.fromUser(x))),
      leader: (places) => cache.afresh(cache.scores("leader", places)),
      charge(readings) {
        if (budget.left("follower") <= readings) return false;
        budget.used.follower += readings;
        return true;
      },
      *solve(x) {
        const pair = yield* evaluateOne(pairs.fine, space.fromUser(x));
        best = bestOf([best, pair]);
        return pair;
      },
    });
    return { best, isComplete };
  }
}
