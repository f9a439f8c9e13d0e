// Several followers, whose response is an equilibrium. As for one follower, a solve is local until a
// wider search has shown that to be too little.
import type { Task } from "../../evaluation/request.ts";
import type { Run } from "../../evaluation/run.ts";
import type { Point } from "../../problem.ts";
import { SAME_POINT } from "../../search/space/tolerances.ts";
import type { Context } from "../context.ts";
import { type Response, type ResponseRequest, SEARCHED_SOLVE_COST } from "../follower/response.ts";
import { chosenOf, differ, matters, responseOf, scored, worstOf } from "../follower/tie_options.ts";
import { DOUBTS, SCREENING } from "../follower/verification.ts";
import { Equilibria, type Equilibrium } from "../game/equilibria.ts";
import type { Footing } from "../game/newton.ts";
import { Player } from "../game/player.ts";
import { type Breadth, chosenAmong, optionsOf, survey } from "../game/survey.ts";
import { LeaderDescents } from "../leader/descents.ts";
import type { Pair, Pairs } from "../leader/pairs.ts";
import { differsFrom } from "../noise/check.ts";
import { ALWAYS_ENUMERATED } from "../plans.ts";
import { type FollowerKind, type Lead, type Verification, withoutLead } from "./kind.ts";

const MAX_THOROUGHNESS = 4;
/** The first solves at far x look widely, and then one in so many, while equilibria seem unique. */
const SURVEYS = { first: 6, every: 4 };
/** A verification's starts, and the settings of the whole numbers that it tests. */
const VERIFIED = { starts: 16, settings: 4096 };
const RESCUES = 3;
/** The equilibria at a nearby x that a solve follows, and the earlier choices that it tries. */
const FOLLOWED = 3;
const REMEMBERED = 3;
const MOST_REFUTED = 6;
/** The share of the leader's value from which another equilibrium is worth a warning. */
const NOTABLE_TIE = 1e-4;
const NOT_VARIATIONAL =
  "At some x the followers' slopes gave no variational equilibrium, as at a kink. Such an x counts as having none, so a better x may have been missed. State shared limits as smooth rows: h and not max(0, h), or h and -h for an equality.";

export class GameFollower implements FollowerKind, Verification {
  readonly solveCost: number;
  readonly isOneCall = false;
  readonly isPossible = true;
  readonly longShots = 2;
  readonly drawsPerVariable = 150;
  readonly verification: Verification = this;
  readonly players: readonly Player[];
  expectedCost: number;
  /** Each step up doubles the search of a solve: for a better reply, and for another equilibrium. */
  readonly #thoroughness = { replies: 0, equilibria: 0 };
  /** Whether equilibria have ever differed for the leader. */
  #areSeveral: boolean;
  #remembered: Footing[] = [];
  #explorations = 0;
  #verifications = 0;

  constructor(readonly context: Context, readonly warn: Run["warn"]) {
    const { players, equilibrium } = context.shape.game!;
    this.players = players.map((_, k) => new Player(context, k));
    this.solveCost = SEARCHED_SOLVE_COST * players.length / 2;
    this.expectedCost = 3 * SEARCHED_SOLVE_COST * players.length;
    this.#areSeveral = equilibrium === "any";
  }

  get patience(): number {
    const { spaces, budget } = this.context;
    return Math.max(
      50_000,
      3000 * (spaces.leader.size + spaces.follower.size),
      budget.used.follower,
    );
  }

  get hardness(): number {
    const { replies, equilibria } = this.#thoroughness;
    return replies + equilibria;
  }

  get dueShare(): number {
    return this.#verifications === 0 ? SCREENING : Number(this.hardness > 0);
  }

  descents(pairs: Pairs): LeaderDescents {
    return new LeaderDescents(this.context, pairs);
  }

  lead(_pairs: Pairs, first: Pair): Task<Lead> {
    return withoutLead(first);
  }

  checkBounded(): void {}

  /** A search of a noisy follower would only find lucky draws. */
  *refuseNoise(x: Point): Task<void> {
    const { spaces, random, budget } = this.context;
    const profile = spaces.follower.middle(random.fork("noise"));
    for (const player of budget.left("follower") > this.solveCost ? this.players : []) {
      const first = yield* player.sample(x, profile);
      if (differsFrom(first, yield* player.context.cache.afresh(player.sample(x, profile)))) {
        throw new Error(
          `followers[${player.index}] must give the same values when it is asked again; fix the seed of its simulation`,
        );
      }
    }
  }

  *respond(x: Point, { near, guesses, isExploring }: ResponseRequest): Task<Response | undefined> {
    const { context, context: { spaces: { follower: space }, random, effort } } = this;
    const explorations = isExploring ? this.#explorations++ : 0;
    const isSurvey = !near?.minimum ||
      !!isExploring &&
        (this.#areSeveral || explorations < SURVEYS.first || explorations % SURVEYS.every === 0);
    const followed = near?.minimum
      ? [near.minimum, ...near.ties?.slice(0, FOLLOWED) ?? []].map((minimum) =>
        footingOf(minimum as Equilibrium)
      )
      : [{ profile: guesses?.[0].point ?? space.middle(random) }];
    const { replies, equilibria: level } = this.#thoroughness;
    const equilibria = new Equilibria(context, this.players, x);
    yield* survey(equilibria, {
      footings: [...followed, ...this.#remembered],
      share: replies > 0 || isSurvey ? 2 ** (replies - MAX_THOROUGHNESS) : 0,
      asksAll: isSurvey,
      starts: Math.round(
        effort * Math.max(isSurvey ? 1 + 2 * Number(this.#areSeveral) : 0, 2 ** level - 1),
      ),
      rescues: RESCUES,
      enumerable: Math.max(
        ALWAYS_ENUMERATED,
        level > 0 ? VERIFIED.settings * 4 ** (level - MAX_THOROUGHNESS) : 0,
      ),
      selects: isSurvey || this.#areSeveral,
    }, random);
    if (equilibria.wasMisled) this.#thoroughness.replies ||= 1;
    return yield* this.#responseOf(equilibria);
  }

  *verify(
    x: Point,
    response: Response,
    share: number,
    onRefuted: () => void,
  ): Task<Response | undefined> {
    const { context, context: { budget, effort, spaces: { follower: space } } } = this;
    const [before, own] = [budget.used.follower, response.minimum as Equilibrium];
    const random = context.random.fork(`verification ${this.#verifications++}`);
    const isSame = (a: Equilibrium, b?: Equilibrium) =>
      !!b && space.areNear(a.sample.point, b.sample.point, SAME_POINT);
    const upheld = new Equilibria(context, this.players, x);
    const uphold = (equilibrium: Equilibrium) =>
      upheld.from(footingOf(equilibrium), { share, asksAll: true });
    const isOwnUpheld = isSame(own, yield* uphold(own));
    if (!isOwnUpheld) onRefuted();
    const breadth: Breadth = {
      footings: [...upheld.found, own].map(footingOf).concat(this.#remembered),
      share: Math.min(share, 2 ** (this.#thoroughness.replies - MAX_THOROUGHNESS)),
      starts: Math.ceil(VERIFIED.starts * share * effort),
      rescues: 0,
      enumerable: VERIFIED.settings * share * effort,
      selects: true,
    };
    const others = new Equilibria(context, this.players, x);
    others.found.push(...upheld.found);
    yield* survey(others, breadth, random);
    for (let left = MOST_REFUTED; left > 0 && others.found.length > 0; left--) {
      const rival = (yield* chosenAmong(others)).minimum as Equilibrium;
      if (upheld.found.includes(rival) || isSame(rival, yield* uphold(rival))) break;
      others.found.splice(others.found.indexOf(rival), 1);
    }
    this.expectedCost = Math.max(
      this.expectedCost,
      1.3 * (budget.used.follower - before) / Math.sqrt(share),
    );
    const checked = yield* this.#responseOf(upheld);
    const chosen = checked?.minimum as Equilibrium | undefined;
    const raise = (kind: "replies" | "equilibria") =>
      this.#thoroughness[kind] = Math.min(MAX_THOROUGHNESS, this.#thoroughness[kind] + 1);
    if (upheld.wasMisled) raise("replies");
    if (!checked?.isFeasible || !chosen) return checked;
    if (!isSame(own, chosen) && (isOwnUpheld || !own.sample.feasible)) {
      raise("equilibria");
      this.#remembered = [footingOf(chosen), ...this.#remembered].slice(0, REMEMBERED);
    }
    const isExhaustive = share < 1 ||
      [...chosen.replies.values()].every((reply) => reply.isExhaustive);
    return {
      ...checked,
      worseTie: yield* this.#worseThan(others),
      ...!isExhaustive && { doubt: DOUBTS.wholeNumbers },
    };
  }

  /** An optimist's worst equilibrium, if it is much worse than the best. */
  *#worseThan(equilibria: Equilibria): Task<Response["worseTie"]> {
    const { context } = this;
    if (context.shape.pessimistic || equilibria.found.length < 2) return undefined;
    const options = yield* optionsOf(equilibria);
    const worst = worstOf(options);
    return (yield* matters(context, equilibria.x, chosenOf(context, options), worst, NOTABLE_TIE))
      ? {
        y: context.spaces.follower.toUser(worst.minimum.sample.point),
        leader: worst.leader.score,
      }
      : undefined;
  }

  *#responseOf(equilibria: Equilibria): Task<Response | undefined> {
    const { context, context: { spaces: { follower: space } }, players } = this;
    const { found, closest } = equilibria;
    if (found.length === 0 && equilibria.hasPassedOver) this.warn(NOT_VARIATIONAL);
    if (found.length === 0 && !closest) return undefined;
    const options = yield* scored(context, equilibria.x, found.length > 0 ? found : [closest!]);
    const chosen = chosenOf(context, options);
    const equilibrium = chosen.minimum as Equilibrium;
    const { sample, samples, replies } = equilibrium;
    const isApart = (other: Equilibrium, k: number) =>
      [equilibrium, ...found.slice(0, k)].every((known) =>
        !space.areNear(known.sample.point, other.sample.point, SAME_POINT)
      );
    const ties = found.filter(isApart);
    this.#areSeveral ||= ties.length > 0 &&
      options.some(({ leader }) => differ(leader, chosen.leader));
    return {
      ...responseOf(context, chosen, options),
      ties,
      followers: players.map((player, k) => ({
        value: player.sign * samples[k].value + 0,
        regret: sample.feasible ? replies.get(player)?.regret ?? 0 : 0,
      })),
    };
  }
}

function footingOf({ stationary, sample }: Equilibrium): Footing {
  return {
    profile: sample.point,
    multipliers: stationary?.multipliers,
    couplings: stationary?.couplings,
  };
}
