import { followerOf, type SolveSettings } from "../adaptive/adaptive.ts";
import { createContext } from "../adaptive/context.ts";
import { NoisyFollower } from "../adaptive/kinds/noisy.ts";
import { SearchedFollower } from "../adaptive/kinds/searched.ts";
import { type OwnLimits, ownLimitsOf } from "../adaptive/kinds/stated.ts";
import { PARTS } from "../adaptive/parts.ts";
import { duringRun } from "../evaluation/activity.ts";
import { headersOf, solvesOf } from "../evaluation/journal/survey.ts";
import { KEPT_SOLVES } from "../evaluation/kept_solves.ts";
import { attended } from "../evaluation/notebook.ts";
import type { Task } from "../evaluation/request.ts";
import type { PaidSolve, Run } from "../evaluation/run.ts";
import { checkObject, checkWholeNumber } from "../input/check.ts";
import { checkExplainOptions } from "../input/check_options.ts";
import { checkPoint } from "../input/check_point.ts";
import { checkProblem, fieldsIn } from "../input/check_problem.ts";
import { labelsOf, responseNames } from "../input/names.ts";
import type { Shape } from "../input/shape.ts";
import { clamp } from "../numerics/box.ts";
import { type OpenRun, openRun, reasonOf } from "../open_run.ts";
import type { FrontProblem, Game, Point, ProblemInput } from "../problem.ts";
import type { ExplainOptions, Explanation, OtherTie, Sweep } from "./explanation.ts";
import { judge, type Probe, Probes } from "./probes.ts";
import { Line } from "./sweep.ts";

/** Two searches of one follower differ by less than this share of the leader's value. */
const NO_LOSS = 1e-5;
const MOST_CLAIMS = 40;
const SOLVES = { each: 20, least: 40, most: 200 };
export const MAX_SOLVES = 100_000;
/** The share of a variable's solves that its grid takes, and the points of a grid: at least, at most, and where all must be reused. */
const GRID = { share: 0.6, least: 3, most: 41, reused: 21 };

/**
 * Says what an answer rests on: which constraints and bounds bind, how the leader's value and the
 * response change as each variable of `x` moves, where the response switches, and what is lost if the
 * follower breaks a tie the other way. All of it comes from real solves of the follower.
 *
 * @example
 * ```ts
 * import { explain, solve } from "../../mod.ts";
 *
 * const problem = {
 *   leader: { bounds: [[0, 10]], objective: ([x]: readonly number[], [y]: readonly number[]) => -x * y },
 *   follower: { respond: ([x]: readonly number[]) => [Math.max(0, 8 - x)] },
 * };
 * const { sweeps } = await explain(problem, await solve(problem, { seed: 1 }));
 *
 * console.log(sweeps[0].switches); // a kink between about 7.99 and 8
 * ```
 *
 * @param problem The problem that was solved.
 * @param answer A result of `solve`, whose solves of `respond` are then reused; a point of a front; or any pair whose `y` is the response.
 * @param options As for `verify`, and the number of new solves.
 */
export function explain(
  problem: ProblemInput | Game | FrontProblem,
  answer: { x: Point; y: Point },
  options: ExplainOptions = {},
): Promise<Explanation> {
  return attended(options, (options) => duringRun(() => inquire(problem, answer, options)));
}

async function inquire(
  problem: ProblemInput | Game | FrontProblem,
  answer: { x: Point; y: Point },
  options: ExplainOptions,
): Promise<Explanation> {
  const shape = checkProblem(problem);
  const settings = checkExplainOptions(options);
  checkObject("answer", answer);
  const x = checkPoint("x", answer.x, shape.leader);
  const { length } = answer.y ?? [];
  const y = checkPoint(
    "y",
    answer.y,
    shape.follower.isOpen
      ? { low: Array(length).fill(-Infinity), high: Array(length).fill(Infinity), integers: [] }
      : shape.follower,
  );
  const allowed = checkWholeNumber(
    "solves",
    options.solves ?? clamp(SOLVES.each * x.length, SOLVES.least, SOLVES.most),
    0,
    MAX_SOLVES,
  );
  const opened = await openRun(problem, shape, {
    options: { seed: 0, ...options },
    settings,
    hooks: {},
    method: "verify",
  });
  try {
    const paid = shape.responds ? await paidSolves(answer, shape, options.journal, settings) : [];
    const names = {
      x: shape.names ? labelsOf(shape.names.x) : x.map((_, j) => `x[${j}]`),
      y: shape.names
        ? labelsOf(shape.names.y)
        : responseNames(problem) ?? y.map((_, j) => `y[${j}]`),
    };
    const inquiry = new Inquiry(opened, {
      x,
      y,
      names,
      allowed,
      paid,
      ownLimits: ownLimitsOf(fieldsIn(problem).follower),
    });
    const stop = await opened.driver.run(inquiry.run({ ...settings, starts: [{ x }] })).catch(
      reasonOf,
    );
    return inquiry.explanation(stop === undefined);
  } finally {
    await opened.close();
  }
}

/** A search's responses may since have been refuted, so only those of the user's own solver are reused. */
async function paidSolves(
  answer: object,
  shape: Shape,
  journal: string | undefined,
  settings: Parameters<typeof solvesOf>[3],
): Promise<readonly PaidSolve[]> {
  const kept = KEPT_SOLVES.get(answer);
  if (kept || journal === undefined) return kept ?? [];
  const [header] = await headersOf(journal);
  return await solvesOf(journal, { header, end: Infinity }, shape, settings);
}

interface Subject extends Pick<Explanation, "names" | "x"> {
  y: Point;
  allowed: number;
  paid: readonly PaidSolve[];
  ownLimits?: OwnLimits;
}

/** Filled in as it goes, so that one that is cut short still tells what it saw. */
class Inquiry {
  readonly #sources: Probes[] = [];
  #centre?: Probe;
  #lines: Line[] = [];
  #tie: OtherTie | null = null;

  constructor(readonly opened: OpenRun, readonly subject: Subject) {}

  get #left(): number {
    return this.#sources.reduce((left, { solves }) => left - solves, this.subject.allowed);
  }

  *#source(run: Run, settings: SolveSettings): Task<Probes> {
    const context = createContext(run, settings, PARTS);
    const source = new Probes(
      context,
      yield* followerOf(context, run, settings, PARTS),
      this.subject.names,
      this.subject.ownLimits,
    );
    this.#sources.push(source);
    return source;
  }

  *run(settings: SolveSettings): Task<undefined> {
    const { opened: { run, run: { shape, concurrency } }, subject: { x, y, paid } } = this;
    const source = yield* this.#source(run, settings);
    const centre = this.#centre = yield* source.at(x, y);
    const canTell = !shape.front && (shape.breaksTies || !shape.responds) &&
      !(source.follower instanceof NoisyFollower);
    const left = () => this.#left - Number(canTell);
    if (!shape.responds && left() > 0) source.near = yield* source.response(x, y);
    const { continuous, integers } = source.context.spaces.leader;
    const lines = this.#lines = [...continuous, ...integers].sort((a, b) => a - b).map((j) =>
      new Line(source, centre, j, paid)
    );
    const count = clamp(Math.round(GRID.share * left() / lines.length), GRID.least, GRID.most);
    // A searched follower learns from each solve, so the order of its solves must not depend on `concurrency`.
    for (const line of lines) {
      yield* line.fill(
        left() > 0 ? count : GRID.reused,
        left(),
        shape.responds ? concurrency : 1,
      );
    }
    for (const open = [...lines]; open.length > 0 && left() > 0;) {
      const line = open.shift()!;
      if (yield* line.bisect()) open.push(line);
    }
    if (canTell && this.#left > 0) yield* this.#breakTieOtherwise(centre, settings);
  }

  *#breakTieOtherwise(centre: Probe, settings: SolveSettings): Task<void> {
    const { run, run: { shape }, gate: { callers: { leader: { reader: { sign } } } } } =
      this.opened;
    const source = yield* this.#source({
      ...run,
      shape: { ...shape, pessimistic: !shape.pessimistic },
    }, settings);
    // Where the follower is indifferent, only the solves beside the answer show its other choices, and how much it usually cares.
    source.variation = this.#sources[0].variation;
    const { x, y } = centre;
    const others = shape.responds
      ? []
      : this.#lines.flatMap((line) => line.responsesBesideCentre()).slice(0, MOST_CLAIMS);
    const scores = yield* source.context.cache.scores("leader", others.map((y) => ({ x, y })));
    const values = scores.map(({ value }) => shape.pessimistic ? -value : value);
    // The search looks along ties only once it has met one.
    if (source.follower instanceof SearchedFollower) source.follower.responder.ties.areSeen = true;
    const response = yield* source.response(x, y, 1, others[values.indexOf(Math.max(...values))]);
    const own = centre.leader!;
    if (!response?.isFeasible || Math.max(response.leader.value, own.value) === Infinity) return;
    const { leader } = response;
    const feasible = source.context.precisions.leader.isFeasible(leader);
    const loss = leader.value - own.value;
    const isOwn = feasible === centre.feasible &&
      (shape.pessimistic ? -loss : loss) <= NO_LOSS * Math.max(1, Math.abs(own.value));
    this.#tie = isOwn
      ? { y: [...centre.y!], value: sign * own.value + 0, loss: 0, feasible }
      : { y: response.y.map((value) => value + 0), value: sign * leader.value + 0, loss, feasible };
  }

  explanation(complete: boolean): Explanation {
    const { opened: { gate }, subject: { names, x, allowed } } = this;
    const lines = this.#lines.filter(({ probes }) => probes.length > 1);
    const centre = this.#centre;
    return {
      names,
      x,
      limits: centre ? judge([centre, ...lines.flatMap(({ probes }) => probes)])(centre) : [],
      sweeps: lines.map((line) => this.#sweepOf(line)),
      tie: this.#tie,
      solves: {
        made: allowed - this.#left,
        allowed,
        reused: lines.reduce((sum, { reused }) => sum + reused, 0),
      },
      evaluations: { ...gate.budget.used },
      complete,
    };
  }

  #sweepOf({ index, probes, switches, source }: Line): Sweep {
    const { shape, callers: { leader: { reader } } } = this.opened.gate;
    const { plain, isWhole } = source.context.spaces.leader.axes[index];
    const choices = shape.names?.x.flatMap(({ length = 1, choices }) =>
      Array<typeof choices>(length).fill(choices)
    )[index];
    return {
      index,
      scale: choices?.map(String) ?? (isWhole ? "whole" : plain ? "log" : "linear"),
      points: probes.map(({ x, y, leader, feasible }) => ({
        at: x[index] + 0,
        y: y?.map((value) => value + 0) ?? null,
        values: !leader || leader.value === Infinity
          ? []
          : leader.objectives
          ? reader.signed(leader.objectives)
          : [reader.sign * leader.value + 0],
        feasible,
      })),
      switches,
    };
  }
}
