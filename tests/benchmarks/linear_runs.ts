// Runs of `deno task bench:linear`, each checked apart from the solver that gave it.
import { Model } from "../../lib/linear/highs.ts";
import { type LinearResult, solveLinearFile } from "../../lib/linear/mod.ts";
import type { BilevelProgram } from "../../lib/linear/program.ts";
import { dot } from "../../lib/numerics/vector.ts";
import type { Progress } from "../../lib/result.ts";
import { type Dialect, filesOf } from "./linear_forms.ts";
import { isTruePair } from "./linear_instances.ts";

/** For a problem too large to enumerate: the follower is solved afresh, as one program with x fixed. */
export function isTrueByResolving(
  problem: BilevelProgram,
  { x, y }: Pick<Progress, "x" | "y">,
): boolean {
  const { costs, rows } = problem.follower;
  using model = new Model({
    columns: problem.columns.map((column, j) => ({
      ...column,
      cost: costs[j],
      ...j < x.length && { lower: x[j], upper: x[j] },
    })),
    rows,
  });
  return model.solve() === "optimal" && isTruePair(problem, x, y, dot(costs, model.point()));
}

/** Writes the problem as a pair of files, and solves those. */
export async function solveAsFiles(
  problem: BilevelProgram,
  dialect: Dialect,
  options: Parameters<typeof solveLinearFile>[1],
): Promise<LinearResult> {
  const folder = await Deno.makeTempDir();
  try {
    for (const [extension, text] of Object.entries(filesOf(problem, dialect))) {
      await Deno.writeTextFile(`${folder}/problem.${extension}`, text);
    }
    return await solveLinearFile(`${folder}/problem.aux`, options);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

export function isNear(value: number, optimum: number, tolerance: number): boolean {
  return Math.abs(value - optimum) <= tolerance * Math.max(1, Math.abs(optimum));
}
