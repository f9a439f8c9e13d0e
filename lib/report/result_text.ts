// A result in words, for the terminal, a notebook and a report alike.
import type { LinearResult } from "../linear/result.ts";
import type { EvaluationBudget } from "../options.ts";
import type { NamedValues } from "../problem.ts";
import type {
  FrontProgress,
  FrontResult,
  LeaderResult,
  Progress,
  Rejections,
  Result,
  StopReason,
} from "../result.ts";
import type { Verification } from "../verify.ts";
import { oneLine } from "./escape.ts";
import { counted, formatNumber, formatSeconds } from "./format.ts";

/** A label and its text. One without a text is left out. */
export type Row = [label: string, text?: string | false];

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

const EQUILIBRIA = {
  ...RESPONSES,
  verified: "verified: an independent search found no follower that could gain",
  solved: "solved: y comes from one search for an equilibrium",
};

export function precise(value: number): string {
  return String(Number(value.toPrecision(DIGITS)));
}

/** A whole number stays in full, since it may be an integer variable. */
export function variable(value: number): string {
  return Number.isInteger(value) ? `${value}` : precise(value);
}

function point(values: readonly number[]): string {
  if (values.length <= MAX_SHOWN) return `[${values.map(variable).join(", ")}]`;
  const first = values.slice(0, SHOWN_OF_MANY).map(variable).join(", ");
  return `[${first}, ...] (${counted(values.length, "value")}; --format json has them all)`;
}

function columnsText(names: string[], values: number[]): string {
  const shown = names.flatMap((name, j) =>
    values[j] !== 0 || names.length <= MAX_WITH_ZEROS
      ? `${oneLine(name)} = ${variable(values[j])}`
      : []
  );
  const zeros = names.length - shown.length;
  if (zeros > 0) shown.push(`(${counted(zeros, "column")} at 0)`);
  return shown.join("\n") || "none";
}

/** A line for each variable. */
function namedText(values: NamedValues): string {
  const text = (value: NamedValues[string]): string =>
    typeof value === "number"
      ? variable(value)
      : !Array.isArray(value)
      ? oneLine(`${value}`)
      : typeof value[0] === "number"
      ? point(value as number[])
      : `[${value.map(text).join(", ")}]`;
  return Object.entries(values).map(([name, value]) => `${oneLine(name)} = ${text(value)}`).join(
    "\n",
  ) || "none";
}

export function statusText(
  seconds: number,
  used: Required<EvaluationBudget>,
  best?: Progress | FrontProgress,
) {
  const incumbent = !best
    ? "no pair yet"
    : "points" in best
    ? `${counted(best.points.length, "point")} on the front`
    : `best ${precise(best.leader.value)}${best.feasible ? "" : " (infeasible)"}`;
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
  return `${isOpen ? "no objective" : precise(value)}${error}${missed} (${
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

export function answerRows({ pair, check, isOpen, names }: Answer): Row[] {
  const { follower } = pair;
  const isNamed = names?.length === pair.y.length && names.length <= MAX_SHOWN;
  const run = "stop" in pair
    ? `${STOPS[pair.stop]} (${pair.method}, seed ${oneLine(`${pair.seed}`)})`
    : "stopped by an error; this is the best pair so far";
  return [
    ["x", pair.named ? namedText(pair.named.x) : point(pair.x)],
    [
      "y",
      pair.named ? namedText(pair.named.y) : isNamed ? columnsText(names, pair.y) : point(pair.y),
    ],
    ["feasible", pair.feasible ? "yes" : "NO"],
    ["leader", levelText(pair.leader)],
    ["follower", levelText(follower, isOpen)],
    [
      "followers",
      pair.followers?.map(({ value, regret }, k) =>
        `${k}: ${precise(value)}, regret ${formatNumber(regret)}`
      ).join("\n"),
    ],
    ["response", (pair.followers ? EQUILIBRIA : RESPONSES)[follower.response]],
    ["rejected", follower.rejected && rejectedText(follower.rejected)],
    ["check", check && checkText(pair, check)],
    [
      "check",
      isOpen && "none: y is the solver's own word, as the follower has no objective to search",
    ],
    ["run", run],
    ["warning", pair.warnings?.join("\n")],
  ];
}

export function frontRows(front: FrontProgress | FrontResult): Row[] {
  const { points, leader, follower, warnings } = front;
  const counts = ({ evaluations, failures }: FrontProgress["leader"]) =>
    counted(evaluations, "evaluation") + (failures > 0 ? `, ${formatNumber(failures)} failed` : "");
  const verified = points.filter(({ response }) => response === "verified").length;
  return [
    ["front", `${counted(points.length, "point")}, of which ${verified} verified`],
    ["leader", counts(leader)],
    ["follower", counts(follower)],
    [
      "run",
      "stop" in front
        ? `${STOPS[front.stop].replace("best pair", "front")} (seed ${oneLine(`${front.seed}`)})`
        : "stopped by an error; this is the front so far",
    ],
    ["warning", warnings?.join("\n")],
  ];
}

export function linearRows(result: LinearResult, hasBudget = true): Row[] {
  const verbs = { min: "minimises", max: "maximises" };
  const { names, bound, gap, stop, senses, warnings = [] } = result;
  const ending = stop === "budget" && !hasBudget
    ? "stopped at its limit of work; --effort buys more"
    : STOPS[stop];
  return [
    ["x", columnsText(names.x, result.x)],
    ["y", columnsText(names.y, result.y)],
    ["sense", `the leader ${verbs[senses.leader]}, the follower ${verbs[senses.follower]}`],
    ["feasible", result.feasible ? "yes" : "NO"],
    [
      "leader",
      `${precise(result.leader.value)} (${result.optimal ? "optimal" : "not proved optimal"})`,
    ],
    ["bound", bound === null ? "none is known" : precise(bound)],
    ["gap", gap !== null && `${formatNumber(100 * gap)}%`],
    ["follower", `${precise(result.follower.value)} (its best at this x)`],
    ["run", `${ending} (${result.method}, ${counted(result.nodes, "node")})`],
    ...warnings.map((warning): [string, string] => ["warning", warning]),
  ];
}
