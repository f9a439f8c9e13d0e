// The part "public" of `bench:linear`: instances with published optima, from a folder that the user has.
import { solveLinearFile } from "../../lib/linear/mod.ts";
import type { Table } from "../../lib/report/table.ts";
import { join } from "../../lib/std.ts";
import { atMost, count, shareAtLeast, type TargetRow } from "./comparison.ts";

const SECONDS = 20;
const NEAR = 0.01;
/** Published optima have about this many digits. */
const ROUNDING = 1e-5;

/** The folder's `optima.json` gives the leader's least value for each auxiliary file. */
export async function published(
  [seed]: number[],
  folder: string,
): Promise<[Table, ...TargetRow[]]> {
  const optima: Record<string, number> = JSON.parse(
    await Deno.readTextFile(join(folder, "optima.json")),
  );
  const runs = [];
  for (const [name, optimum] of Object.entries(optima)) {
    const signal = AbortSignal.timeout(1000 * SECONDS);
    const result = await solveLinearFile(join(folder, name), { seed, signal }).catch((error) => {
      if (error !== signal.reason) throw error;
    });
    const [value, bound] = [result?.feasible ? result.leader.value : null, result?.bound ?? null];
    const over = (number: number | null) =>
      ((number ?? NaN) - optimum) / Math.max(1, Math.abs(optimum));
    runs.push({
      isNear: over(value) <= NEAR,
      isFalse: over(value) < -ROUNDING || over(bound) > ROUNDING,
      isProved: !!result?.optimal,
      row: [name, optimum, value, bound],
    });
  }
  return [
    {
      title: `Of ${runs.length} public instances, those that are not proved in ${SECONDS} s`,
      columns: ["File", "Optimum", "Value", "Bound"],
      rows: runs.filter(({ isProved, isFalse }) => !isProved || isFalse).map(({ row }) => row),
    },
    shareAtLeast("public: within 1%", count(runs, ({ isNear }) => isNear), runs.length, 86),
    atMost("public: false", count(runs, ({ isFalse }) => isFalse), 0),
  ];
}
