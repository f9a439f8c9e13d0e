// The line that says whose journal this is.
import { broken, checkWholeNumber, show } from "../../input/check.ts";
import { MAX_CONCURRENCY } from "../../input/check_options.ts";
import type { AnyLevel } from "../../input/check_level.ts";
import { fieldsIn } from "../../input/check_problem.ts";
import type { Shape } from "../../input/shape.ts";
import { METHOD_VERSIONS, VERIFY_VERSION } from "../../method_versions.ts";
import type { Start } from "../../options.ts";
import type { AnyProblem } from "../../problem.ts";

const MARK = "bilevel-de";
const FORMAT = 3;
const VERSIONS: Record<string, number> = { ...METHOD_VERSIONS, verify: VERIFY_VERSION };
const FUNCTIONS = ["objective", "constraints", "equalities", "evaluate", "respond"] as const;
const LEVELS = ["leader", "follower"] as const;
/** The fields that only a front or a game has. */
const KINDS = ["leader.senses", "followers' sizes"];

/** How every header starts, by which a torn one is told from another program's file. */
export const HEADER_START = `{"journal":"${MARK}",`;

export interface Header {
  journal: typeof MARK;
  format: number;
  /** All that can be seen of a problem without calling it, by the name of the user's field. */
  problem: Record<string, unknown>;
  /** A hash of the text of the problem's functions. */
  source: string;
  method: string;
  /** The method's version. Format 1 has none, and means version 1. */
  version?: number;
  seed: number | string;
  /** Absent for 1. */
  batch?: number;
  /** A list, if there were several. */
  start?: Start | Start[];
  /** The leader's and the follower's evaluations that this run spent on the spot check. */
  checked?: [number, number];
}

export function headerOf(
  problem: AnyProblem,
  shape: Shape,
  run: Pick<Header, "source" | "method" | "seed" | "start">,
): Header {
  const fields: Header["problem"] = { name: problem.name ?? "" };
  for (const level of LEVELS) {
    const { low, high, integers } = shape[level];
    fields[`${level}.bounds`] = low.map((value, j) => [value, high[j]].map(spelt));
    fields[`${level}.integers`] = integers;
    fields[`${level}.sense`] = fieldsIn(problem)[level]?.sense ?? "min";
  }
  fields["follower.respond"] = shape.responds;
  if (shape.front) fields["leader.senses"] = shape.front.senses ?? "min";
  if (shape.game) {
    const { players, equilibrium } = shape.game;
    fields["followers' sizes"] = players.map(({ box }) => box.low.length);
    fields["followers' senses"] = players.map(({ maximises }) => maximises ? "max" : "min");
    fields.shared = equilibrium !== undefined;
  }
  fields.attitude = problem.attitude ?? "optimistic";
  return { journal: MARK, format: FORMAT, problem: fields, ...run, version: VERSIONS[run.method] };
}

/** JSON has no infinity. */
function spelt(end: number): number | string {
  return Number.isFinite(end) ? end : String(end);
}

/** The hash of the functions' text and `more`, whatever their indentation and line ends. */
export async function sourceHash(problem: AnyProblem, shape: Shape, more = ""): Promise<string> {
  const { leader, follower, followers, shared } = fieldsIn(problem);
  const functions = [leader, ...shape.game ? followers : [follower]].flatMap((fields: AnyLevel) => {
    // Left out when absent, so that a problem without them keeps the hash that format 1 gave it.
    const later = [fields.breakTie, fields.domain].filter((field) => typeof field === "function");
    return [...FUNCTIONS.map((name) => fields[name]), ...later].map(String);
  });
  if (shape.front) functions.push(String(leader.objectives));
  if (shape.game) functions.push(String(shared));
  if (shape.names) functions.push(JSON.stringify(shape.names));
  const text = JSON.stringify([...functions, more].map((part) => part.replace(/\s+/g, " ")));
  const hash = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return new DataView(hash).getBigUint64(0).toString(16).padStart(16, "0");
}

/** Whether the header is that of a run of `method`, in the version that this library has. */
export function isCurrent(header: Header, method: string): boolean {
  return header.method === method && (header.version ?? 1) === VERSIONS[method];
}

export function isHeader(value: unknown): value is Header {
  return (value as Header | null)?.journal === MARK;
}

/** Refuses a stored header that is damaged, of another format, or another problem's. */
export function checkHeader(stored: Header, own: Header): void {
  if (![1, 2, FORMAT].includes(stored.format)) {
    throw new Error(
      broken("format", `be 1, 2 or ${FORMAT}, which this version reads`, stored.format),
    );
  }
  if (typeof stored.seed !== "string" && !Number.isFinite(stored.seed)) {
    throw new Error(broken("seed", "be a number or a string", stored.seed));
  }
  checkWholeNumber("batch", stored.batch ?? 1, 1, MAX_CONCURRENCY);
  const { checked = [0, 0] } = stored;
  const isCount = (count: number) => Number.isSafeInteger(count) && count >= 0;
  if (!Array.isArray(checked) || checked.length !== 2 || !checked.every(isCount)) {
    throw new Error(broken("checked", "be two counts", checked));
  }
  for (const field of new Set([...Object.keys(own.problem), ...KINDS])) {
    const difference = firstDifference(field, stored.problem?.[field], own.problem[field]);
    if (difference) throw new Error(`it is another problem's: ${difference}`);
  }
}

function firstDifference(field: string, stored: unknown, own: unknown): string | undefined {
  // A name that comes from a path has its accents composed on one system, and not on another.
  const textOf = (value: unknown) => JSON.stringify(value)?.normalize();
  const differ = (a: unknown, b: unknown) => textOf(a) !== textOf(b);
  if (!differ(stored, own)) return undefined;
  if (field.endsWith("bounds") && Array.isArray(stored) && Array.isArray(own)) {
    if (stored.length !== own.length) {
      return firstDifference(`${field}.length`, stored.length, own.length);
    }
    const j = own.findIndex((pair, j) => differ(stored[j], pair));
    return firstDifference(`${field}[${j}]`, stored[j], own[j]);
  }
  return `${field} was ${show(stored)} and is now ${show(own)}`;
}

/** The batch of the latest run of `method`, which a rerun takes unless it names one. */
export function batchOf(headers: readonly Header[], method: string): number {
  return headers.findLast((header) => isCurrent(header, method))?.batch ?? 1;
}
