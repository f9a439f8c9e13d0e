// The method's one way to ask for evaluations. It checks the domain first, and asks for no point twice.
import { digest, isSameKey } from "../evaluation/journal/digest.ts";
import type { Key } from "../evaluation/journal/entry.ts";
import { FAILED, type Query, type Score, type Task } from "../evaluation/request.ts";
import type { PaidSolve } from "../evaluation/run.ts";
import type { LevelName, Shape } from "../input/shape.ts";
import type { Domains, Place, SnappedPlace } from "./domains.ts";
import type { Point } from "../problem.ts";

/** The cache holds up to twice this many numbers, and then forgets the older half. */
const CAPACITY = 4e6;
const MAX_RETRIES = 3;

/** `score` with the rows of the domain before its own. */
export function joined(domain: Score, score: Score): Score {
  return score === FAILED ? score : {
    ...score,
    constraints: [...domain.constraints, ...score.constraints],
    equalities: [...domain.equalities, ...score.equalities],
  };
}

export class Cache {
  /** False under noise, where each call is a new draw. */
  isOn = true;
  /** What a leader with several objectives is after just now: it gives a score its value, and may add rows. */
  aim?: (score: Score) => Score;
  #recent = new Map<number, { key: Key; query: Query }>();
  #older = new Map(this.#recent);
  #size = 0;
  /** How many more failures may be tried again. It grows where that helps, and else dwindles. */
  readonly #retries = { leader: 8, follower: 8 };

  constructor(readonly shape: Shape, readonly domains: Domains, readonly shareOfCapacity = 1) {}

  /** A score's rows start with those of the domain. Its value is Infinity where that is undefined. */
  *scores(level: LevelName, asked: readonly Place[]): Task<Score[]> {
    const places = yield* this.domains.snapped(asked);
    const scores = yield* this.shape.hasDomain[level]
      ? this.#withinDomain(level, places)
      : this.#withRetries(level, places);
    const aimed = level === "leader" && this.aim ? scores.map(this.aim) : scores;
    return places === asked
      ? aimed
      : aimed.map((score, i) => score === FAILED ? score : { ...score, place: places[i] });
  }

  *#withinDomain(level: LevelName, places: readonly SnappedPlace[]): Task<Score[]> {
    const domains = yield* this.domains.scores(level, places);
    const inside = yield* this.#withRetries(
      level,
      places.filter((_, i) => domains[i].violation === 0),
    );
    let next = 0;
    return domains.map((domain) =>
      domain.violation > 0 ? { ...domain, value: Infinity } : joined(domain, inside[next++])
    );
  }

  /** The answer of the user's own follower solver, if it has one at `x`. */
  *response(x: Point): Task<{ y: Point; score: Score } | undefined> {
    const [{ y, score }] = yield* this.#ask([{ level: "follower", x }]);
    return y && score !== FAILED ? { y, score: score! } : undefined;
  }

  /** A simulator that fails at one point often works at the next representable ones. */
  *#withRetries(level: LevelName, places: readonly Place[]): Task<Score[]> {
    const asked = yield* this.#ask(places.map(({ x, y }) => ({ level, x, y })));
    const scores = asked.map((query) => query.rows ?? query.score!);
    // The user's own response is not ours to move.
    if (this.shape.responds) return scores;
    for (let attempt = 1; attempt <= MAX_RETRIES && scores.includes(FAILED); attempt++) {
      const again = [...scores.keys()].filter((i) =>
        scores[i] === FAILED && (this.#retries[level] += 0.05) >= 1 && this.#retries[level]-- > 0
      );
      const answers = yield* this.#ask(again.map((i) => this.#nudged(level, places[i], attempt)));
      answers.forEach(({ score }, k) => {
        if (score !== FAILED) {
          [scores[again[k]], this.#retries[level]] = [score!, this.#retries[level] + 10];
        }
      });
    }
    return scores;
  }

  #nudged(level: LevelName, { x, y }: Place, attempt: number): Query {
    const { low, high, integers } = this.shape.follower;
    const j = this.shape.hasDomain[level]
      ? -1
      : low.findIndex((end, j) => end < high[j] && !integers.includes(j));
    if (j < 0) return { level, x, y };
    const step = attempt * Number.EPSILON * (Math.abs(y[j]) || Math.min(1, high[j] - low[j]));
    return {
      level,
      x,
      y: y.with(j, y[j] + step <= high[j] ? y[j] + step : Math.max(low[j], y[j] - step)),
    };
  }

  /** Runs `task` with every evaluation made anew. */
  afresh<T>(task: Task<T>): Task<T> {
    return this.#with({ isOn: false }, task);
  }

  aiming<T>(aim: Cache["aim"], task: Task<T>): Task<T> {
    return this.#with({ aim }, task);
  }

  /** Runs `task` with these settings. Tasks that run beside it keep their own. */
  *#with<T>(settings: Partial<Pick<Cache, "isOn" | "aim">>, task: Task<T>): Task<T> {
    while (true) {
      const { isOn, aim } = this;
      Object.assign(this, settings);
      const step = task.next();
      Object.assign(this, { isOn, aim });
      if (step.done) return step.value;
      yield step.value;
    }
  }

  /** Runs a task that asks for evaluations by itself, and gives it the leader's as they are aimed. */
  *bypassing<T>(task: Task<T>): Task<T> {
    for (let step = task.next();; step = task.next()) {
      if (step.done) return step.value;
      yield step.value;
      for (const query of step.value) {
        if (this.aim && query.level === "leader") query.score = this.aim(query.score!);
      }
    }
  }

  /** Takes in what the user's own solver gave in another run. */
  remember({ x, y, follower, leader }: PaidSolve): void {
    Object.assign(this.#held({ level: "follower", x }), { y, score: follower });
    if (y && leader) this.#held({ level: "leader", x, y, score: leader });
  }

  /** The earlier query at the same point, or else `query`, which is then kept. */
  #held(query: Query): Query {
    const key = { level: query.level, x: query.x, y: query.y, repeat: query.y ? 0 : 1 };
    const hash = digest(key);
    let entry = this.#recent.get(hash) ?? this.#older.get(hash);
    // Whole numbers and other round values do collide.
    if (!entry || !isSameKey(entry.key, key)) entry = { key, query };
    this.#recent.set(hash, entry);
    return entry.query;
  }

  /** The queries, or earlier ones at the same points, all with their scores. */
  *#ask(queries: Query[]): Task<Query[]> {
    if (!this.isOn) {
      if (queries.length > 0) yield queries;
      return queries;
    }
    const held = queries.map((query) => this.#held(query));
    const fresh = queries.filter((query, i) => query === held[i]);
    // A query without a score is another task's, in this same round, or one that a budget cut off.
    if (held.some((query) => !query.score)) yield fresh;
    const lost = held.filter((query) => !query.score);
    if (lost.length > 0) yield [...new Set(lost)];
    for (const { x, y = [], score } of fresh) {
      this.#size += 30 + x.length + y.length + score!.constraints.length + score!.equalities.length;
    }
    if (this.#size > this.shareOfCapacity * CAPACITY) {
      [this.#older, this.#recent, this.#size] = [this.#recent, new Map(), 0];
    }
    return held;
  }
}
