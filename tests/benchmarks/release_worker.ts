// One run on a test problem by this code or the release, judged by the `verify` of both.
import process from "node:process";
import type { RunRecord } from "../../lib/experiment/record.ts";
import { FALSE_GAP, judge, relativeTo } from "../../lib/experiment/verdict.ts";
import { answerPool } from "../../lib/experiment/worker_pool.ts";
import {
  disguise,
  type DisguiseKind,
  getProblem,
  type Restored,
  type TestLevel,
  type TestProblem,
} from "../../problems/mod.ts";
import { BASBLIB_ERROR, loadBasblib } from "./basblib.ts";
import * as current from "../../mod.ts";

export interface RunSpec {
  solver: "new" | "release";
  problem: string;
  /** The path of the module that has the problem, if it is one of BASBLib. */
  basblib?: string;
  seed: number;
  kind?: DisguiseKind;
  /** The most evaluations at each level. */
  budget?: number;
}

export interface RunJob extends RunSpec {
  /** In seconds. */
  cap: number;
  /** The URL of the release's `mod.ts`. */
  release: string;
}

/** All but the counts and the time are in the units of the problem without its disguise. */
export interface JudgedRun extends RunSpec {
  /** The result's `stop`, or the error. */
  stop: string;
  solved: boolean;
  false: boolean;
  /** Absent if the run ended with an error. */
  answer?: {
    feasible: boolean;
    response: current.ResponseStatus;
    leaderEvaluations: number;
    followerEvaluations: number;
    /** CPU time outside the problem's functions. */
    ownSeconds: number;
    /** By how much the leader's value is worse than the optimum, over max(1, |optimum|). */
    error: number;
    violation: number;
    /** By the new `verify` and by the release's. */
    gaps: number[];
    /** The larger gap, over max(1, |the follower's value|). */
    relativeGap: number;
  };
}

const CHECK_EFFORT = 2;
/** Reading the clock costs as much as a small function, so only one call in this many is timed. */
const TIMED_CALLS = 17;

/** JSON has no Infinity or NaN. */
const storable = (value: number) => Number.isFinite(value) ? value : 1e300;

function cpuSeconds(): number {
  const { user, system } = process.threadCpuUsage();
  return (user + system) / 1e6;
}

/** Solves, and takes the functions' share of the elapsed time off the thread's CPU time. */
async function timed(
  problem: TestProblem,
  solve: (problem: TestProblem) => Promise<current.Result>,
) {
  let [calls, inside] = [0, 0];
  const clocked = <T>(call: (x: current.Point, y: current.Point) => T): typeof call => (x, y) => {
    if (calls++ % TIMED_CALLS !== 0) return call(x, y);
    const start = performance.now();
    const value = call(x, y);
    inside += TIMED_CALLS * (performance.now() - start);
    return value;
  };
  const [leader, follower] = [problem.leader, problem.follower].map((level) => ({
    ...level,
    objective: clocked(level.objective),
    constraints: level.constraints && clocked(level.constraints),
    equalities: level.equalities && clocked(level.equalities),
  }));
  const [start, cpu] = [performance.now(), cpuSeconds()];
  const result = await solve({ ...problem, leader, follower });
  const ownShare = Math.max(0, 1 - inside / (performance.now() - start));
  return { result, ownSeconds: ownShare * (cpuSeconds() - cpu) };
}

function violationOf({ constraints, equalities }: TestLevel, { x, y }: Restored): number {
  const misses = [...constraints?.(x, y) ?? [], ...equalities?.(x, y).map(Math.abs) ?? []];
  return Math.max(0, ...misses);
}

async function judgedRun({ cap, release, ...spec }: RunJob): Promise<JudgedRun> {
  const { seed, kind, budget } = spec;
  const libraries = { new: current, release: await import(release) as typeof current };
  const original = spec.basblib
    ? (await loadBasblib(spec.basblib))[spec.problem]
    : getProblem(spec.problem);
  const disguised = kind && disguise(original, kind, { seed });
  const { result, ownSeconds } = await timed(
    disguised?.problem ?? original,
    (problem) =>
      libraries[spec.solver].solve(problem, {
        seed,
        maxEvaluations: { leader: budget, follower: budget },
        signal: AbortSignal.timeout(Math.ceil(1000 * cap)),
      }),
  );
  const restored = disguised?.restore(result) ?? { ...result, problem: original, excess: 0 };
  const { problem, problem: { leader, follower, optimum }, x, y, excess } = restored;
  const gaps = [];
  for (const { verify } of Object.values(libraries)) {
    const { gap } = await verify(problem, { x, y }, {
      seed: `check ${seed}`,
      effort: CHECK_EFFORT,
    });
    gaps.push(storable(gap));
  }
  const gap = Math.max(...gaps);
  const value = leader.objective(x, y);
  const loss = (leader.sense === "max" ? -1 : 1) * (value - optimum.leader);
  const error = storable(relativeTo(optimum.leader, loss));
  const violation = storable(
    Math.max(excess, violationOf(leader, restored), violationOf(follower, restored)),
  );
  const { stop, feasible } = result;
  const verdict = judge({
    feasible,
    module: { optimum: optimum.leader },
    leader: { value, violation },
    follower: { violation },
    check: { gap },
  } as RunRecord);
  const isNear = spec.basblib
    ? Math.abs(error) <= BASBLIB_ERROR && !verdict.false
    : verdict.solved!;
  return {
    ...spec,
    stop,
    solved: feasible && stop !== "aborted" && isNear,
    false: verdict.false || (feasible && violation > FALSE_GAP),
    answer: {
      feasible,
      response: result.follower.response,
      leaderEvaluations: result.leader.evaluations,
      followerEvaluations: result.follower.evaluations,
      ...{ ownSeconds, error, violation, gaps },
      relativeGap: storable(relativeTo(follower.objective(x, y), gap)),
    },
  };
}

answerPool((job: RunJob) =>
  judgedRun(job).catch((error): JudgedRun => {
    const { solver, problem, seed, kind, budget } = job;
    return {
      solver,
      problem,
      seed,
      kind,
      budget,
      stop: String(error),
      solved: false,
      false: false,
    };
  })
);
