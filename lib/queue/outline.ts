// What a coordinator needs of a module: all but the functions that its workers call.
import { ownSearchOf } from "../adaptive/kinds/stated.ts";
import { isList } from "../evaluation/outcome.ts";
import { loadModule, type ProblemModule } from "../experiment/problem_module.ts";
import { isThreadOf } from "../experiment/thread.ts";
import { answerPool, WorkerPool } from "../experiment/worker_pool.ts";
import type { AnyLevel } from "../input/check_level.ts";
import { checkProblem, fieldsIn } from "../input/check_problem.ts";
import { ignoredFields } from "../input/load_problem.ts";
import { responseNames } from "../input/names.ts";
import type { Shape } from "../input/shape.ts";
import type { Box } from "../numerics/box.ts";
import type { Problem } from "../problem.ts";
import type { Call } from "./protocol.ts";

export interface Outline {
  bare: Pick<Problem, "name" | "attitude">;
  /** The levels without their functions. */
  leader: AnyLevel;
  followers: AnyLevel[];
  shape: Shape;
  hasOwnSearch: boolean;
  ignored: string[];
  names?: string[];
}

interface Inquiry {
  module: ProblemModule;
  /** Asks for the values of a level's `domain` or of `shared`, and not for the outline. */
  call?: Call & { isShared?: boolean };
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

  /** A domain or a shared constraint is too cheap to be worth a job. */
  values(call: Inquiry["call"]): Promise<number[]> {
    return this.#pool.run({ module: this.module, call }) as Promise<number[]>;
  }

  close(): void {
    this.#pool.close();
  }
}

async function inquire({ module, call }: Inquiry): Promise<unknown> {
  const problem = await loadModule(module);
  const fields = fieldsIn(problem);
  if (call) {
    const { level, player, x, y, isShared } = call;
    const owner = player === undefined ? fields[level] : fields.followers[player];
    const values: unknown = await (isShared ? fields.shared!(x, y!) : owner.domain!(x, y!));
    return isList(values) ? Array.from(values) : values;
  }
  const shape = checkProblem(problem);
  const bareLevel = (
    { bounds, sense, integers, cost }: AnyLevel,
    { logarithmic, categorical }: Box,
  ): AnyLevel => {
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
  const { sense, ...leader } = bareLevel(fields.leader, shape.leader);
  const { name, attitude } = problem;
  return {
    bare: { name, attitude },
    leader: { ...leader, ...shape.front ?? { sense } },
    followers: shape.game?.players.map(({ box }, k) => bareLevel(fields.followers[k], box)) ??
      [bareLevel(fields.follower, shape.follower)],
    shape,
    hasOwnSearch: shape.responds && !!ownSearchOf(fields.follower),
    ignored: ignoredFields(problem),
    names: responseNames(problem),
  } satisfies Outline;
}

if (isThreadOf(import.meta)) answerPool(inquire);
