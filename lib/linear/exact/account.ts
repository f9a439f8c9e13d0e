// What a search may spend, and has spent.
import { Budget, BudgetSpent } from "../../evaluation/budget.ts";
import type { LevelName } from "../../input/shape.ts";
import type { EvaluationBudget } from "../../options.ts";
import type { Meter } from "../highs.ts";

/** The work of a search at effort 1, in the meter's rough microseconds. */
const WORK = 15e6;
/** A search that has no feasible pair yet goes on for this many times as long. */
const PATIENCE = 3;
/** The work that a node of a small mixed-integer solve takes. */
const NODE_WORK = 200;

/** A leader evaluation is a solve over x and y; a follower evaluation is one over y alone. */
export class Account implements Meter {
  readonly budget: Budget;
  work = 0;
  hasFeasiblePair = false;

  constructor(limits: EvaluationBudget | undefined, readonly effort: number) {
    this.budget = new Budget(limits);
  }

  get workLeft(): number {
    return WORK * this.effort * (this.hasFeasiblePair ? 1 : PATIENCE) - this.work;
  }

  /** The node limit of a mixed-integer solve that may use all the work that is left. */
  get nodesLeft(): number {
    return Math.max(1, this.workLeft / NODE_WORK);
  }

  /** Counts a solve that is about to start, or throws `BudgetSpent`. */
  charge(level: LevelName): void {
    if (this.budget.left(level) < 1 || this.workLeft <= 0) throw new BudgetSpent();
    this.budget.used[level]++;
  }
}
