// A finished run, and its form as one line of a results file (docs/file-formats.md).
import { broken } from "../input/check.ts";
import type {
  FollowerResult,
  HistoryEntry,
  LevelResult,
  ResponseStatus,
  StopReason,
} from "../result.ts";
import type { RunSpec } from "./spec.ts";

/** What `verify` found at a run's answer. */
export interface GapCheck {
  /**
   * How much better the follower could do. Infinity when `y` misses its constraints, and NaN for a
   * follower that is only a solver.
   */
  gap: number;
  /** The version of `verify` that measured it, or 0 if none could. */
  version: number;
}

/** The check of a follower that has no objective. */
export const UNCHECKED: Readonly<GapCheck> = { gap: NaN, version: 0 };

/** What a run keeps of a user's module, so that it can be judged without the module. */
export interface ModuleStamp {
  /** A digest of the module's text, and of the local files that it imports. */
  digest: string;
  /** The leader's optimal value, where the module gave one. */
  optimum?: number;
}

/** A finished run. */
export interface RunRecord extends RunSpec {
  /** A digest of all that decides the run. Two runs with one key are the same run. */
  key: string;
  /** Present where `problem` is the path of a module. */
  module?: ModuleStamp;
  /** The version of the method that ran. */
  version: number;
  /** The leader's choice. */
  x: number[];
  /** The follower's answer. */
  y: number[];
  /** Whether the solver reported the pair as feasible. */
  feasible: boolean;
  /** Why the run ended. */
  stop: StopReason;
  /** The leader's value and counts. */
  leader: LevelResult;
  /** The follower's value and counts. The check's evaluations are not among them. */
  follower: FollowerResult;
  /** How long the solve took, by the clock. */
  seconds: number;
  /** The independent check of the follower. */
  check: GapCheck;
  /** The result's history, thinned; present where it was asked for. */
  history?: HistoryEntry[];
}

const FORMAT = 1;
/** Every line starts so, which tells a line torn by a kill from another program's file. */
export const LINE_START = '{"format":';

type StoredLevel = [value: number, violation: number, evaluations: number, failures: number];

interface StoredRecord extends Omit<RunRecord, "leader" | "follower" | "check" | "history"> {
  format: number;
  leader: StoredLevel;
  follower: StoredLevel;
  response: ResponseStatus;
  check: [gap: number | null, version: number];
  history?: [leader: number, follower: number, value: number, feasible: boolean][];
}

/** One line of JSON, without its end. */
export function encodeRecord({ leader, follower, check, history, ...rest }: RunRecord): string {
  const pack = (level: LevelResult): StoredLevel => {
    return [level.value, level.violation, level.evaluations, level.failures];
  };
  const stored: StoredRecord = {
    format: FORMAT,
    ...rest,
    leader: pack(leader),
    follower: pack(follower),
    response: follower.response,
    check: [check.gap, check.version],
    history: history?.map((entry) => {
      return [entry.leaderEvaluations, entry.followerEvaluations, entry.value, entry.feasible];
    }),
  };
  return JSON.stringify(stored);
}

/** Throws a `SyntaxError` for a line that is not JSON, and another error for a wrong field. */
export function decodeRecord(line: string): RunRecord {
  const stored: StoredRecord = JSON.parse(line);
  checkStored(stored);
  const { format: _, leader, follower, response, check, history, ...rest } = stored;
  const unpack = ([value, violation, evaluations, failures]: StoredLevel) => {
    return { value, violation, evaluations, failures };
  };
  return {
    ...rest,
    leader: unpack(leader),
    follower: { ...unpack(follower), response },
    check: {
      gap: check[0] ?? (check[1] === UNCHECKED.version ? NaN : Infinity),
      version: check[1],
    },
    ...history && {
      history: history.map(([leaderEvaluations, followerEvaluations, value, feasible]) => {
        return { leaderEvaluations, followerEvaluations, value, feasible };
      }),
    },
  };
}

function checkStored(stored: StoredRecord): void {
  if (stored.format !== FORMAT) {
    throw new RangeError(
      broken("format", `be ${FORMAT} for this version to read it`, stored.format),
    );
  }
  const demand = (field: keyof StoredRecord, rule: string, holds: boolean) => {
    if (!holds) throw new TypeError(broken(field, `be ${rule}`, stored[field]));
  };
  const isNumbers = (list: unknown) => Array.isArray(list) && list.every(Number.isFinite);
  for (const field of ["key", "problem", "stop", "response"] as const) {
    demand(field, "a string", typeof stored[field] === "string");
  }
  for (const field of ["x", "y"] as const) demand(field, "numbers", isNumbers(stored[field]));
  for (const field of ["leader", "follower"] as const) {
    demand(field, "four numbers", isNumbers(stored[field]) && stored[field].length === 4);
  }
  demand("options", "an object", stored.options instanceof Object);
  demand("feasible", "true or false", typeof stored.feasible === "boolean");
  demand("seconds", "a number", Number.isFinite(stored.seconds));
  const { check, module } = stored;
  const isStamp = typeof module?.digest === "string" && Number.isFinite(module.optimum ?? 0);
  demand("module", "a digest and any optimum", module === undefined || isStamp);
  demand("check", "a gap and a version", isNumbers([check?.[0] ?? 0, check?.[1]]));
}
