// All of a problem but its functions.
import { checkProblem } from "../check_problem.ts";
import { loadModule, type ProblemModule } from "../experiment/problem_module.ts";
import { answerPool, WorkerPool } from "../experiment/worker_pool.ts";
import type { Level, Problem } from "../problem.ts";

export interface Outline extends Problem {
  responds: boolean;
}

/**
 * Loads and checks a module on a thread of its own. This thread may hold an older text of it,
 * as a notebook does after an edit.
 */
export function outlineOf(module: ProblemModule): Promise<Outline> {
  const pool = new WorkerPool<ProblemModule, Outline>(import.meta.url, 1);
  return pool.run(module).finally(() => pool.close());
}

async function readOutline(module: ProblemModule): Promise<Outline> {
  const problem = await loadModule(module);
  const { responds } = checkProblem(problem);
  const { name, attitude, leader, follower } = problem;
  const bare = ({ bounds, sense, integers }: Level) => ({ bounds, sense, integers });
  return { name, attitude, leader: bare(leader), follower: bare(follower), responds };
}

if (import.meta.main) answerPool(readOutline);
