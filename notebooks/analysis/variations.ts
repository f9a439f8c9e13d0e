// Runs that depart from the paper as it was run in one respect.
import { cellsOf } from "../../lib/experiment/cell.ts";
import type { RunRecord, RunSpec, SpecOptions } from "../../lib/experiment/mod.ts";
import { settingsText } from "../../lib/experiment/spec.ts";
import { paperRowOf } from "../../lib/report/agreement.ts";

/** Other options, for all problems or `only` one. */
export interface Change {
  options: SpecOptions;
  only?: string;
}

export function varied(specs: readonly RunSpec[], { options, only }: Change): RunSpec[] {
  return specs.map((spec) =>
    only && spec.problem !== only ? spec : { ...spec, options: { ...spec.options, ...options } }
  );
}

/** The cells that `change` makes of `specs`, each with the paper's row that it is held against. */
export function variedCells(
  records: readonly RunRecord[],
  specs: readonly RunSpec[],
  change: Change,
) {
  const nameOf = ({ problem, options }: Omit<RunSpec, "seed">) => problem + settingsText(options);
  const published = new Map(varied(specs, change).map((run, i) => [nameOf(run), specs[i]]));
  const cells = cellsOf(records).filter((cell) => published.has(nameOf(cell)));
  if (cells.length < published.size) {
    throw new RangeError(`records must cover ${published.size} rows; they cover ${cells.length}`);
  }
  return cells.map((cell) => ({ cell, row: paperRowOf(published.get(nameOf(cell))!)! }));
}
