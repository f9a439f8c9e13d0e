import { runJob } from "../../lib/experiment/job.ts";
import type { RunRecord } from "../../lib/experiment/record.ts";
import { methodVersion, type RunSpec } from "../../lib/experiment/spec.ts";
import type { Result } from "../../mod.ts";

/** The record of a run made outside the experiment runner, checked as that checks its own. */
export function checkedRun(spec: RunSpec, result: Result): Promise<RunRecord> {
  const version = methodVersion(spec.options);
  const solved = { ...result, ...spec, history: [], key: "", version, seconds: 0 };
  return runJob({ spec, history: false, solved });
}
