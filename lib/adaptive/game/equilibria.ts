// The equilibria at one x. Each comes from Newton's method and from followers taking turns: the first
// moves the continuous variables, and the second tests its result and moves what it cannot.
import { type Task, together } from "../../evaluation/request.ts";
import type { Vector } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import { FEASIBILITY, FINE, SAME_POINT, SAME_RESPONSE } from "../../search/space/tolerances.ts";
import type { Context, Scored } from "../context.ts";
import type { FollowerMinimum } from "../follower/response.ts";
import { type Footing, type Stationary, stationaryPoint } from "./newton.ts";
import type { Player, Reply } from "./player.ts";

const MAX_ROUNDS = 60;
/** Turns that return this near to an earlier profile, as a share of their last move, go round in a circle. */
const CYCLE = 1e-3;

/** Its sample is the whole profile, with the sum of the followers' values. */
export interface Equilibrium extends FollowerMinimum {
  readonly stationary?: Stationary;
  readonly samples: readonly Scored[];
  /** Of the followers that were asked for their best reply. */
  readonly replies: ReadonlyMap<Player, Reply>;
}

export interface Scrutiny {
  /** The share of a verification that a follower's search for a better reply may take. */
  readonly share: number;
  /** Whether even those are asked whose slopes have never misled. */
  readonly asksAll?: boolean;
}

export class Equilibria {
  readonly found: Equilibrium[] = [];
  /** The end of a solve at which some follower could not meet its constraints. */
  closest?: Equilibrium;
  /** Whether a stationary point was left for a far better reply. */
  wasMisled = false;
  /** Whether an equilibrium was passed over, as it could not be shown to be variational. */
  hasPassedOver = false;

  constructor(readonly context: Context, readonly players: readonly Player[], readonly x: Point) {}

  /** The equilibrium that `start` leads to. With `isTest`, it is given up as soon as a follower would move. */
  *from(start: Footing, scrutiny: Scrutiny, isTest = false): Task<Equilibrium | undefined> {
    const { players, x, context: { spaces: { follower: space } } } = this;
    const visited: Vector[] = [];
    let [footing, trustsNewton] = [start, space.continuous.length > 0];
    for (let round = 0; round < MAX_ROUNDS; round++) {
      // Where it has failed, as at a kink, it is tried again ever more seldom.
      const isDue = trustsNewton && (round & (round - 1)) === 0;
      const stationary: Stationary | undefined = isDue
        ? yield* stationaryPoint(players, x, footing)
        : undefined;
      const { profile } = stationary ?? footing;
      const known = this.found.find(({ sample }) =>
        space.areNear(sample.point, profile, stationary ? SAME_RESPONSE : 0)
      );
      if (known) return known;
      const { reached, replies } = yield* this.#turns(
        profile,
        stationary,
        scrutiny,
        isTest && (!!stationary || !trustsNewton),
      );
      const [move, hasGain] = [
        space.distance(profile, reached),
        [...replies.values()].some(({ isGain }) => isGain),
      ];
      if (!hasGain && (move < FINE || round === MAX_ROUNDS - 1)) {
        return yield* this.#accept(reached, replies, stationary);
      }
      if (isTest && space.integers.some((j) => reached[j] !== start.profile[j])) return undefined;
      if (visited.some((earlier) => space.areNear(earlier, reached, CYCLE * move))) {
        if (!stationary) return undefined;
        trustsNewton = false;
      }
      visited.push(reached);
      footing = { ...footing, ...stationary, profile: reached };
    }
  }

  /** One turn for each follower that needs one. A stationary point is more exact than a reply that gains nothing. */
  *#turns(
    profile: Vector,
    stationary: Stationary | undefined,
    { share, asksAll }: Scrutiny,
    stopsAtGain: boolean,
  ): Task<{ reached: Vector; replies: Map<Player, Reply> }> {
    const replies = new Map<Player, Reply>();
    for (const player of this.players) {
      const curvesDown = stationary?.slopes.stencils[player.index].curvatures().some((curvature) =>
        curvature < 0
      );
      if (stationary && !asksAll && !player.needsReplies && !curvesDown) continue;
      const reply = yield* player.reply(
        this.x,
        profile,
        asksAll || player.needsReplies ? share : 0,
      );
      replies.set(player, reply);
      if (reply.isGain || (!stationary && player.space.continuous.length > 0)) {
        profile = reply.profile;
      }
      if (!reply.isGain) continue;
      // A gain after another's move says nothing of the slopes.
      if (stationary) player.needsReplies = true;
      this.wasMisled ||= reply.isFar;
      if (stopsAtGain) break;
      stationary = undefined;
    }
    return { reached: profile, replies };
  }

  *#accept(
    profile: Vector,
    replies: Equilibrium["replies"],
    stationary?: Stationary,
  ): Task<Equilibrium | undefined> {
    const { context: { shape, spaces: { follower: space } }, players, x } = this;
    const samples = yield* together(players.map((player) => player.sample(x, profile)));
    const sum = (of: (sample: Scored, k: number) => number) =>
      samples.reduce((total, sample, k) => total + of(sample, k), 0);
    const rows = {
      constraints: samples.flatMap(({ constraints }) => constraints),
      equalities: samples.flatMap(({ equalities }) => equalities),
    };
    const value = sum(({ value }, k) => value < Infinity ? players[k].sign * value : value);
    const score = { ...rows, value, violation: sum(({ score }) => score.violation) };
    const feasible = samples.every((sample) => sample.feasible);
    const sample = {
      ...score,
      point: profile,
      violation: sum(({ violation }) => violation),
      feasible,
      score,
    };
    const equilibrium = { sample, samples, replies, stationary };
    const hasOnePrice = stationary && !stationary.slopes.pricesKink(stationary.multipliers);
    if (
      shape.game!.equilibrium === "variational" && !hasOnePrice && score.violation <= FEASIBILITY &&
      (yield* this.#sharedRowBinds(profile))
    ) {
      this.hasPassedOver = true;
      return undefined;
    }
    if (!feasible) {
      if (sample.violation < (this.closest?.sample.violation ?? Infinity)) {
        this.closest = equilibrium;
      }
      return undefined;
    }
    const known = this.found.find((other) =>
      space.areNear(other.sample.point, profile, SAME_RESPONSE)
    );
    if (!known) this.found.push(equilibrium);
    return known ?? equilibrium;
  }

  /** Whether a short move of some continuous variable would break a shared row. */
  *#sharedRowBinds(profile: Vector): Task<boolean> {
    const { x, players: [player], context: { spaces: { follower: space } } } = this;
    const scale = space.scale(profile);
    const moved = space.continuous.flatMap((j) =>
      [-1, 1].map((side) => space.clip(profile.with(j, profile[j] + side * SAME_POINT * scale[j])))
    );
    const samples = yield* together(moved.map((point) => player.sample(x, point)));
    return samples.some(({ constraints, score: { sharedRows = 0 } }) =>
      constraints.slice(constraints.length - sharedRows).some((row) => row > 0)
    );
  }
}
