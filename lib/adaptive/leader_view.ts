// The bilevel problem as the leader's search sees it: a single-level landscape, on which each
// point costs a follower solve that starts from the archive of earlier ones.
import { respond, type Task, together } from "../evaluation/request.ts";
import { distance, plus, scaled, type Vector } from "../numerics/vector.ts";
import {
  beats,
  bestOf,
  failed,
  type Landscape,
  type Precision,
  realGain,
} from "../search/landscape.ts";
import { outputs } from "../search/stencil.ts";
import type { Context } from "./context.ts";
import { FINE, type Minimum } from "./follower_search.ts";
import { FollowerSolver, type Hint, hintOf } from "./follower_solver.ts";
import { CurvatureShelf } from "./leader_curvature.ts";
import { failedPair, optimistic, type Pair, pairOf, pessimistic, responseGap } from "./pair.ts";
import { type Aim, tilt } from "./tilt.ts";

/** The tolerance of a follower's solve that only has to rank a sample. */
const SKETCH = 1e-3;
const MAX_TILTS = 12;
const ARCHIVE_SIZE = 500;
/** The error of a finely solved response, as the leader's value feels it. */
const RESPONSE_NOISE = 1e-11;

export class LeaderView {
  readonly follower: FollowerSolver;
  readonly curvatures: CurvatureShelf;
  readonly coarse: Landscape<Pair>;
  readonly fine: Landscape<Pair>;
  /** Whether the leader has ever been offered responses that tie and matter to it. */
  hasTies = false;
  /** Whether such responses have ever filled a face or a valley, and not only a few points. */
  hasFaces = false;
  /** Whether each solve also searches along the set of responses that tie. */
  tilts: boolean;
  /** The best pair that an audit upheld. Its response is a start for every coarse solve. */
  anchor?: Pair;
  /** The best pair that a small global search of the follower has upheld. */
  record?: Pair;
  #archive: Pair[] = [];
  readonly #lattice = new Map<string, Pair>();

  /** `onPair` sees every finely solved pair. */
  constructor(readonly context: Context, readonly onPair: (pair: Pair) => void) {
    this.follower = new FollowerSolver(context);
    this.curvatures = new CurvatureShelf(context.spaces.leader.size);
    this.tilts = context.shape.pessimistic;
    const { leader: space, follower } = context.spaces;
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

  claimsRecord(pair: Pair): boolean {
    return [this.anchor, this.record].every((best) => !best || beats(pair, best, 1e-6));
  }

  /** Drops what was solved with less care than the follower has now proved to need. */
  forget(): void {
    this.#archive = [];
    this.record = undefined;
    this.#lattice.clear();
  }

  *pairAt(u: Vector, hints: readonly Hint[], tolerance = FINE): Task<Pair> {
    const { shape, spaces, gauges } = this.context;
    const x = spaces.leader.toPoint(u);
    if (!shape.responds) {
      return yield* this.choose(u, yield* this.follower.solve(x, hints, tolerance), tolerance);
    }
    const given = yield* respond(x);
    if (!given) return failedPair(u);
    const rated = gauges.follower.rate(spaces.follower.toUnit(given.y), given.score);
    const sample = { ...rated, ...given, feasible: given.score.violation === 0 };
    return this.#keep((yield* this.score(u, [{ sample }], true))[0]);
  }

  /** The pair that the problem's attitude picks from responses that tie. */
  *choose(u: Vector, responses: Minimum[], tolerance = FINE): Task<Pair> {
    if (responses.length === 0) return failedPair(u);
    return yield* this.chooseAmong(yield* this.score(u, responses, tolerance === FINE));
  }

  /** The same for responses that the leader has scored. */
  *chooseAmong(scored: readonly Pair[], isAudit = false): Task<Pair> {
    const { shape, gauges, spaces } = this.context;
    const pairs = [...scored];
    const margin = realGain(gauges.leader, pairs[0]);
    const [first] = pairs;
    const other = pairs.find((pair) =>
      !failed(pair) && !failed(first) && distance(outputs(pair), outputs(first)) > 1e-5
    );
    this.hasTies ||= other !== undefined;
    if (other && !this.hasFaces && spaces.follower.continuous.length > 0) {
      this.hasFaces = pairs.length > 2 || (yield* this.#tiesHalfway(first, other));
    }
    const canMove = spaces.follower.count > 64 &&
      pairs.some((pair) => pair.outcome?.response.sample.feasible);
    if (this.tilts && canMove) pairs.push(...yield* this.#tilted(pairs, isAudit));
    if (!shape.pessimistic) return this.#keep(optimistic(pairs, margin));
    const worst = pessimistic(pairs);
    if (worst.outcome && pairs.length > 1) this.follower.remember(worst.outcome.response.sample.u);
    return this.#keep(worst);
  }

  /** The leader's score of each response. */
  *score(u: Vector, responses: readonly Minimum[], fine: boolean): Task<Pair[]> {
    const { prober, spaces, gauges } = this.context;
    const at = spaces.leader.toPoint(u);
    const probes = yield* prober.score(
      "leader",
      responses.map(({ sample }) => ({ x: at, y: sample.y })),
    );
    return probes.map(({ x, y, score }, i) =>
      pairOf({ x, y, score, response: responses[i], leader: gauges.leader.rate(u, score) }, fine)
    );
  }

  *#tiesHalfway(a: Pair, b: Pair): Task<boolean> {
    const { search } = this.follower;
    const [from, to] = [a, b].map((pair) => pair.outcome!.response);
    const u = this.context.spaces.follower.snap(scaled(plus(from.sample.u, to.sample.u), 0.5));
    const [sample] = yield* search.landscapeAt(a.outcome!.x).evaluate([u]);
    return !beats(from.sample, sample, search.tie(from, { sample, isLevel: true }));
  }

  /** Further responses that tie with `pairs`, as good or as bad for the leader as can be found. */
  *#tilted(pairs: readonly Pair[], isAudit: boolean): Task<Pair[]> {
    const { search } = this.follower;
    const usable = pairs.filter((pair) => !failed(pair));
    const [{ u, fine }] = usable;
    const run = (pair: Pair, aim: Aim) =>
      tilt(search, pair.outcome!.x, pair.outcome!.response.sample, aim);
    const tasks = !this.context.shape.pessimistic
      ? [run(bestOf(usable), { measure: (leader) => leader.value, constrained: true })]
      : worstCaseAims(usable[0]).flatMap((aim) =>
        (isAudit ? usable.slice(0, MAX_TILTS) : bestAndFarthest(usable, aim)).map((pair) =>
          run(pair, aim)
        )
      );
    const reference = usable[0].outcome!.response;
    const ends = (yield* together(tasks)).filter((end) =>
      end.sample.feasible && !beats(reference.sample, end.sample, search.tie(reference, end))
    );
    return yield* this.score(u, ends, fine);
  }

  *#recall(u: Vector, near: Pair | undefined, tolerance: number): Task<Pair> {
    const isLattice = this.context.spaces.leader.continuous.length === 0;
    const known = isLattice ? this.#lattice.get(u.join()) : undefined;
    if (known) return known;
    const from = near?.outcome
      ? new Set([near, tolerance === FINE ? undefined : this.anchor])
      : new Set([this.#nearest(u), this.anchor]);
    const pair = yield* this.pairAt(u, [...from].flatMap(hintFrom), tolerance);
    if (isLattice) this.#lattice.set(u.join(), pair);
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
      const isInexact = this.follower.search.rough || this.tilts;
      return Math.max(
        isInexact ? 1e-9 : RESPONSE_NOISE,
        0.1 * follower.roughness(level) ** (2 / 3),
      );
    };
    return {
      noise: (value) => leader.noise(value),
      roughness: (value) => Math.max(leader.roughness(value), fromY()),
      tie: (value) => leader.tie(value),
    };
  }
}

export function hintFrom(pair: Pair | undefined): Hint[] {
  const response = pair?.outcome?.response;
  return response ? [hintOf(response)] : [];
}

/** The worst case may lie at either end of a face. */
function bestAndFarthest(pairs: readonly Pair[], aim: Aim): Pair[] {
  const [best] = pairs.toSorted((a, b) =>
    aim.measure(a.outcome!.leader) - aim.measure(b.outcome!.leader)
  );
  const [farthest] = pairs.toSorted((a, b) => responseGap(b, best) - responseGap(a, best));
  return [...new Set([best, farthest])];
}

/** A pessimist must know the largest value, and the largest miss of each constraint. */
function worstCaseAims({ outcome }: Pair): Aim[] {
  const { constraints } = outcome!.leader;
  return outputs(outcome!.leader).flatMap((_, r) =>
    (r <= constraints.length ? [-1] : [-1, 1]).map((sign): Aim => ({
      measure: (leader) => sign * outputs(leader)[r],
      constrained: false,
    }))
  );
}
