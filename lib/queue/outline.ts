// What a coordinator needs of a module: all but the functions that its workers call.
import { ownSearchOf } from "../adaptive/kinds/stated.ts";
import { isList } from "../evaluation/outcome.ts";
import { loadModule, type ProblemModule } from "../experiment/problem_module.ts";
import { isThreadOf } from "../experiment/thread.ts";
import { answerPool, WorkerPool } from "../experiment/worker_pool.ts";
import { checkProblem } from "../input/check_problem.ts";
import { ignoredFields, responseNames } from "../input/load_problem.ts";
import type { LevelName, Shape } from "../input/shape.ts";
import type { Level, Point, Problem } from "../problem.ts";
import type { Call } from "./protocol.ts";

export interface Outline {
  /** The problem without its functions. */
  bare: Problem;
  shape: Shape;
  hasOwnSearch: boolean;
  ignored: string[];
  names?: string[];
}

interface Inquiry {
  module: ProblemModule;
  /** Asks for the values of a level's `domain`, and not for the outline. */
  domain?: Call;
}

/**
 * A module, loaded and checked on a thread of its own. This thread may hold an older text of it,
 * as a notebook does after an edit.
 */
export class LocalCopy {
  readonly #pool = new WorkerPool<Inquiry, unknown>(import.meta.url, 1);

  constructor(readonly module: ProblemModule) {}

  outline(): Promise<Outline> {
    return this.#pool.run({ module: this.module }) as Promise<Outline>;
  }

  /** A domain is too cheap to be worth a job. */
  domain(level: LevelName, x: Point, y: Point): Promise<number[]> {
    return this.#pool.run({ module: this.module, domain: { level, x, y } }) as Promise<number[]>;
  }

  close(): void {
    this.#pool.close();
  }
}

async function inquire({ module, domain }: Inquiry): Promise<unknown> {
  const problem = await loadModule(module);
  if (domain) {
    const values: unknown = await problem[domain.level].domain!(domain.x, domain.y!);
    return isList(values) ? Array.from(values) : values;
  }
  const shape = checkProblem(problem);
  const level = (name: LevelName): Level => {
    const { bounds, sense, integers, cost } = problem[name];
    const { logarithmic, categorical } = shape[name];
    // An instance of a class may use the word for something else.
    return {
      bounds,
      sense,
      integers,
      logarithmic,
      categorical,
      ...typeof cost === "number" && { cost },
    };
  };
  const { name, attitude } = problem;
  const bare = { name, attitude, leader: level("leader"), follower: level("follower") };
  return {
    bare,
    shape,
    hasOwnSearch: !!ownSearchOf(problem.follower),
    ignored: ignoredFields(problem),
    names: responseNames(problem),
  } satisfies Outline;
}

if (isThreadOf(import.meta)) answerPool(inquire);
