// One run of the branch and bound, in the user's terms.
import { show } from "../../input/check.ts";
import { Random } from "../../numerics/random.ts";
import { dot, maxNorm } from "../../numerics/vector.ts";
import type { EvaluationBudget } from "../../options.ts";

import type { HistoryEntry, StopReason } from "../../result.ts";
import { type BilevelProgram, extremes, hiddenCostText, miss, sparse } from "../program.ts";
import type { LinearResult } from "../result.ts";
import { Account } from "./account.ts";
import { BranchAndBound } from "./branch_and_bound.ts";
import { Structure } from "./structure.ts";

export interface Settings {
  seed: number | string;
  effort: number;
  maxEvaluations?: EvaluationBudget;
}

/** What a search without a pair has done: its solves at each level, its nodes and its bound. */
export interface Work {
  leader: number;
  follower: number;
  nodes: number;
  bound: number;
}

/** The work between two reports of an unchanged pair. */
const REPORT_WORK = 200_000;
const HUGE_RANGE = 1e6;

/** Names the column with the largest coefficient, if that is large enough to have kept the gap open. */
function hugeNumbers({ names, leader, follower }: BilevelProgram): string[] {
  const lines = [...leader.rows, ...follower.rows, sparse(follower.costs)];
  const [{ indices, values }] = lines.toSorted((a, b) => maxNorm(b.values) - maxNorm(a.values));
  const { least, most } = extremes(values);
  const name =
    [...names.x, ...names.y][indices[values.findIndex((value) => Math.abs(value) === most)]];
  return most > HUGE_RANGE * least
    ? [
      `No proof was reached. The column ${
        show(name)
      } has a coefficient of ${most.toExponential()}; a smaller one may allow it.`,
    ]
    : [];
}

/** `report` is given what the result would be if the run were aborted then. */
export function search(
  program: BilevelProgram,
  { seed, effort, maxEvaluations }: Settings,
  report?: (result: LinearResult) => void,
  reportWork?: (work: Work) => void,
): LinearResult {
  const { names, leader, follower } = program;
  const structure = new Structure(program);
  const account = new Account(maxEvaluations, effort);
  const { used } = account.budget;
  const history: HistoryEntry[] = [];
  const leaderValue = (value: number) => leader.sign * (value + leader.offset) + 0;
  const entry = (): HistoryEntry => {
    const { value, feasible } = tree.incumbent.best!;
    return {
      leaderEvaluations: used.leader,
      followerEvaluations: used.follower,
      value: leaderValue(value),
      feasible,
    };
  };
  const doubts = () => {
    const { hiddenCost } = tree.incumbent.follower;
    return hiddenCost ? [hiddenCostText(hiddenCost.map((j) => names.y[j]))] : [];
  };
  const result = (stop: StopReason): LinearResult => {
    const { point, value, feasible } = tree.incumbent.best!;
    const { bound } = tree;
    const warnings = [
      ...program.warnings ?? [],
      ...doubts().map((doubt) => `Some responses could not be proved: ${doubt}.`),
    ];
    if (stop === "converged" && bound < value) warnings.push(...hugeNumbers(program));
    return {
      x: point.slice(0, structure.n),
      y: point.slice(structure.n),
      feasible,
      leader: {
        value: leaderValue(value),
        violation: feasible ? 0 : leader.rows.reduce((sum, row) => sum + miss(row, point), 0),
        evaluations: used.leader,
        failures: 0,
      },
      follower: {
        value: follower.sign * dot(follower.costs, point) + 0,
        violation: 0,
        evaluations: used.follower,
        failures: 0,
        response: "verified",
      },
      method: "branch-and-bound",
      seed,
      stop,
      history: [...history, entry()],
      names,
      optimal: feasible && bound >= value,
      bound: Number.isFinite(bound) ? leaderValue(bound) : null,
      gap: feasible && Number.isFinite(bound)
        ? (value - bound) / Math.max(1, Math.abs(leaderValue(value)))
        : null,
      nodes: tree.nodes,
      senses: {
        leader: leader.sign > 0 ? "min" : "max",
        follower: follower.sign > 0 ? "min" : "max",
      },
      ...warnings.length > 0 && { warnings },
    };
  };
  let reported = 0;
  const tree: BranchAndBound = new BranchAndBound(
    structure,
    account,
    new Random(seed),
    (changed) => {
      if (changed) history.push(entry());
      if (!changed && account.work < reported + REPORT_WORK) return;
      reported = account.work;
      if (tree.incumbent.best) report?.(result("aborted"));
      else reportWork?.({ ...used, nodes: tree.nodes, bound: leaderValue(tree.bound) });
    },
  );
  let stop: StopReason;
  // Not `using`, which Node 20 cannot parse in the packed module.
  try {
    stop = tree.run();
  } finally {
    tree[Symbol.dispose]();
  }
  if (!account.hasFeasiblePair && tree.bound === Infinity) {
    throw new Error(
      "infeasible: no x has a best response of the follower that meets the leader's rows",
    );
  }
  if (tree.incumbent.best) return result(stop);
  const cause = stop === "converged"
    ? doubts()[0] ?? "HiGHS could not solve the relaxations"
    : account.workLeft <= 0
    ? "the work allowed ran out; raise effort"
    : "maxEvaluations ran out";
  throw new Error(`no answer: no x with a response was found, and ${cause}`);
}
