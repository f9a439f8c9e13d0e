// A follower whose functions are noisy. Each solve is a short search on a kriging model, and answers
// with the least of the model's mean. No draw can refute or confirm that, so it is never verified.
import type { Task } from "../../evaluation/request.ts";
import type { Run } from "../../evaluation/run.ts";
import type { Point } from "../../problem.ts";
import { KrigingSearch } from "../../search/kriging/kriging_search.ts";
import { type Context, overResponses } from "../context.ts";
import type { Response } from "../follower/response.ts";
import { GivenFollower } from "./given.ts";

/** A solve's rounds, and the draws at each of their points at an effort of 1. */
const ROUNDS = 5;
const DRAWS = 6;

export const NOISY_FOLLOWER =
  "The follower's functions are noisy, so y is a regression's estimate of its best response, and is not verified.";

export class NoisyFollower extends GivenFollower {
  override readonly solveCost: number;
  override readonly isOneCall = false;
  override readonly drawsPerVariable: number = 40;
  readonly #width: number;
  readonly #draws: number;
  #solves = 0;

  constructor(context: Context, warn: Run["warn"]) {
    super(context);
    this.#width = 2 * context.spaces.follower.size + 4;
    this.#draws = Math.max(2, Math.round(DRAWS * context.effort));
    this.solveCost = ROUNDS * this.#width * this.#draws;
    warn(NOISY_FOLLOWER);
  }

  override *respond(x: Point): Task<Response | undefined> {
    const { context, context: { cache, spaces, random } } = this;
    const landscape = overResponses(context, "follower", x);
    const search = new KrigingSearch(landscape, random.fork(`solve ${this.#solves++}`));
    search.expectNoise();
    for (let round = 0; round < ROUNDS; round++) {
      const points = (yield* search.propose(this.#width)).flatMap((point) =>
        Array(this.#draws).fill(point)
      );
      for (const sample of yield* landscape.evaluate(points)) search.tell(sample);
    }
    const site = yield* search.recommended();
    if (!site) return undefined;
    const [y, isFeasible] = [spaces.follower.toUser(site.point), search.holds(site)];
    const follower = {
      ...site.sample.score,
      value: site.means[0],
      ...isFeasible && { violation: 0 },
    };
    const [leader] = yield* cache.scores("leader", [{ x, y }]);
    return { y, follower, leader, isFeasible };
  }
}
