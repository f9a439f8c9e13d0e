// What `solve` prints, while it runs and at the end.
import type { EvaluationBudget } from "../options.ts";
import { counted, formatNumber, formatSeconds } from "../report/format.ts";
import type { LevelResult, Progress, Result, StopReason } from "../result.ts";
import type { Verification } from "../verify.ts";

const DIGITS = 7;
/** A gap under this share of the follower's value is within the search's own error. */
const NEGLIGIBLE_GAP = 1e-6;

const STOPS: Record<StopReason, string> = {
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

function figure(value: number): string {
  return String(Number(value.toPrecision(DIGITS)));
}

/** Whole numbers stay in full, since they may be integer variables. */
function point(values: readonly number[]): string {
  return `[${values.map((value) => Number.isInteger(value) ? value : figure(value)).join(", ")}]`;
}

export function statusText(seconds: number, used: Required<EvaluationBudget>, best?: Progress) {
  const standing = !best
    ? "no pair yet"
    : `best ${figure(best.leader.value)}${best.feasible ? "" : " (infeasible)"}`;
  const counts = `${formatNumber(used.leader)} leader, ${formatNumber(used.follower)} follower`;
  return `${formatSeconds(seconds)}: ${standing}; ${counts} evaluations`;
}

function levelText({ value, violation, evaluations, failures }: LevelResult): string {
  const missed = violation > 0 ? `, constraints missed by ${formatNumber(violation)}` : "";
  const failed = failures > 0 ? `, ${formatNumber(failures)} failed` : "";
  return `${figure(value)}${missed} (${counted(evaluations, "evaluation")}${failed})`;
}

function checkText(value: number, { gap, y, evaluations, complete }: Verification): string {
  const cost = `${counted(evaluations, "more evaluation")}${complete ? "" : ", cut short"}`;
  if (gap === Infinity) return `y misses the follower's constraints (${cost})`;
  return gap <= NEGLIGIBLE_GAP * Math.abs(value)
    ? `gap ${formatNumber(gap)} in an independent search (${cost})`
    : `gap ${formatNumber(gap)}: the follower does better with y = ${point(y)} (${cost})`;
}

/** A result, or the best pair before an error, with the follower's check if one was made. */
export function answerText(answer: Progress | Result, check?: Verification): string {
  const run = "stop" in answer
    ? `${STOPS[answer.stop]} (${answer.method}, seed ${answer.seed})`
    : "stopped by an error; this is the best pair so far";
  return [
    ["x", point(answer.x)],
    ["y", point(answer.y)],
    ["feasible", answer.feasible ? "yes" : "NO"],
    ["leader", levelText(answer.leader)],
    ["follower", levelText(answer.follower)],
    ["response", RESPONSES[answer.follower.response]],
    ...check ? [["check", checkText(answer.follower.value, check)]] : [],
    ["run", run],
  ].map(([label, text]) => `${label.padEnd(10)}${text}`).join("\n");
}

export function answerJson(answer: Progress | Result, check?: Verification): string {
  return JSON.stringify({ ...answer, check: check ?? null }, null, 2);
}
