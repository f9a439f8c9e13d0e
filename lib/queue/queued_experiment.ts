import { checkObject } from "../input/check.ts";
import type { Job } from "../experiment/job.ts";
import type { RunRecord } from "../experiment/record.ts";
import { type ExperimentOptions, runOn } from "../experiment/run_experiment.ts";
import { runKey, type RunSpec } from "../experiment/spec.ts";
import { Coordinator } from "./coordinator.ts";
import type { CoordinatorOptions } from "./options.ts";
import { scopeFinder } from "./scope.ts";

/** Options of {@linkcode runQueuedExperiment}. */
export interface QueuedExperimentOptions
  extends Omit<ExperimentOptions, "workers">, CoordinatorOptions {}

/**
 * `runExperiment` on the workers of a queue. The records are the same, but for their `seconds`.
 *
 * @example
 * ```ts
 * import { planPaper } from "../experiment/mod.ts";
 * import { runQueuedExperiment } from "./mod.ts";
 *
 * const study = (queue: string) => runQueuedExperiment(planPaper(), { queue, file: "runs.jsonl" });
 * ```
 */
export async function runQueuedExperiment(
  specs: readonly RunSpec[],
  options: QueuedExperimentOptions,
): Promise<RunRecord[]> {
  checkObject("options", options);
  const { queue, patience, onNotice, ...rest } = options;
  const coordinator = await Coordinator.open(
    { queue, patience, onNotice },
    await scopeFinder(rest.recompute ? undefined : rest.file, specs),
  );
  const run = async ({ module, ...job }: Job) => {
    const record = await coordinator.send<RunRecord>({ run: job }, module);
    if (record.key === await runKey({ ...job.spec, module })) return record;
    throw new Error("a worker made another run than was asked for: its copy of bilevel-de differs");
  };
  return await runOn({ run, close: () => coordinator.close() }, specs, rest);
}
