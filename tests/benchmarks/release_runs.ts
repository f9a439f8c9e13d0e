// Runs of this code and of the last release, which is taken from git into a temporary folder.
import { fileURLToPath, pathToFileURL } from "node:url";
import { WorkerPool } from "../../lib/experiment/worker_pool.ts";
import { formatNumber } from "../../lib/report/format.ts";
import type { Table } from "../../lib/report/table.ts";
import type { Settings } from "./comparison.ts";
import type { JudgedRun, RunJob, RunSpec } from "./release_worker.ts";
import { sourceDigest } from "./saved_runs.ts";

export const RELEASE = "d814d91";

async function run(command: string, ...args: string[]): Promise<void> {
  const cwd = fileURLToPath(new URL("../../", import.meta.url));
  const { success, stderr } = await new Deno.Command(command, { args, cwd }).output();
  if (success) return;
  throw new Error(`release ${RELEASE} cannot be unpacked: ${new TextDecoder().decode(stderr)}`);
}

/** The runs of `specs`, in their order. */
export async function judgedRuns(
  specs: readonly RunSpec[],
  { cap, workers, saved }: Settings,
): Promise<JudgedRun[]> {
  const folder = await Deno.makeTempDir({ prefix: "bilevel-de-release-" });
  const pool = new WorkerPool<RunJob, JudgedRun>(
    import.meta.resolve("./release_worker.ts"),
    workers,
  );
  try {
    await run("git", "archive", `--output=${folder}/release.tar`, RELEASE, "mod.ts", "lib");
    await run("tar", "-xf", `${folder}/release.tar`, "-C", folder);
    const release = pathToFileURL(`${folder}/mod.ts`).href;
    const versions = { new: { source: await sourceDigest(), cap }, release: { source: RELEASE } };
    return await Promise.all(specs.map((spec) => {
      // The release is the yardstick, so a cap that is set for the new code does not cut it short.
      const job = { ...spec, cap: spec.solver === "new" ? cap : 3600, release };
      return saved.get({ ...spec, ...versions[spec.solver] }, () => pool.run(job));
    }));
  } finally {
    pool.close();
    await Deno.remove(folder, { recursive: true });
  }
}

export function failuresTable(runs: readonly JudgedRun[], title = "Runs that failed"): Table {
  const short = (value: number) => value >= 1e300 ? "inf" : formatNumber(+value.toPrecision(2));
  return {
    title,
    columns: ["Problem", "Seed", "False", "Error", "Violation", "Gaps", "Evaluations", "End"],
    rows: runs.map(({ problem, kind, budget, seed, stop, answer, false: isFalse }) => [
      [problem, kind, budget].filter(Boolean).join(" "),
      seed,
      isFalse ? "FALSE" : "",
      answer ? short(answer.error) : "",
      answer ? short(answer.violation) : "",
      answer?.gaps.map(short).join(", ") ?? "",
      answer ? `${answer.leaderEvaluations}, ${answer.followerEvaluations}` : "",
      answer ? `${stop}, ${answer.feasible ? answer.response : "infeasible"}` : stop.slice(0, 120),
    ]),
    note: "A negative error beats the optimum. Gaps: by the new verify, and by the release's.",
  };
}
