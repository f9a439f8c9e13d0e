// The leader's landscape: each x with the follower's response to it.
import { FAILED, type Task, together } from "../../evaluation/request.ts";
import type { PaidSolve, Run } from "../../evaluation/run.ts";
import type { Vector } from "../../numerics/vector.ts";
import type { Start } from "../../options.ts";
import type { Point } from "../../problem.ts";
import type { Landscape } from "../../search/space/landscape.ts";
import type { Sample } from "../../search/space/sample.ts";
import { COARSE, FINE } from "../../search/space/tolerances.ts";
import { joined } from "../cache.ts";
import type { Context } from "../context.ts";
import type { Responder, Response, ResponseRequest } from "../follower/response.ts";

/** Its value is undefined where the follower has no feasible response. */
export interface Pair extends Sample {
  readonly x: Point;
  readonly response?: Response;
}

/** How many pairs are kept as warm starts, and how many nested solves are interleaved. */
const ARCHIVE = 200;
const INTERLEAVED = 24;

export class Pairs {
  /** With responses good enough to compare regions, and with exact ones. */
  readonly coarse: Landscape<Pair> = this.#landscape(COARSE);
  readonly fine: Landscape<Pair> = this.#landscape(FINE);
  #archive: Pair[] = [];

  constructor(
    readonly context: Context,
    readonly responder: Responder,
    readonly onPair: (pair: Pair) => void,
    readonly run: Pick<Run, "concurrency" | "asOneStep">,
  ) {}

  *at(point: Vector, request: ResponseRequest): Task<Pair> {
    const { domains, spaces, precisions } = this.context;
    const x = spaces.leader.toUser(point);
    const [domain] = yield* domains.ofLeader([point]);
    if (domain.violation > 0) {
      return { ...precisions.leader.rate(point, { ...domain, value: Infinity }), x };
    }
    const pair = this.of(point, yield* this.responder.respond(x, request));
    if (pair.response?.minimum?.sample.feasible) {
      this.#archive = [pair, ...this.#archive.slice(0, ARCHIVE)];
    }
    this.onPair(pair);
    return pair;
  }

  of(point: Vector, response?: Response): Pair {
    const { spaces, precisions } = this.context;
    const x = spaces.leader.toUser(point);
    if (!response) return { ...precisions.leader.rate(point, FAILED), x };
    const own = precisions.leader.rate(point, { ...response.leader, ...response.worstRows });
    if (response.isFeasible) return { ...own, x, response };
    const ofFollower = response.minimum?.sample.violation ?? response.follower.violation;
    const violation = ofFollower + (own.violation < Infinity ? own.violation : 0);
    return { ...own, value: Infinity, violation, feasible: false, x, response };
  }

  /** The pair's values once more, from a new solve or at the same y. No one is told of it. */
  *redrawn({ point, x, response }: Pair, solvesAgain: boolean): Task<Pair> {
    if (solvesAgain || !response) {
      return this.of(point, yield* this.responder.respond(x, { tolerance: FINE, near: response }));
    }
    const [leader] = yield* this.context.cache.scores("leader", [{ x, y: response.y }]);
    return this.of(point, { ...response, leader });
  }

  atStarts(starts: readonly Start[]): Task<Pair[]> {
    return this.#inGroups(starts.map((start) => this.#atStart(start)));
  }

  *#atStart({ x, y }: Start): Task<Pair> {
    const { context, context: { spaces, domains } } = this;
    const guesses = y && [{ point: spaces.follower.fromUser(y) }];
    return yield* this.at(yield* domains.entered(spaces.leader.fromUser(x), context), {
      tolerance: FINE,
      guesses,
    });
  }

  /** Another run's solves as pairs, but for those that the bounds or the domain now exclude. */
  *recalled(solves: readonly PaidSolve[]): Task<Pair[]> {
    const { cache, domains, shape, spaces: { leader: space } } = this.context;
    const { low, high } = shape.leader;
    const pairs: Pair[] = [];
    for (const { x, y, follower, leader } of solves) {
      const point = space.fromUser(x);
      if (
        x.some((value, j) =>
          value < low[j] || value > high[j] || (space.axes[j].isWhole && value !== point[j])
        )
      ) continue;
      const [domain] = yield* domains.ofLeader([point]);
      if (domain.violation > 0) continue;
      const score = leader && joined(domain, leader);
      const isFeasible = follower.violation === 0 || !shape.responds;
      pairs.push(
        this.of(
          point,
          y &&
            {
              y,
              follower,
              isFeasible,
              leader: score ?? (yield* cache.scores("leader", [{ x, y }]))[0],
            },
        ),
      );
    }
    return pairs;
  }

  /** Earlier responses are in doubt, and are no longer warm starts. */
  restartFrom(pair: Pair): void {
    this.#archive = pair.response ? [pair] : [];
  }

  #landscape(tolerance: number): Landscape<Pair> {
    const { spaces, precisions, shape, domains } = this.context;
    return {
      space: spaces.leader,
      precision: precisions.leader,
      evaluate: (points, near) =>
        this.#inGroups(points.map((point) => this.#from(point, tolerance, near))),
      domain: shape.hasDomain.leader ? (points) => domains.ofLeader(points) : undefined,
    };
  }

  /** Whether no result depends on how many solves go together. Where searches interleave, one does. */
  get #areIndependent(): boolean {
    const { batch, spaces: { leader } } = this.context;
    return this.responder.isOneCall && batch === 1 &&
      leader.integers.length * leader.continuous.length === 0;
  }

  #inGroups(solves: readonly Task<Pair>[]): Task<Pair[]> {
    const task = this.#solveAll(solves);
    return this.#areIndependent ? this.run.asOneStep(task) : task;
  }

  *#solveAll(solves: readonly Task<Pair>[]): Task<Pair[]> {
    const { budget, batch } = this.context;
    const pairs: Pair[] = [];
    // A signal loses the solves of its batch, so one is no longer than it takes to keep all lanes busy.
    const most = this.#areIndependent
      ? 4 * this.run.concurrency - 3
      : batch * Math.ceil(INTERLEAVED / batch);
    while (pairs.length < solves.length) {
      // A solve that a budget lets finish must not be lost with a batch that it does not.
      const affordable = Math.min(
        budget.left("leader"),
        budget.left("follower") / this.responder.solveCost,
      );
      const size = Math.max(1, Math.min(most, Math.floor(affordable)));
      pairs.push(...yield* together(solves.slice(pairs.length, pairs.length + size)));
    }
    return pairs;
  }

  *#from(point: Vector, tolerance: number, near?: Pair): Task<Pair> {
    if (near) return yield* this.at(point, { tolerance, near: near.response });
    const space = this.context.spaces.leader;
    point = yield* this.context.domains.entered(point, this.context);
    let [nearest, least]: [Pair | undefined, number] = [undefined, Infinity];
    for (const pair of this.#archive) {
      const distance = space.distance(point, pair.point);
      if (distance < least) [nearest, least] = [pair, distance];
    }
    return yield* this.at(point, {
      tolerance,
      near: nearest?.response,
      isExploring: least > 0.01 && this.#archive.some((pair) => pair.violation < Infinity),
    });
  }
}
