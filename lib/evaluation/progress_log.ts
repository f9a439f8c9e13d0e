// A run's best pair so far, in the form that users see.
import { namedPair } from "../input/names.ts";
import type { LevelName, Shape } from "../input/shape.ts";
import type { HistoryEntry, Progress } from "../result.ts";
import type { Gate } from "./gate.ts";
import type { Task } from "./request.ts";
import type { Answer } from "./run.ts";

/** While the best pair stays the same, progress is told this often, for the sake of the counts. */
export const HEARTBEAT_MS = 250;

export function historyEntryOf({ leader, follower, feasible }: Progress): HistoryEntry {
  return {
    leaderEvaluations: leader.evaluations,
    followerEvaluations: follower.evaluations,
    value: leader.value,
    feasible,
  };
}

/** An answer's variables as users see them. Adding 0 turns -0, which JSON cannot hold, into 0. */
export function pairOf(
  answer: Pick<Answer, "x" | "y" | "followers">,
  { names }: Shape,
): Pick<Progress, "x" | "y" | "named" | "followers"> {
  const pair = { x: answer.x.map((value) => value + 0), y: answer.y.map((value) => value + 0) };
  return {
    ...pair,
    ...names && { named: namedPair(pair, names) },
    ...answer.followers && { followers: answer.followers.map((outcome) => ({ ...outcome })) },
  };
}

export class ProgressLog {
  readonly history: HistoryEntry[] = [];
  answer?: Answer;
  #lastTold = 0;
  #holds = 0;
  #isRecordDue = false;

  constructor(
    readonly gate: Gate,
    readonly warnings: ReadonlySet<string>,
    readonly onProgress?: (progress: Progress) => void,
  ) {}

  report(answer: Answer): void {
    const before = this.answer;
    this.answer = answer;
    if (before?.leader.value === answer.leader.value && before.feasible === answer.feasible) return;
    if (this.#holds === 0) this.record();
    else this.#isRecordDue = true;
    this.#tell();
  }

  /** Runs `task` as one step of the history, which so does not depend on how it is split up. */
  *asOneStep<T>(task: Task<T>): Task<T> {
    this.#holds++;
    try {
      return yield* task;
    } finally {
      if (--this.#holds === 0 && this.#isRecordDue) this.record();
    }
  }

  heartbeat(): void {
    if (performance.now() - this.#lastTold > HEARTBEAT_MS) this.#tell();
  }

  /** Adds the present values to the history. Of two at the same counts, the later stays. */
  record(): void {
    const entry = historyEntryOf(this.progress()!);
    const last = this.history.at(-1);
    this.#isRecordDue = false;
    if (
      last?.leaderEvaluations === entry.leaderEvaluations &&
      last.followerEvaluations === entry.followerEvaluations
    ) this.history.pop();
    this.history.push(entry);
  }

  progress(): Progress | undefined {
    const { answer, gate } = this;
    if (!answer) return undefined;
    const side = (level: LevelName) => ({
      value: gate.callers[level].reader.sign * answer[level].value + 0,
      violation: answer[level].violation,
      evaluations: gate.budget.used[level],
      failures: gate.failures[level],
    });
    const { standardError } = answer;
    const warnings = [...this.warnings, ...answer.warnings ?? []];
    return {
      ...pairOf(answer, gate.shape),
      feasible: answer.feasible,
      leader: { ...side("leader"), ...standardError !== undefined && { standardError } },
      follower: {
        ...side("follower"),
        response: answer.response,
        ...gate.rejected && { rejected: { ...gate.rejected } },
      },
      ...warnings.length > 0 && { warnings },
    };
  }

  #tell(): void {
    if (!this.onProgress || !this.answer) return;
    this.#lastTold = performance.now();
    this.onProgress(this.progress()!);
  }
}
