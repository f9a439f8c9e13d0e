// The claims of the paper's section VII-D, each as a rule that a set of rows keeps or breaks.
import { getProblem, PAPER_ROWS, type PaperRow, SUITES } from "../../problems/mod.ts";
import { type RunRecord, summarise } from "../../lib/experiment/mod.ts";
import { relativeTo } from "../../lib/experiment/verdict.ts";
import { paperRowOf } from "../../lib/report/agreement.ts";
import { readingLabel } from "../../lib/report/format.ts";
import type { Table } from "../../lib/report/table.ts";

type Row = Omit<PaperRow, "variant">;
/** The row of one case at some β. */
type At = (beta: number) => Row;

interface Claim {
  text: string;
  /** Such as "P1" and "SMD2 best". */
  cases: readonly string[];
  /** Whether the claim is about every case, or only says that there are some. */
  about: "all" | "some";
  test(at: At, withBest: At): boolean;
}

const BETAS = [0, 0.3, 0.5, 0.8];
const CLOSE = 0.02;
const SMD_SOLVED = 1e-3;

const bothVariants = (names: readonly string[]) => names.flatMap((name) => [name, `${name} best`]);
const neverRises = (values: number[]) => values.every((v, i) => i === 0 || v <= values[i - 1]);

/** How much better than the optimum a value is, relative to it. */
function gain({ problem }: Row, value: number): number {
  const { optimum, leader: { sense } } = getProblem(problem);
  return relativeTo(optimum.leader, (sense === "max" ? 1 : -1) * (value - optimum.leader));
}

const medianError = (row: Row) => Math.abs(gain(row, row.ulMedian));
const meanError = (row: Row) => Math.abs(gain(row, row.ulMean));

const CLAIMS: Claim[] = [
  {
    text: "At β = 0, P1 to P19 end at or near the optimum (median within 2%)",
    cases: SUITES.standard,
    about: "all",
    test: (at) => medianError(at(0)) <= CLOSE,
  },
  {
    text: "From β = 0.5, some drift away (mean within 2% at 0, but not at 0.5 or 0.8)",
    cases: SUITES.standard,
    about: "some",
    test: (at) => meanError(at(0)) <= CLOSE && [0.5, 0.8].every((b) => meanError(at(b)) > CLOSE),
  },
  {
    text: "The surrogate can lead to false optima (mean over 2% better than F* at β = 0.8)",
    cases: SUITES.standard,
    about: "some",
    test: (at) => gain(at(0.8), at(0.8).ulMean) > CLOSE,
  },
  {
    text: "It can slow the leader down (median ULFE up by half at β = 0.8)",
    cases: SUITES.standard,
    about: "some",
    test: (at) => at(0.8).ulfeMedian >= 1.5 * at(0).ulfeMedian,
  },
  {
    text: "Median LLFE falls with each step of β, except on P16",
    cases: SUITES.standard.filter((name) => name !== "P16"),
    about: "all",
    test: (at) => neverRises(BETAS.map((beta) => at(beta).llfeMedian)),
  },
  {
    text: "On P7, P11, P15 and P17, ULFE falls too (mean lower at β = 0.8 than at 0)",
    cases: ["P7", "P11", "P15", "P17"],
    about: "all",
    test: (at) => at(0.8).ulfeMean < at(0).ulfeMean,
  },
  {
    text: "At β = 0, both variants solve SMD1 to SMD6 (median within 0.001)",
    cases: bothVariants(SUITES.smd),
    about: "all",
    test: (at) => medianError(at(0)) <= SMD_SOLVED,
  },
  {
    text: "SMD1 and SMD3 are still solved at β = 0.8",
    cases: bothVariants(["SMD1", "SMD3"]),
    about: "all",
    test: (at) => medianError(at(0.8)) <= SMD_SOLVED,
  },
  {
    text: "SMD2, SMD4, SMD5 and SMD6 are missed from β = 0.5 (mean off by over 0.001)",
    cases: bothVariants(["SMD2", "SMD4", "SMD5", "SMD6"]),
    about: "all",
    test: (at) => [0.5, 0.8].every((beta) => meanError(at(beta)) > SMD_SOLVED),
  },
  {
    text: "Both variants save follower evaluations on every SMD problem (at each β over 0)",
    cases: bothVariants(SUITES.smd),
    about: "all",
    test: (at) => BETAS.slice(1).every((beta) => at(beta).llSavingsPercent! > 0),
  },
  {
    text: "Savings pass 75% on SMD1 and SMD3 at β = 0.8 (target-to-rand)",
    cases: ["SMD1", "SMD3"],
    about: "all",
    test: (at) => at(0.8).llSavingsPercent! > 75,
  },
  {
    text: "On SMD, best needs fewer evaluations than target-to-rand (median LLFE, at each β)",
    cases: SUITES.smd,
    about: "all",
    test: (at, best) => BETAS.every((beta) => best(beta).llfeMedian < at(beta).llfeMedian),
  },
];

function verdictOf({ cases, about, test }: Claim, rows: readonly (Row & { variant: unknown })[]) {
  const at = (name: string): At => (beta) => {
    const [problem, variant = "target-to-rand"] = name.split(" ");
    return rows.find((r) => r.problem === problem && r.variant === variant && r.beta === beta)!;
  };
  const passing = cases.filter((name) => test(at(name), at(`${name} best`)));
  if (about === "some") return passing.length > 0 ? `Holds: ${passing.join(", ")}` : "Fails";
  const failing = cases.filter((name) => !passing.includes(name));
  return failing.length === 0 ? "Holds" : `Fails on ${failing.join(", ")}`;
}

/** Each claim, tested by one rule on the runs of each reading and on the paper's own tables. */
export function claimsTable(...readings: readonly RunRecord[][]): Table {
  const sources = [...readings.map(rowsOf), PAPER_ROWS];
  return {
    title: "The claims of section VII-D",
    columns: [
      "Claim (our rule)",
      ...readings.map(([run]) => `In our runs, ${readingLabel(run)}`),
      "In the paper's own tables",
    ],
    rows: CLAIMS.map((claim) => [claim.text, ...sources.map((rows) => verdictOf(claim, rows))]),
  };
}

function rowsOf(records: readonly RunRecord[]) {
  const ours = summarise(records).filter(paperRowOf).map((row) => ({ ...row, beta: row.beta! }));
  if (ours.length < PAPER_ROWS.length) {
    throw new RangeError(
      `records must cover the paper's ${PAPER_ROWS.length} rows; they cover ${ours.length}`,
    );
  }
  return ours;
}
