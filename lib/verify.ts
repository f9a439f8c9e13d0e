import { type Context, createContext, overResponses, type Scored } from "./adaptive/context.ts";
import { NestedResponder } from "./adaptive/follower/nested.ts";
import { searchGlobally } from "./adaptive/follower/verification.ts";
import { Player } from "./adaptive/game/player.ts";
import { PARTS } from "./adaptive/parts.ts";
import { duringRun } from "./evaluation/activity.ts";
import { Budget, BudgetSpent } from "./evaluation/budget.ts";
import { Driver } from "./evaluation/driver.ts";
import { Gate } from "./evaluation/gate.ts";
import { attachJournal } from "./evaluation/journal/attach.ts";
import { attended } from "./evaluation/notebook.ts";
import { Aborted, Pacer } from "./evaluation/pacer.ts";
import { FAILED, type Score, type Task, together } from "./evaluation/request.ts";
import { checkObject } from "./input/check.ts";
import { checkVerifyOptions } from "./input/check_options.ts";
import { checkPoint } from "./input/check_point.ts";
import { checkProblem } from "./input/check_problem.ts";
import { Random } from "./numerics/random.ts";
import type { Vector } from "./numerics/vector.ts";
import type { RunOptions } from "./options.ts";
import type {
  AnyProblem,
  FrontProblem,
  Game,
  NamedValues,
  Point,
  ProblemInput,
} from "./problem.ts";
import type { FollowerOutcome } from "./result.ts";
import type { Landscape } from "./search/space/landscape.ts";
import { bestOf } from "./search/space/sample.ts";
import { FINE } from "./search/space/tolerances.ts";

/** What an independent search of the follower found at one `x`. */
export interface Verification {
  /**
   * How much better the follower could do than with the given `y`: at least 0, in the units of its
   * objective. Infinity when that `y` misses the follower's constraints or cannot be evaluated.
   */
  gap: number;
  /** The best response found. It is the given one if nothing beat that. */
  y: number[];
  /** Of several followers: each one's value and regret. `gap` is then the largest regret, and in `y` that follower alone has moved. */
  followers?: FollowerOutcome[];
  /** The number of follower evaluations made. */
  evaluations: number;
  /** False when `maxEvaluations` or `signal` cut the search short. */
  complete: boolean;
}

/**
 * Searches the follower globally at `x`, and measures how much better it could do than with `y`.
 * A gap of 0 is evidence, not proof. The leader's functions and `respond` are never called.
 *
 * @example
 * ```ts
 * import { verify } from "../mod.ts";
 *
 * const { gap, y } = await verify({
 *   leader: { bounds: [[-3, 4]], objective: ([x], [y]) => (x - 2) ** 2 + y ** 2 },
 *   follower: { bounds: [[-5, 5]], objective: ([x], [y]) => (y - x) ** 2 },
 * }, { x: [2], y: [0] });
 *
 * console.log(gap, y); // 4 [2]
 * ```
 *
 * @param problem The problem whose follower is searched.
 * @param pair The pair to check, such as a result of `solve`.
 * @param options As for `solve`, but a missing seed means a fixed one.
 */
export function verify(
  problem: ProblemInput | Game | FrontProblem,
  pair: { x: Point | NamedValues; y: Point | NamedValues },
  options: RunOptions = {},
): Promise<Verification> {
  return attended(options, (options) => duringRun(() => measureGap(problem, pair, options)));
}

async function measureGap(
  problem: AnyProblem,
  pair: { x: unknown; y: unknown },
  options: RunOptions = {},
): Promise<Verification> {
  const shape = checkProblem(problem);
  if (shape.follower.isOpen) {
    throw new TypeError(
      "verify cannot check a follower that is only { respond }: it needs follower.bounds and follower.objective",
    );
  }
  const settings = checkVerifyOptions(options);
  checkObject("pair", pair);
  const x = checkPoint("x", pair.x, shape.leader, shape.names?.x);
  const y = checkPoint("y", pair.y, shape.follower, shape.names?.y);
  options.signal?.throwIfAborted();
  const budget = new Budget(options.maxEvaluations);
  const gate = new Gate(problem, shape, settings.equalityTolerance, budget);
  const driver = new Driver(gate, new Pacer(options.signal), options.concurrency ?? 1);
  const { seed = 0 } = options;
  const journal = await attachJournal(driver, { problem, shape, options, method: "verify", seed });
  const context = createContext(
    { shape, budget, random: new Random(seed).fork("verify") },
    settings,
    PARTS,
  );
  const players = shape.game?.players.map((_, k) => new Player(context, k));
  const profile = context.spaces.follower.fromUser(y);
  const suspects = players?.map((player) => playerAsSuspect(player, x, profile)) ??
    [soleSuspect(context, x, y)];
  const findings = suspects.map((): Findings => ({}));
  const complete = await driver.run(
    together(suspects.map((suspect, k) => examine(suspect, findings[k]))),
  ).then(
    () => true,
    (error) => {
      if (
        error instanceof BudgetSpent || (error instanceof Aborted && findings[0].given)
      ) return false;
      throw error instanceof Aborted ? options.signal!.reason : error;
    },
  ).finally(() => journal?.close());
  const verdicts = findings.map(({ given = FAILED, best }, k) => {
    const holds = given.value < Infinity && context.precisions.follower.isFeasible(given);
    const gain = best?.feasible ? given.value - best.value : 0;
    const isBetter = best && best.violation < Infinity && (gain > 0 || !holds);
    return {
      gap: holds ? Math.max(0, gain) : Infinity,
      y: isBetter ? [...suspects[k].yOf(best)] : y,
      value: given.value,
    };
  });
  const worst = verdicts.reduce((a, b) => b.gap > a.gap ? b : a);
  return {
    gap: worst.gap,
    y: worst.y,
    ...players &&
      {
        followers: verdicts.map(({ value, gap }, k) => ({
          value: players[k].sign * value + 0,
          regret: gap,
        })),
      },
    evaluations: budget.used.follower,
    complete,
  };
}

/** A follower whose part of a given y is in question. */
interface Suspect {
  readonly context: Context;
  readonly landscape: Landscape<Scored>;
  readonly start: Vector;
  given(): Task<Score>;
  /** Runs after the given y is scored, and before the search. */
  prepare?(): Task<void>;
  yOf(sample: Scored): Point;
}

function soleSuspect(context: Context, x: Point, y: Point): Suspect {
  const { cache, domains, random, spaces: { follower: space } } = context;
  return {
    context,
    landscape: overResponses(context, "follower", x),
    start: space.fromUser(y),
    *given() {
      const [score] = yield* cache.scores("follower", [{ x, y }]);
      return score;
    },
    prepare: () => domains.findFollowersBands(x, random),
    yOf: ({ score, point }) => score.place?.y ?? space.toUser(point),
  };
}

function playerAsSuspect(player: Player, x: Point, profile: Vector): Suspect {
  return {
    context: player.context,
    landscape: player.overOwn(x, profile),
    start: player.own(profile),
    *given() {
      return (yield* player.sample(x, profile)).score;
    },
    yOf: ({ point }) => player.joined.spaces.follower.toUser(player.with(profile, point)),
  };
}

/** Filled in as the search goes, so that one that is cut short still tells what it saw. */
interface Findings {
  given?: Score;
  best?: Scored;
}

function* examine(suspect: Suspect, findings: Findings): Task<void> {
  const { context, landscape: { space, precision, sparsity, evaluate } } = suspect;
  findings.given = yield* suspect.given();
  if (suspect.prepare) yield* suspect.prepare();
  const landscape: Landscape<Scored> = {
    space,
    precision,
    sparsity,
    *evaluate(points) {
      const samples = yield* evaluate(points);
      findings.best = bestOf([
        ...findings.best ? [findings.best] : [],
        ...samples,
        precision.rate([], FAILED),
      ]);
      return samples;
    },
  };
  const responder = new NestedResponder(context);
  const own = yield* responder.descend(landscape, { point: suspect.start }, FINE);
  const { minima: [best] } = yield* searchGlobally(responder, landscape, own, 1, context);
  // A point on the way may look better only as the slopes of its rows were not yet known.
  if (best?.sample.feasible) findings.best = best.sample;
}
