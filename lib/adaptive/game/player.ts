// One of several followers: its functions over y, and its best reply to what the others do.
import type { Task } from "../../evaluation/request.ts";
import type { Vector } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import { evaluateOne, type Landscape } from "../../search/space/landscape.ts";
import { Precision } from "../../search/space/precision.ts";
import { beats, bestOf, outputs } from "../../search/space/sample.ts";
import { Space } from "../../search/space/space.ts";
import { Sparsity } from "../../search/space/sparsity.ts";
import { FINE, SAME_POINT } from "../../search/space/tolerances.ts";
import { Cache } from "../cache.ts";
import { type Context, levelLandscape, type Scored } from "../context.ts";
import { NestedResponder } from "../follower/nested.ts";
import type { FollowerMinimum } from "../follower/response.ts";
import { SCREENING, searchGlobally } from "../follower/verification.ts";
import { followerPlan } from "../plans.ts";

/** A gain counts from this many times the least that a search can tell. */
const NOTABLE_GAINS = 10;

/** A follower's best reply. A profile is all of y, as a point of the joined space. */
export interface Reply {
  readonly profile: Vector;
  readonly regret: number;
  readonly isGain: boolean;
  /** Whether a descent from where the follower stood would have missed it. */
  readonly isFar: boolean;
  /** Other replies that are as good. */
  readonly ties: readonly Vector[];
  /** False where some settings of its whole numbers were left out. */
  readonly isExhaustive: boolean;
}

export class Player {
  /** As for a sole follower with this one's variables. */
  readonly context: Context;
  readonly space: Space;
  readonly offset: number;
  readonly sign: 1 | -1;
  /** Whether a point at which its slopes vanish has proved not to be its best. */
  needsReplies: boolean;
  readonly #responder: NestedResponder;
  readonly #crossSparsity = new Sparsity();
  #searches = 0;

  constructor(readonly joined: Context, readonly index: number) {
    const { shape, spaces, precisions, domains } = joined;
    const { box, offset, hasDomain, maximises } = shape.game!.players[index];
    this.space = new Space(spaces.follower.axes.slice(offset, offset + box.low.length));
    [this.offset, this.sign] = [offset, maximises ? -1 : 1];
    this.context = {
      ...joined,
      spaces: { ...spaces, follower: this.space },
      precisions: { ...precisions, follower: new Precision(precisions.follower.equalityTolerance) },
      sparsity: new Sparsity(),
      cache: new Cache(
        { ...shape, hasDomain: { leader: false, follower: hasDomain } },
        domains,
        1 / shape.game!.players.length,
      ),
    };
    this.needsReplies = this.space.integers.length > 0;
    this.#responder = new NestedResponder(this.context);
  }

  own(profile: Vector): Vector {
    return profile.slice(this.offset, this.offset + this.space.axes.length);
  }

  with(profile: Vector, own: Vector): Vector {
    return profile.toSpliced(this.offset, own.length, ...own);
  }

  /** Its functions over its own variables, while the others keep to `profile`. */
  overOwn(x: Point, profile: Vector): Landscape<Scored> {
    return this.#landscape(x, this.space, this.context.sparsity, (own) => this.with(profile, own));
  }

  /** Its functions over all of y, with its own variables put last, as a stencil needs them. */
  overAll(
    x: Point,
    profile: Vector,
  ): { landscape: Landscape<Scored>; point: Vector; order: number[] } {
    const { axes } = this.joined.spaces.follower;
    const [indices, size] = [[...axes.keys()], this.space.axes.length];
    const order = [...indices.toSpliced(this.offset, size), ...this.own(indices)];
    const rest = axes.length - size;
    const landscape = this.#landscape(
      x,
      new Space(order.map((j) => axes[j])),
      this.#crossSparsity,
      (point) => point.slice(0, rest).toSpliced(this.offset, 0, ...point.slice(rest)),
    );
    return { landscape, order, point: order.map((j) => profile[j]) };
  }

  #landscape(
    x: Point,
    space: Space,
    sparsity: Sparsity,
    profileOf: (point: Vector) => Vector,
  ): Landscape<Scored> {
    const { index, joined: { spaces } } = this;
    const { precision, evaluate } = levelLandscape(
      this.context,
      "follower",
      space,
      (point) => ({ x, y: spaces.follower.toUser(profileOf(point)) }),
    );
    return {
      space,
      precision,
      sparsity,
      *evaluate(points) {
        const task = evaluate(points);
        for (let step = task.next();; step = task.next()) {
          if (step.done) return step.value;
          for (const query of step.value) if (query.level === "follower") query.player = index;
          yield step.value;
        }
      },
    };
  }

  sample(x: Point, profile: Vector): Task<Scored> {
    return evaluateOne(this.overOwn(x, profile), this.own(profile));
  }

  /** `share` is that of a verification which the search may take. At 0 it is a descent. */
  *reply(x: Point, profile: Vector, share: number): Task<Reply> {
    const [responder, landscape] = [this.#responder, this.overOwn(x, profile)];
    const here = yield* this.sample(x, profile);
    const near = yield* responder.descend(landscape, here, FINE);
    const { minima, isExhaustive } = yield* this.#search(landscape, near, share);
    const [best = near] = minima;
    const owed = outputs(best.sample).slice(1).reduce(
      (sum, row, i) => sum + Math.max(0, row * (best.multipliers?.[i] ?? 0)),
      0,
    );
    const margin = 2 * owed +
      NOTABLE_GAINS * landscape.precision.leastGain({ ...best, variation: near.variation });
    const isApart = ({ sample }: FollowerMinimum) =>
      !this.space.areNear(sample.point, near.sample.point, SAME_POINT);
    const isFar = isApart(best) && beats(best.sample, near.sample, margin);
    if (isFar) responder.remember(best);
    if (minima.some((other) => other.sample.feasible && beats(best.sample, other.sample, margin))) {
      this.needsReplies = true;
    }
    const ties = minima.filter((other) =>
      other.sample.feasible && isApart(other) && !beats(best.sample, other.sample, margin)
    );
    return {
      profile: this.with(profile, (isFar || !isApart(best) ? best : near).sample.point),
      regret: here.feasible ? Math.max(0, here.value - best.sample.value) : Infinity,
      isGain: beats(best.sample, here, margin),
      isFar,
      ties: ties.map(({ sample }) => this.with(profile, sample.point)),
      isExhaustive,
    };
  }

  *#search(
    landscape: Landscape<Scored>,
    near: FollowerMinimum,
    share: number,
  ): Task<{ minima: FollowerMinimum[]; isExhaustive: boolean }> {
    const [responder, { context }] = [this.#responder, this];
    if (share >= SCREENING) {
      const random = context.random.fork(`follower ${this.index}, search ${this.#searches++}`);
      return yield* searchGlobally(responder, landscape, near, share, { ...context, random });
    }
    const earlier = bestOf([near.sample, ...yield* landscape.evaluate(responder.remembered)]);
    const known = earlier === near.sample
      ? [near]
      : [near, yield* responder.descend(landscape, earlier, FINE)];
    const plan = followerPlan(context, near.sample.violation < Infinity ? share : SCREENING);
    return { minima: yield* responder.search(landscape, known, plan, FINE), isExhaustive: false };
  }
}
