// One run of the ablation. A test problem's is checked as `deno task bench` checks its runs.
import { PARTS } from "../../lib/adaptive/parts.ts";
import { FALSE_GAP, judge } from "../../lib/experiment/verdict.ts";
import { answerPool } from "../../lib/experiment/worker_pool.ts";
import { Random } from "../../lib/numerics/random.ts";
import { scaled } from "../../lib/numerics/vector.ts";
import { solveWithHooks } from "../../lib/solve.ts";
import type { Point, ProblemInput, Result } from "../../mod.ts";
import {
  APPLICATIONS,
  DISCRETE_APPLICATIONS,
  disguise,
  type DisguiseKind,
  getProblem,
  loadApplication,
  type SuiteApplication,
  type TestProblem,
} from "../../problems/mod.ts";
import { WITHOUT } from "./ablation_parts.ts";
import { checkedRun } from "./checked_run.ts";
import { RUGGED } from "./rugged.ts";

export interface AblationJob {
  /** One of RUGGED, an application or a test problem. A disguise, or "noisy", may follow a space. */
  problem: string;
  seed: number;
  /** A key of WITHOUT. */
  without?: string;
  /** The most follower evaluations. */
  budget: number;
}

export interface AblationRun {
  solved: boolean;
  false: boolean;
  leader: number;
  follower: number;
}

const APPLICATION_ERROR = 0.005;
const APPLICATION_SOLVES = 250;
const NOISE = 1e-7;

function noisy(problem: TestProblem, seed: number): ProblemInput {
  const random = new Random(`noise ${seed}`);
  const [leader, follower] = [problem.leader, problem.follower].map((level) => ({
    ...level,
    objective: (x: Point, y: Point) => level.objective(x, y) + NOISE * random.normal(),
  }));
  return { ...problem, leader, follower };
}

function inSmallUnits({ leader, follower }: SuiteApplication): ProblemInput {
  const plain = (x: Point) => scaled(x, 1 / 1024);
  return {
    leader: {
      ...leader,
      bounds: leader.bounds.map((ends) => scaled(ends, 1024)),
      objective: (x, y) => leader.objective(plain(x), y),
    },
    follower: { respond: (x) => follower.respond(plain(x)) },
  };
}

answerPool(async ({ problem: label, seed, without, budget }: AblationJob): Promise<AblationRun> => {
  const [name, kind] = label.split(" ");
  const options = { maxEvaluations: { follower: budget } };
  const solve = (problem: ProblemInput, follower = budget) =>
    solveWithHooks(problem, { maxEvaluations: { follower }, seed }, {
      parts: { ...PARTS, ...without && WITHOUT[without] },
    });
  const counts = ({ leader, follower }: Result) => ({
    leader: leader.evaluations,
    follower: follower.evaluations,
  });
  if ([...APPLICATIONS, ...DISCRETE_APPLICATIONS].includes(name)) {
    const application = await loadApplication(name);
    const result = await solve(kind ? inSmallUnits(application) : application, APPLICATION_SOLVES);
    const error = Math.abs(result.leader.value / application.bestKnown.value - 1);
    return { solved: error <= APPLICATION_ERROR, false: false, ...counts(result) };
  }
  if (name in RUGGED) {
    const result = await solve(RUGGED[name]);
    return {
      solved: result.leader.value <= 1e-4,
      false: result.follower.value > FALSE_GAP,
      ...counts(result),
    };
  }
  const original = getProblem(name);
  const disguised = kind && kind !== "noisy"
    ? disguise(original, kind as DisguiseKind, { seed })
    : undefined;
  const result = await solve(disguised?.problem ?? (kind ? noisy(original, seed) : original));
  const { x, y } = disguised?.restore(result) ?? result;
  // A poor run of a widened problem may end outside the original's bounds, where it cannot be judged.
  const isOutside = original.leader.bounds.some(([low, high], j) => x[j] < low || x[j] > high);
  if (isOutside) return { solved: false, false: false, ...counts(result) };
  const leader = { ...result.leader, value: original.leader.objective(x, y) };
  const restored = { ...result, x: [...x], y: [...y], leader };
  const verdict = judge(await checkedRun({ problem: name, options, seed }, restored));
  return { solved: verdict.solved!, false: verdict.false, ...counts(result) };
});
