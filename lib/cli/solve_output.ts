// What `solve` prints, while it runs and at the end.
import type { EvaluationBudget } from "../options.ts";
import { oneLine } from "../report/escape.ts";
import { counted, formatNumber, formatSeconds } from "../report/format.ts";
import type { LeaderResult, Progress, Rejections, Result, StopReason } from "../result.ts";
import type { Verification } from "../verify.ts";

const DIGITS = 7;
/** The most values of a point that text shows. */
const MAX_SHOWN = 200;
const SHOWN_OF_MANY = 10;
/** A level with more columns than this shows only those that are not 0. */
const MAX_WITH_ZEROS = 30;
/** A gap under this share of the follower's value is within the search's own error. */
const NEGLIGIBLE_GAP = 1e-6;

/** What the command prints. */
export interface Answer {
  /** A result, or the best pair before an error. */
  pair: Progress | Result;
  check?: Verification;
  /** Whether the follower is only a solver. */
  isOpen?: boolean;
  /** The names of the values of `y`. */
  names?: string[];
}

export const STOPS: Record<StopReason, string> = {
  converged: "converged",
  generations: "stopped at the last generation",
  budget: "stopped at the budget",
  aborted: "stopped early; this is the best pair so far",
};

const RESPONSES = {
  verified: "verified: an independent search found no better y",
  solved: "solved: y comes from one solve of the follower",
  predicted: "predicted: y is only an estimate; no follower solve finished at this x",
};

export function figure(value: number): string {
  return String(Number(value.toPrecision(DIGITS)));
}

/** A whole number stays in full, since it may be an integer variable. */
function variable(value: number): string {
  return Number.isInteger(value) ? `${value}` : figure(value);
}

function point(values: readonly number[]): string {
  if (values.length <= MAX_SHOWN) return `[${values.map(variable).join(", ")}]`;
  const first = values.slice(0, SHOWN_OF_MANY).map(variable).join(", ");
  return `[${first}, ...] (${counted(values.length, "value")}; --format json has them all)`;
}

export function columnsText(names: string[], values: number[]): string {
  const shown = names.flatMap((name, j) =>
    values[j] !== 0 || names.length <= MAX_WITH_ZEROS
      ? `${oneLine(name)} = ${variable(values[j])}`
      : []
  );
  const zeros = names.length - shown.length;
  if (zeros > 0) shown.push(`(${counted(zeros, "column")} at 0)`);
  return shown.join("\n") || "none";
}

export function statusText(seconds: number, used: Required<EvaluationBudget>, best?: Progress) {
  const incumbent = !best
    ? "no pair yet"
    : `best ${figure(best.leader.value)}${best.feasible ? "" : " (infeasible)"}`;
  const counts = `${formatNumber(used.leader)} leader, ${formatNumber(used.follower)} follower`;
  return `${formatSeconds(seconds)}: ${incumbent}; ${counts} evaluations`;
}

function levelText(
  { value, standardError, violation, evaluations, failures }: LeaderResult,
  isOpen = false,
): string {
  const error = standardError === undefined
    ? ""
    : `, standard error ${formatNumber(standardError)}`;
  const missed = violation > 0 ? `, constraints missed by ${formatNumber(violation)}` : "";
  const failed = failures > 0 ? `, ${formatNumber(failures)} failed` : "";
  return `${isOpen ? "no objective" : figure(value)}${error}${missed} (${
    counted(evaluations, "evaluation")
  }${failed})`;
}

function checkText(pair: Progress, { gap, y, evaluations, complete }: Verification): string {
  const { value, violation } = pair.follower;
  const cost = `${counted(evaluations, "more evaluation")}${complete ? "" : ", cut short"}`;
  if (gap === Infinity && violation === 0) {
    return "y meets the follower's constraints only within the run's tolerance; " +
      `an independent search gives y = ${point(y)} (${cost})`;
  }
  if (gap === Infinity) return `y misses the follower's constraints (${cost})`;
  return gap <= NEGLIGIBLE_GAP * Math.abs(value)
    ? `gap ${formatNumber(gap)} in an independent search (${cost})`
    : `gap ${formatNumber(gap)}: the follower does better with y = ${point(y)} (${cost})`;
}

function rejectedText({ count, largestMiss }: Rejections): string {
  return `${counted(count, "response")} missed the follower's constraints, by up to ` +
    `${formatNumber(largestMiss)}; --response-tolerance sets how far one may`;
}

/** Lines of a label and a text. One without a text is left out. */
export function labelled(rows: [label: string, text?: string | false][]): string {
  return rows.flatMap(([label, text]) =>
    text ? text.split("\n").map((line, i) => (i === 0 ? label : "").padEnd(10) + line) : []
  ).join("\n");
}

export function answerText({ pair, check, isOpen, names }: Answer): string {
  const { follower } = pair;
  const isNamed = names?.length === pair.y.length && names.length <= MAX_SHOWN;
  const run = "stop" in pair
    ? `${STOPS[pair.stop]} (${pair.method}, seed ${oneLine(`${pair.seed}`)})`
    : "stopped by an error; this is the best pair so far";
  return labelled([
    ["x", point(pair.x)],
    ["y", isNamed ? columnsText(names, pair.y) : point(pair.y)],
    ["feasible", pair.feasible ? "yes" : "NO"],
    ["leader", levelText(pair.leader)],
    ["follower", levelText(follower, isOpen)],
    ["response", RESPONSES[follower.response]],
    ["rejected", follower.rejected && rejectedText(follower.rejected)],
    ["check", check && checkText(pair, check)],
    [
      "check",
      isOpen && "none: y is the solver's own word, as the follower has no objective to search",
    ],
    ["run", run],
    ["warning", pair.warnings?.join("\n")],
  ]);
}

export function answerJson({ pair, check }: { pair: Progress; check?: Verification }): string {
  return JSON.stringify({ ...pair, check: check ?? null }, null, 2);
}
