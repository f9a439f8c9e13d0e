// The studies of `bench:applications`: which runs each compares, and what share of them it should win.
import { APPLICATIONS, DISCRETE_APPLICATIONS, type SuiteApplication } from "../../problems/mod.ts";
import type { PeerMethod } from "./applications_peers.ts";
import type { ApplicationJob } from "./applications_worker.ts";

type Job = Partial<ApplicationJob>;

/** One row of a table: our runs against the peers', after `budget` solves. */
export interface Comparison {
  label: string;
  budget: number;
  own: Job;
  /** A peer's run serves every budget up to its own. */
  peers: Job;
}

export interface Study {
  title: string;
  problems: readonly string[];
  /** We are held against the best of these. */
  rivals: readonly PeerMethod[];
  /** The percentage of comparisons in which we should be no worse. */
  target?: number;
  comparisons(problem: SuiteApplication): Comparison[];
}

export const WORKERS = 16;
const COST = 1000;

/** Budgets are multiples of n + 1 solves, for n leader variables. */
export function unitOf({ leader }: SuiteApplication): number {
  return leader.bounds.length + 1;
}

function afterSolves(budgets: readonly number[], own: Job = {}, share = 1): Comparison[] {
  return budgets.map((budget) => ({
    label: `${share * budget}`,
    budget,
    own: { ...own, budget: share * budget },
    peers: { budget: Math.max(...budgets) },
  }));
}

const smoothBudgets = (problem: SuiteApplication) =>
  [10, 30].map((units) => units * unitOf(problem));

export const STUDIES = {
  default: {
    title: "One solve at a time, after 10 and 30 (n + 1) solves",
    problems: APPLICATIONS,
    rivals: ["COBYQA"],
    target: 85,
    comparisons: (problem) => afterSolves(smoothBudgets(problem)),
  },
  costly: {
    title: `With a follower's cost of ${COST}, and half the solves that COBYQA has`,
    problems: APPLICATIONS,
    rivals: ["COBYQA"],
    target: 70,
    comparisons: (problem) => afterSolves(smoothBudgets(problem), { cost: COST }, 0.5),
  },
  batch: {
    title: `With ${WORKERS} workers, after 5, 10 and 20 rounds`,
    problems: APPLICATIONS,
    rivals: ["CMA-ES", "L-BFGS-B"],
    target: 85,
    comparisons: () =>
      [5, 10, 20].map((rounds) => ({
        label: `${rounds}`,
        budget: rounds * WORKERS,
        own: { batch: WORKERS, rounds },
        peers: { batch: WORKERS, budget: 20 * WORKERS },
      })),
  },
  discrete: {
    title: "Discrete leaders, after 50, 150 and 500 solves",
    problems: DISCRETE_APPLICATIONS,
    rivals: ["(1+1)", "TPE"],
    target: 85,
    comparisons: () => afterSolves([50, 150, 500]),
  },
  gaussian: {
    title: "Discrete leaders beside Optuna's GPSampler, after 50 solves",
    problems: DISCRETE_APPLICATIONS,
    rivals: ["GPSampler"],
    comparisons: () => afterSolves([50]),
  },
  noise: {
    title: "With noise of 0.3%, 3% and 10%, after 30 (n + 1) solves",
    problems: APPLICATIONS,
    rivals: ["CMA-ES", "Py-BOBYQA"],
    target: 75,
    comparisons: (problem) =>
      [0.003, 0.03, 0.1].map((noise) => {
        const job = { noise, budget: 30 * unitOf(problem) };
        return { label: `${(100 * noise).toFixed(1)}%`, budget: job.budget, own: job, peers: job };
      }),
  },
} satisfies Record<string, Study>;
