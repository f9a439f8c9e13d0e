// The bilevel problem as the leader's search sees it: a single-level landscape, on which each
// point costs a follower solve that starts from the archive of earlier ones.
import { respond, type Task, together } from "../../evaluation/request.ts";
import { distance, type Vector } from "../../numerics/vector.ts";
import type { Landscape, Precision } from "../../search/landscape.ts";
import type { Context } from "../context.ts";
import { FINE, type Hint, type Minimum, SKETCH } from "../follower/reply.ts";
import { FollowerSolver } from "../follower/solver.ts";
import type { Ties } from "../follower/ties.ts";
import type { Traits } from "../follower/traits.ts";
import { CurvatureShelf } from "../model/curvature.ts";
import { Choice } from "./choice.ts";
import { failedPair, hintFrom, type Pair, scorePairs } from "./pair.ts";

const BESIDE = 0.01;
const ARCHIVE_SIZE = 500;
/** The error of a finely solved response, as the leader's value feels it, if smooth and if not. */
const RESPONSE_NOISE = 1e-11;
const ROUGH_RESPONSE_NOISE = 1e-9;

export class LeaderView {
  readonly follower: FollowerSolver;
  readonly traits: Traits;
  readonly ties: Ties;
  readonly choice: Choice;
  readonly curvatures: CurvatureShelf;
  readonly coarse: Landscape<Pair>;
  readonly fine: Landscape<Pair>;
  /** The best pair that an audit upheld. Its response is a start for every coarse solve. */
  anchor?: Pair;
  /** The best pair that a small global search of the follower has upheld. */
  record?: Pair;
  #archive: Pair[] = [];
  readonly #lattice = new Map<number | string, Pair>();

  /** `onPair` sees every finely solved pair. */
  constructor(readonly context: Context, readonly onPair: (pair: Pair) => void) {
    const { leader: space, follower } = context.spaces;
    this.follower = new FollowerSolver(context);
    ({ traits: this.traits, ties: this.ties } = this.follower.search);
    this.choice = new Choice(this.follower.search);
    this.curvatures = new CurvatureShelf(space.size);
    const landscape = (tolerance: number): Landscape<Pair> => ({
      space,
      precision: this.#precision(),
      evaluate: (points, near) => together(points.map((u) => this.#recall(u, near, tolerance))),
    });
    this.fine = landscape(FINE);
    const isExact = context.shape.responds || follower.continuous.length === 0;
    this.coarse = isExact || space.continuous.length === 0 ? this.fine : landscape(SKETCH);
  }

  get archive(): readonly Pair[] {
    return this.#archive;
  }

  /** Drops what was solved with less care than the follower has now proved to need. */
  forget(): void {
    this.#archive = [];
    this.record = undefined;
    this.#lattice.clear();
  }

  *pairAt(u: Vector, hints: readonly Hint[], tolerance = FINE): Task<Pair> {
    const { context, context: { shape, spaces, gauges } } = this;
    const x = spaces.leader.toPoint(u);
    if (!shape.responds) {
      return yield* this.choose(u, yield* this.follower.solve(x, hints, tolerance), tolerance);
    }
    const given = yield* respond(x);
    if (!given) return failedPair(u);
    const rated = gauges.follower.rate(spaces.follower.toUnit(given.y), given.score);
    const sample = { ...rated, ...given, feasible: given.score.violation === 0 };
    return this.#keep((yield* scorePairs(context, u, [{ sample }]))[0]);
  }

  /** The pair that the problem's attitude picks from responses that tie. */
  *choose(u: Vector, responses: Minimum[], tolerance = FINE): Task<Pair> {
    if (responses.length === 0) return failedPair(u);
    return yield* this.chooseAmong(
      yield* scorePairs(this.context, u, responses, tolerance === FINE),
    );
  }

  /** The same for responses that the leader has scored. */
  *chooseAmong(pairs: readonly Pair[], isAudit = false): Task<Pair> {
    return this.#keep(yield* this.choice.among(pairs, isAudit));
  }

  *#recall(u: Vector, near: Pair | undefined, tolerance: number): Task<Pair> {
    const { leader: space } = this.context.spaces;
    const isLattice = space.continuous.length === 0;
    const known = isLattice ? this.#lattice.get(space.keyOf(u)) : undefined;
    if (known) return known;
    // A solve right beside a known pair stays on its branch, so that differences make sense.
    const isBeside = near?.outcome && tolerance === FINE && distance(u, near.u) < BESIDE;
    const anchor = isBeside ? undefined : this.anchor;
    const from = new Set([near?.outcome ? near : this.#nearest(u), anchor]);
    const pair = yield* this.pairAt(u, [...from].flatMap(hintFrom), tolerance);
    if (isLattice) this.#lattice.set(space.keyOf(u), pair);
    return pair;
  }

  #nearest(u: Vector): Pair | undefined {
    let nearest: Pair | undefined;
    let least = Infinity;
    for (const pair of this.#archive) {
      const gap = distance(pair.u, u);
      if (gap <= least) [nearest, least] = [pair, gap];
    }
    return nearest;
  }

  #keep(pair: Pair): Pair {
    if (!pair.outcome) return pair;
    if (this.#archive.push(pair) > ARCHIVE_SIZE) this.#archive.shift();
    if (pair.fine) this.onPair(pair);
    return pair;
  }

  /** The leader's own noise, and what the error of `y` adds to it. */
  #precision(): Precision {
    const { leader, follower } = this.context.gauges;
    const fromY = () => {
      const level = this.anchor?.outcome?.response.sample.value ?? 1;
      const least = this.traits.isRough || this.choice.tilts
        ? ROUGH_RESPONSE_NOISE
        : RESPONSE_NOISE;
      return Math.max(least, 0.1 * follower.roughness(level) ** (2 / 3));
    };
    return {
      noise: (value) => leader.noise(value),
      roughness: (value) => Math.max(leader.roughness(value), fromY()),
      tie: (value) => leader.tie(value),
    };
  }
}
