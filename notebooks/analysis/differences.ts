// What each difference between the readings adds: the agreement that is left without it.
import { planPaper, type RunRecord, type RunSpec } from "../../lib/experiment/mod.ts";
import { AS_RUN_DEFAULTS, NESTED_DE_DEFAULTS } from "../../lib/input/nested_de_settings.ts";
import type { Table } from "../../lib/report/table.ts";
import { SUITES } from "../../problems/mod.ts";
import { outcomesOf, tally } from "./agreement_table.ts";
import { type Change, varied, variedCells } from "./variations.ts";

const { archivedResponses, gamma, repeatedX } = NESTED_DE_DEFAULTS;

const CHANGES: (Change & { label: string; known?: "fact" | "fitted" })[] = [
  { label: "Nothing: as run", options: {} },
  {
    label: "The authors' forms of the problems",
    known: "fact",
    options: { ...AS_RUN_DEFAULTS, reading: "as-printed" },
  },
  { label: "The rule for a repeated x", known: "fact", options: { repeatedX } },
  // No other problem has an equality.
  { label: "Equalities to 1e-9", known: "fact", options: { equalityTolerance: 1e-6 }, only: "P19" },
  { label: "The start from 5 archived responses", known: "fitted", options: { archivedResponses } },
  { label: "Prediction from generation 2", known: "fitted", options: { gamma } },
  { label: "All of them: as printed", options: { reading: "as-printed" } },
];

const GROUPS: Record<string, (problem: string) => boolean> = {
  "P1 to P18": (problem) => problem.startsWith("P") && problem !== "P19",
  "P19": (problem) => problem === "P19",
  "SMD1 to SMD5": (problem) => /^SMD[1-5]/.test(problem),
  "SMD6": (problem) => problem === "SMD6",
  "All": () => true,
};

/** The β at which every difference acts and a run costs least, without the costliest rows. */
function planRows(runs: number): RunSpec[] {
  const plan = { reading: "as-run", betas: [0.8], runs } as const;
  return [
    ...planPaper({ ...plan, problems: SUITES.standard.filter((name) => name !== "P15") }),
    ...planPaper({ ...plan, problems: ["smd"], variants: ["best"] }),
  ];
}

/** The runs that `differencesTable` needs. */
export function planDifferences(runs: number): RunSpec[] {
  return CHANGES.flatMap((change) => varied(planRows(runs), change));
}

/** The cells that agree with the paper when one difference is taken back. */
export function differencesTable(records: readonly RunRecord[]): Table {
  return {
    title: "Cells that agree when one difference is left out",
    columns: ["Left out", "It is", ...Object.keys(GROUPS)],
    rows: CHANGES.map((change) => {
      const outcomes = variedCells(records, planRows(1), change).flatMap(({ cell, row }) =>
        outcomesOf(cell, row).map((outcome) => ({ ...outcome, problem: row.problem }))
      );
      const tallies = Object.values(GROUPS)
        .map((has) => tally(outcomes.filter(({ problem }) => has(problem))));
      return [change.label, change.known ?? null, ...tallies];
    }),
    note: "At β = 0.8, without P15, and on SMD with the variant best.",
  };
}
