import type { LevelName } from "../input/shape.ts";
import type { EvaluationBudget } from "../options.ts";
import type { Task } from "./request.ts";

/** Thrown into a method at a request that the budget could not cover in full. */
export class BudgetSpent extends Error {}

/** The count of evaluations against their limits. */
export class Budget {
  readonly used: Record<LevelName, number> = { leader: 0, follower: 0 };
  /** What a method keeps back for later; requests cannot touch it. */
  reserve: Record<LevelName, number> = { leader: 0, follower: 0 };
  readonly limit: Readonly<Record<LevelName, number>>;

  constructor({ leader = Infinity, follower = Infinity }: EvaluationBudget = {}) {
    this.limit = { leader, follower };
  }

  left(level: LevelName): number {
    return Math.max(0, this.limit[level] - this.used[level] - this.reserve[level]);
  }
}

/** Runs `task` until it ends or the budget does, and says whether it ended. */
export function* withinBudget(task: Task<unknown>): Task<boolean> {
  try {
    yield* task;
    return true;
  } catch (error) {
    if (error instanceof BudgetSpent) return false;
    throw error;
  }
}
