import { checkSolveOptions, type MethodSettings } from "../input/check_options.ts";
import type { RunRecord } from "./record.ts";
import { settingsText, type SpecOptions } from "./spec.ts";

/** The runs of one problem with one set of settings. */
export interface Cell {
  problem: string;
  options: SpecOptions;
  settings: MethodSettings;
  runs: RunRecord[];
  /** The runs that differ only in having β = 0, against which savings are counted. */
  baseline?: RunRecord[];
}

/** Groups records, in order of first appearance. A run that is listed twice counts once. */
export function cellsOf(records: readonly RunRecord[]): Cell[] {
  const name = ({ problem, module }: RunRecord, options: SpecOptions) =>
    `${problem} ${module?.digest} ${settingsText(options)}`;
  const distinct = new Map(records.map((record) => [record.key, record])).values();
  const groups = Map.groupBy(distinct, (record) => name(record, record.options));
  return [...groups.values()].map((runs) => {
    const [{ problem, options }] = runs;
    const settings = checkSolveOptions(options);
    const predicts = settings.method === "nested-de" && settings.beta > 0;
    const baseline = predicts ? groups.get(name(runs[0], { ...options, beta: 0 })) : undefined;
    return { problem, options, settings, runs, baseline };
  });
}
