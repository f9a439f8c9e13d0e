// The line of one evaluation.
import {
  broken,
  checkChoice,
  checkKeys,
  checkObject,
  checkWholeNumber,
} from "../../input/check.ts";
import type { LevelName, Shape } from "../../input/shape.ts";
import type { Point, TieLimit } from "../../problem.ts";
import type { Outcome } from "../outcome.ts";
import { checkLimits } from "../tie_limits.ts";

export const OUTCOME_FIELDS = [
  "response",
  "objective",
  "objectives",
  "constraints",
  "equalities",
  "shared",
] as const;
const FIELDS = ["level", "player", "x", "y", "weights", "limits", "repeat", ...OUTCOME_FIELDS];
const NOT_FINITE: readonly unknown[] = ["NaN", "Infinity", "-Infinity"];

export const ENTRY_START = '{"level":';

/** Which evaluation is meant. */
export interface Key {
  level: LevelName;
  /** Which of several followers. */
  player?: number;
  x: Point;
  /** Absent for a call of `respond`. */
  y?: Point;
  /** Present for a call of `breakTie`. */
  weights?: Point;
  limits?: readonly TieLimit[];
  /** How often the run had asked for this point before. A noisy function answers anew each time. */
  repeat: number;
}

export interface Entry extends Key {
  outcome: Outcome;
}

/** `JSON.stringify` would lose NaN, the infinities and the sign of zero. */
function encodeNumber(value: number): string {
  return Object.is(value, -0) ? "-0" : Number.isFinite(value) ? String(value) : `"${value}"`;
}

export function encodeEntry(
  { level, player, x, y, weights, limits, repeat }: Key,
  outcome: Outcome,
): string {
  const { objective, objectives, constraints, equalities, shared, response } = outcome;
  const list = (values: readonly number[]) => `[${values.map(encodeNumber).join(",")}]`;
  return `${ENTRY_START}"${level}"` +
    (player === undefined ? "" : `,"player":${player}`) + `,"x":${list(x)}` +
    (weights ? `,"weights":${list(weights)}` : "") +
    (limits ? `,"limits":${JSON.stringify(limits)}` : "") +
    (y ? `,"y":${list(y)}` : `,"response":${response ? list(response) : null}`) +
    (repeat > 0 ? `,"repeat":${repeat}` : "") +
    `,"objective":${encodeNumber(objective)}` +
    (objectives ? `,"objectives":${list(objectives)}` : "") +
    (shared ? `,"shared":${list(shared)}` : "") +
    (constraints.length > 0 ? `,"constraints":${list(constraints)}` : "") +
    (equalities.length > 0 ? `,"equalities":${list(equalities)}` : "") + "}";
}

/** Checks and converts a parsed line. */
export function decodeEntry(value: unknown, shape: Shape): Entry {
  checkObject("an evaluation", value);
  checkKeys("an evaluation", value as object, FIELDS);
  const fields = value as Record<string, unknown>;
  const { response, repeat = 0, constraints = [], equalities = [] } = fields;
  const outcome: Outcome = {
    objective: decodeNumber("objective", fields.objective),
    constraints: decodeList("constraints", constraints),
    equalities: decodeList("equalities", equalities),
  };
  for (const list of ["objectives", "shared"] as const) {
    if (fields[list] !== undefined) outcome[list] = decodeList(list, fields[list]);
  }
  const players = fields.level === "follower" ? shape.game?.players.length : undefined;
  if (!players && fields.player !== undefined) {
    throw new Error(broken("player", "be absent but for one of several followers", fields.player));
  }
  const size = shape.follower.isOpen ? undefined : shape.follower.low.length;
  if (response !== undefined) {
    // A solver that failed need not know the length of y.
    const length = Array.isArray(response) && response.length === 1 && response[0] === "NaN"
      ? 1
      : size;
    outcome.response = response === null ? null : decodeList("response", response, length);
  }
  return {
    level: checkChoice("level", fields.level, ["leader", "follower"]),
    ...players && { player: checkWholeNumber("player", fields.player, 0, players - 1) },
    x: decodeList("x", fields.x, shape.leader.low.length),
    y: response === undefined ? decodeList("y", fields.y, size) : undefined,
    ...fields.weights !== undefined && { weights: decodeList("weights", fields.weights, size) },
    ...fields.limits !== undefined && { limits: checkLimits(fields.limits, size) },
    repeat: checkWholeNumber("repeat", repeat, 0, Number.MAX_SAFE_INTEGER),
    outcome,
  };
}

function decodeNumber(field: string, value: unknown): number {
  if (typeof value === "number" || NOT_FINITE.includes(value)) return Number(value);
  throw new Error(broken(field, 'be a number, "NaN", "Infinity" or "-Infinity"', value));
}

function decodeList(field: string, value: unknown, length?: number): number[] {
  if (!Array.isArray(value) || value.length !== (length ?? value.length)) {
    throw new Error(broken(field, `be a list${length ? ` of length ${length}` : ""}`, value));
  }
  return value.map((item) => decodeNumber(field, item));
}
