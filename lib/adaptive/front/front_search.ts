// The leader's search for a front. The model spreads points along it; descents then find its ends,
// fill its widest gaps (as in Ryu and Kim, 2014) and polish its points; and each response is verified.
import { withinBudget } from "../../evaluation/budget.ts";
import { type Task, together } from "../../evaluation/request.ts";
import { inFullRounds } from "../../evaluation/rounds.ts";
import type { Run } from "../../evaluation/run.ts";
import { minus, plus, type Vector } from "../../numerics/vector.ts";
import type { StopReason } from "../../result.ts";
import { evaluateOne } from "../../search/space/landscape.ts";
import { bestOf, compare, type EarlyStop } from "../../search/space/sample.ts";
import type { SolveSettings } from "../adaptive.ts";
import { type Context, RUNAWAY } from "../context.ts";
import { RESERVE } from "../exact_search.ts";
import type { FollowerKind } from "../kinds/kind.ts";
import { NoisyFollower } from "../kinds/noisy.ts";
import { FIRST_RADIUS, type LeaderDescents } from "../leader/descents.ts";
import { type Pair, Pairs } from "../leader/pairs.ts";
import { differsFrom } from "../noise/check.ts";
import { PARTS } from "../parts.ts";
import { leaderPlan } from "../plans.ts";
import { aimAt, type Target } from "./aim.ts";
import { type Entry, Front, gapsAmong, separation } from "./front.ts";
import { FrontModel, improvement, type Trial } from "./front_model.ts";

/** The widest gap that is left between neighbours, in ranges of the front, by the number of objectives. */
const SPACING: Record<number, number> = { 2: 0.025, 3: 0.14, 4: 0.3 };
/** As shares of the spacing: the least distance of two points, and gains that are notable, slight and not worth a step. */
const SHARE = { separation: 0.45, notable: 0.15, slight: 0.03, negligible: 1e-3 };
/** The model's solves without a notable gain, and in all where a solve is one call and where it is a search. Each grows with the variables, up to the last number. */
const MODEL = { patience: 10, oneCall: 60, searched: 8, most: 600 };
/** After this many polishes in a row with no more than slight gains, only one point in so many is polished. */
const POLISH = { idle: 6, every: 6 };
const MAX_SWEEPS = 12;
const MAX_ROUNDS = 8;
const NOISY =
  "Values are noisy, and each point's are one draw, which helped to choose it and so may flatter it. For a true front, let each call average several draws, or fix the seed of its simulation.";

export class FrontSearch {
  readonly front = new Front();
  /** The scored pair that misses the constraints least. */
  closest?: Pair;
  readonly #pairs: Pairs;
  readonly #descents: LeaderDescents;
  #model: FrontModel;
  #hardness = 0;
  /** The middles of the gaps that could not be filled, with their widths. */
  #tried: { middle: Vector; width: number }[] = [];
  #polishes = { idle: 0, skipped: 0 };

  constructor(
    readonly context: Context,
    readonly follower: FollowerKind,
    readonly run: Run,
    readonly onChange: () => void,
  ) {
    this.#pairs = new Pairs(context, follower, (pair) => this.#take(pair), run);
    this.#descents = follower.descents(this.#pairs);
    this.#model = this.#newModel();
    context.cache.aim = (score) => aimAt({}, this.front.ranges)(score);
  }

  /** The points of the answer. Whole numbers leave no near copies, so all of theirs are kept. */
  get chosen(): Entry[] {
    return this.front.chosen(
      this.context.spaces.leader.continuous.length > 0 ? SHARE.separation * this.#spacing : 0,
    );
  }

  get #spacing(): number {
    const count = this.front.ranges.length || 2;
    return SPACING[count] / this.context.effort ** (1 / (count - 1));
  }

  *search(settings: SolveSettings): Task<StopReason> {
    const { batch, budget, spaces } = this.context;
    const kept = (limit: number) =>
      this.follower.verification.isPossible && limit < Infinity ? Math.floor(RESERVE * limit) : 0;
    const main = this.#main(settings, () => {
      budget.reserve = {
        leader: kept(budget.limit.leader / 2),
        follower: kept(budget.limit.follower),
      };
    });
    // A search of the follower has rounds enough of its own.
    const isFilled = batch > 1 && spaces.leader.size > 0 && this.context.shape.responds;
    const hasEnded = yield* withinBudget(
      isFilled ? inFullRounds(main, (places) => this.#explore(places), batch, budget) : main,
    );
    budget.reserve = { leader: 0, follower: 0 };
    yield* withinBudget(this.#verifyAll());
    this.follower.checkBounded(this.front.entries.length > 0);
    return hasEnded ? "converged" : "budget";
  }

  *#main({ starts, earlier = [], noisy }: SolveSettings, keepBack: () => void): Task<void> {
    const { context, context: { spaces: { leader: space }, random, cache, shape } } = this;
    const pairs = this.#pairs;
    const [first] = starts.length > 0
      ? yield* pairs.atStarts(starts)
      : yield* pairs.fine.evaluate([space.middle(random)]);
    keepBack();
    yield* this.#inherit(first, earlier);
    yield* PARTS.probeScales(pairs.fine, this.#aimed(first), FIRST_RADIUS);
    yield* this.#followModel(space.size + 2);
    const sample = this.front.entries[0]?.pair;
    const isNoisy = noisy ?? (this.follower instanceof NoisyFollower ||
      !!sample &&
        differsFrom(
          trialOf(context, sample),
          trialOf(context, yield* cache.afresh(pairs.redrawn(sample, shape.responds))),
        ));
    if (isNoisy) this.run.warn(NOISY);
    const { enumerable } = leaderPlan(context, this.follower);
    const isEnumerable = space.continuous.length === 0 && space.count <= enumerable;
    yield* this.#followModel();
    if (isNoisy) return;
    for (let round = 0, hardness = -1; round < MAX_ROUNDS; round++) {
      if (hardness !== this.#hardness) {
        hardness = this.#hardness;
        if (isEnumerable) yield* pairs.fine.evaluate(space.lattice(first.point));
        yield* this.#verifyEnds();
        if (!isEnumerable) {
          yield* this.#findEnds(false);
          yield* this.#refine();
          yield* this.#findEnds(true);
        }
      }
      yield* this.#refine();
      if (!(yield* this.#verifyAll()) && hardness === this.#hardness) return;
    }
  }

  /** An earlier run's solves are believed if the first of them has the values that it had. */
  *#inherit(first: Pair, earlier: NonNullable<SolveSettings["earlier"]>): Task<void> {
    const { context, context: { cache, shape, spaces } } = this;
    const inherited = yield* this.#pairs.recalled(earlier);
    const before = inherited.find(({ point }) => spaces.leader.areNear(point, first.point, 0));
    if (before && !differsFrom(trialOf(context, before), trialOf(context, first))) {
      if (shape.responds) earlier.forEach((solve) => cache.remember(solve));
      // A searched response may be one that the earlier run went on to refute.
      for (const pair of inherited) this.#take(pair);
      if (shape.responds) return;
      yield* this.#solveAgain();
    } else if (earlier.length > 0) {
      this.run.warn("The earlier run's solves were not used, as its first x now has other values.");
    }
  }

  #take(pair: Pair, isChecked = false): Entry | undefined {
    const trial = trialOf(this.context, pair);
    this.#model.tell(trial);
    if (
      pair.response && (!this.closest || compare(trial, trialOf(this.context, this.closest)) < 0)
    ) this.closest = pair;
    return trial.feasible ? this.front.add(pair, trial.objectives!, isChecked) : undefined;
  }

  #newModel(): FrontModel {
    return new FrontModel(
      this.#pairs.fine,
      this.front,
      this.context.random.fork(`model ${this.#hardness}`),
    );
  }

  /** Solves points that the model proposes. Gives the most that one gains on the front, or undefined if there was none. */
  *#explore(count: number): Task<number | undefined> {
    const known = this.front.entries.map(({ values }) => values);
    const points = yield* this.#model.propose(count);
    const pairs = yield* this.#pairs.fine.evaluate(points);
    this.onChange();
    const gains = pairs.map((pair) => trialOf(this.context, pair)).filter(({ feasible }) =>
      feasible
    )
      .map(({ objectives }) =>
        known.length > 0 ? improvement(objectives!, known, this.front.ranges) : Infinity
      );
    return points.length > 0 ? Math.max(0, ...gains) : undefined;
  }

  *#followModel(most = Infinity): Task<void> {
    const { batch, effort, shape, spaces: { leader: { size, integers } } } = this.context;
    const isMain = shape.responds || integers.length > 0;
    const patience = effort * MODEL.patience * (size + 3) * (integers.length > 0 ? 3 : 1) +
      2 * batch;
    most = Math.min(
      most,
      effort * Math.min(MODEL.most, (isMain ? MODEL.oneCall : MODEL.searched) * (size + 3)) +
        2 * batch,
    );
    for (
      let [solves, idle] = [0, 0];
      size > 0 && solves < most && idle < patience;
      solves += batch
    ) {
      const gain = yield* this.#explore(batch);
      if (gain === undefined) return;
      idle = gain > SHARE.notable * this.#spacing ? 0 : idle + batch;
    }
  }

  /** `pair` as the present aim sees it. */
  #aimed(pair: Pair): Pair {
    const { response } = pair;
    const leader = response && this.context.cache.aim!(response.leader.unaimed ?? response.leader);
    return leader ? this.#pairs.of(pair.point, { ...response, leader }) : pair;
  }

  #aiming<T>(target: Target, task: () => Task<T>): Task<T> {
    return this.context.cache.aiming(
      aimAt(target, this.front.ranges),
      function* () {
        return yield* task();
      }(),
    );
  }

  /** A descent from `start`, whose end counts as polished. Gives the objectives there. */
  *#descend(start: Pair, target: Target): Task<Vector | undefined> {
    const negligible = SHARE.negligible * this.#spacing;
    const earlyStop: EarlyStop<Pair> = (sample, gain) =>
      sample.feasible && gain < negligible ? { sample } : undefined;
    const { sample } = yield* this.#aiming(
      target,
      () => this.#descents.descend(this.#aimed(start), earlyStop),
    );
    return this.#settled(sample);
  }

  #settled(pair: Pair): Vector | undefined {
    const { feasible, objectives } = trialOf(this.context, pair);
    const entry = feasible &&
      this.front.entries.find(({ values }) => values.every((value, k) => value === objectives![k]));
    if (entry) this.front.markPolished(entry);
    this.onChange();
    return feasible ? objectives : undefined;
  }

  /** The best in each objective and, of three or more, in all but each. Only the first are worth a global search. */
  *#findEnds(isGlobal: boolean): Task<void> {
    const { context, follower, front } = this;
    const [pairs, descents] = [this.#pairs, this.#descents];
    const aimed = (pair: Pair) => this.#aimed(pair);
    const count = () => this.closest?.response?.leader.objectives?.length ?? 1;
    const search = function* (known: readonly Pair[]): Task<Pair> {
      const start = known.length > 0
        ? bestOf(known.map(aimed))
        : yield* evaluateOne(pairs.fine, context.spaces.leader.middle(context.random));
      if (!isGlobal) return (yield* descents.descend(start)).sample;
      const { best } = yield* follower.lead(pairs, start);
      const [end = { sample: best }] = yield* context.parts.multistart(
        pairs.fine,
        {
          descend: (pair, earlyStop) => descents.descend(pair, earlyStop),
          settle: (pair) => descents.settle(pair),
        },
        leaderPlan(context, follower),
        context,
        [yield* descents.descend(best)],
      );
      return end.stalled ? (yield* descents.finish(end)).sample : end.sample;
    };
    for (let turn = 0; turn < (isGlobal || count() < 3 ? 1 : 2) * count(); turn++) {
      const wanted = (k: number) => turn < count() ? k === turn : k !== turn - count();
      const known = [
        ...front.entries.map(({ pair }) => pair),
        ...this.closest ? [this.closest] : [],
      ];
      const end = yield* this.#aiming({ wanted }, () => search(known));
      if (end.feasible && context.spaces.leader.hasRunOff(end.point, RUNAWAY.leader)) {
        throw new Error(
          "the leader is unbounded: an objective went on improving as a variable without a bound grew",
        );
      }
      // Its other objectives have had next to no weight.
      const values = trialOf(context, end).objectives;
      if (end.feasible) yield* this.#descend(end, { caps: values });
    }
  }

  /** Does `work` for each item, a batch of them at a time. */
  *#abreast<T>(items: readonly T[], work: (item: T) => Task<void>): Task<void> {
    const waiting = [...items];
    yield* together(Array.from({ length: this.context.batch }, function* () {
      while (waiting.length > 0) yield* work(waiting.shift()!);
    }));
  }

  /** Polishes points and fills gaps, until neither is left to do. */
  *#refine(): Task<void> {
    for (let left = MAX_SWEEPS; left > 0; left--) {
      const rough = this.chosen.filter(({ isPolished }) => !isPolished);
      yield* this.#abreast(rough, (entry) => this.#polish(entry));
      const { version } = this.front;
      yield* this.#abreast(
        gapsAmong(this.chosen, this.front.ranges, this.#spacing),
        ([a, b]) => this.#fill(a, b),
      );
      if (rough.length === 0 && version === this.front.version) return;
    }
  }

  *#polish(entry: Entry): Task<void> {
    const polishes = this.#polishes;
    if (!this.front.entries.includes(entry)) return;
    this.front.markPolished(entry);
    if (polishes.idle >= POLISH.idle && ++polishes.skipped % POLISH.every !== 0) return;
    const values = (yield* this.#descend(entry.pair, { caps: entry.values })) ?? entry.values;
    const isSlight =
      separation(values, entry.values, this.front.ranges) <= SHARE.slight * this.#spacing;
    polishes.idle = isSlight ? polishes.idle + 1 : 0;
  }

  /** Tries the x midway between two neighbours, and then a descent from each towards the middle of their gap. */
  *#fill(a: Entry, b: Entry): Task<void> {
    const { front, front: { ranges }, context: { spaces: { leader: space } } } = this;
    const midway = (from: Vector, to: Vector) => plus(from, minus(to, from), 0.5);
    const [middle, width] = [midway(a.values, b.values), separation(a.values, b.values, ranges)];
    const isFilled = () =>
      front.entries.some(({ values }) => separation(values, middle, ranges) < 0.3 * width);
    const wasTried = this.#tried.some((gap) =>
      separation(gap.middle, middle, ranges) + Math.abs(gap.width - width) <
        SHARE.notable * this.#spacing
    );
    if (wasTried || isFilled()) return;
    this.#tried.push({ middle, width });
    const between = yield* evaluateOne(
      this.#pairs.fine,
      space.clip(midway(a.pair.point, b.pair.point)),
    );
    this.onChange();
    for (const [from, to] of [[a, b], [b, a]]) {
      if (isFilled()) return;
      const gains = minus(from.values, to.values).map((gain, k) => gain / ranges[k]);
      const aimed = gains.indexOf(Math.max(...gains));
      yield* this.#descend(from.pair, {
        wanted: (k) => k === aimed,
        caps: middle.with(aimed, Infinity),
      });
    }
    // The middle of a wide gap may lie in the basin of a separate piece.
    const { feasible, objectives } = trialOf(this.context, between);
    if (!isFilled() && feasible) yield* this.#descend(between, { caps: objectives });
  }

  /** The first look at what kind of follower this is. */
  *#verifyEnds(): Task<void> {
    for (const entry of this.chosen.slice(0, this.front.ranges.length)) yield* this.#verify(entry);
  }

  /** Verifies the answer's points, and those that would beat them. Says whether a response was refuted. */
  *#verifyAll(): Task<boolean> {
    const { front } = this;
    const isChallenger = (entry: Entry) =>
      (front.challenge(entry) ?? 0) > SHARE.slight * this.#spacing;
    let wasRefuted = false;
    for (let left = MAX_SWEEPS; left > 0 && this.follower.verification.isPossible; left--) {
      const [due, challengers] = [
        this.chosen.filter(({ isChecked }) => !isChecked),
        front.entries.filter(isChallenger),
      ];
      if (due.length + challengers.length === 0) break;
      const verify = (entry: Entry) => this.#verify(entry);
      yield* this.#abreast([...due, ...challengers], function* (entry) {
        if ((due.includes(entry) || isChallenger(entry)) && (yield* verify(entry))) {
          wasRefuted = true;
        }
      });
    }
    return wasRefuted;
  }

  /** Puts the true pair at its x in the place of `entry`. Says whether the two differ. */
  *#verify(entry: Entry): Task<boolean> {
    const { front, follower: { verification } } = this;
    if (entry.isChecked || !verification.isPossible || !front.entries.includes(entry)) return false;
    const evict = () => front.keep((other) => other !== entry);
    const { point, x } = entry.pair;
    const response = yield* this.#aiming(
      { caps: entry.values },
      () => verification.verify(x, this.#aimed(entry.pair).response!, 1, evict),
    );
    const [pair, { ranges }] = [this.#pairs.of(point, response), front];
    const { feasible, objectives } = trialOf(this.context, pair);
    const isRefuted = !feasible ||
      separation(objectives!, entry.values, ranges) > SHARE.slight * this.#spacing;
    evict();
    const checked = this.#take(pair, true);
    if (checked && !isRefuted && entry.isPolished) front.markPolished(checked);
    if (isRefuted) this.#pairs.restartFrom(pair);
    if (this.follower.hardness > this.#hardness) {
      this.#hardness = this.follower.hardness;
      [this.#model, this.#tried, this.#polishes] = [this.#newModel(), [], { idle: 0, skipped: 0 }];
      yield* this.#solveAgain();
    }
    this.onChange();
    return isRefuted;
  }

  /** The unchecked responses are in doubt. */
  *#solveAgain(): Task<void> {
    const points = this.chosen.filter(({ isChecked }) => !isChecked).map(({ pair }) => pair.point);
    this.front.keep(({ isChecked }) => isChecked);
    yield* this.#pairs.fine.evaluate(points);
  }
}

/** A pair's numbers without an aim. */
function trialOf({ precisions }: Context, pair: Pair): Trial {
  if (!pair.response?.isFeasible) return pair;
  const { leader, leader: { unaimed = leader } } = pair.response;
  return { ...precisions.leader.rate(pair.point, unaimed), objectives: unaimed.objectives };
}
