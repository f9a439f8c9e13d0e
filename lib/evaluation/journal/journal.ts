// A journal is a cache of evaluations. A resumed run starts from the beginning and is answered from
// it, so no state of a method is stored, and the order, the budget and the method are free.
import type { MaybePromise } from "../caller.ts";
import type { Gate, Recorder } from "../gate.ts";
import type { Outcome } from "../outcome.ts";
import type { Pacer } from "../pacer.ts";
import { FAILED, type Query } from "../request.ts";
import type { Shape } from "../run.ts";
import { MAX_ENTRIES } from "./contents.ts";
import { digest, isSameKey } from "./digest.ts";
import { decodeEntry, encodeEntry, type Key } from "./entry.ts";
import type { JournalFile } from "./file.ts";

/** A call that took less than this started no process that Ctrl-C could have killed. */
const SHORTEST_PROCESS_MS = 0.5;

export class Journal implements Recorder {
  /** How often this run has asked for each point, by its digest. */
  readonly #asked = new Map<number, number>();
  #size: number;
  #isOpen = true;

  constructor(
    readonly file: JournalFile,
    readonly index: Map<number, number>,
    /** The seed that was given, or else that of the journal's first run. */
    readonly seed: number | string,
    readonly run: { shape: Shape; gate: Gate; pacer: Pacer },
    readonly maxEntries = MAX_ENTRIES,
  ) {
    this.#size = index.size;
  }

  recall(
    { level, x, y, weights }: Query,
    call: () => MaybePromise<Outcome>,
  ): MaybePromise<Outcome> {
    const key: Key = { level, x, y, weights, repeat: 0 };
    const point = digest(key);
    key.repeat = this.#asked.get(point) ?? 0;
    this.#asked.set(point, key.repeat + 1);
    const stored = this.#lookUp(key, key.repeat === 0 ? point : digest(key));
    if (stored) return stored;
    if (++this.#size > this.maxEntries) {
      const rule = `it is full, at ${this.maxEntries} evaluations; a budget can end a run sooner`;
      throw journalError(this.file.path, new Error(rule));
    }
    const began = performance.now();
    const outcome = call();
    return outcome instanceof Promise
      ? outcome.then((value) => this.#record(key, value, began))
      : this.#record(key, outcome, began);
  }

  close(): void {
    this.#isOpen = false;
    this.file.close();
  }

  #lookUp(key: Key, hash: number): Outcome | undefined {
    const start = this.index.get(hash);
    if (start === undefined) return undefined;
    this.index.delete(hash);
    try {
      const entry = decodeEntry(JSON.parse(this.file.lineAt(start)), this.run.shape);
      return isSameKey(entry, key) ? entry.outcome : undefined;
    } catch (cause) {
      throw journalError(this.file.path, new Error("it changed during the run", { cause }));
    }
  }

  #record(key: Key, outcome: Outcome, began: number): MaybePromise<Outcome> {
    const { gate, pacer } = this.run;
    // An abort may be what made the call fail, and then the resumed run must try it again.
    if (pacer.signal && gate.callers[key.level].reader.score(outcome) === FAILED) {
      if (pacer.aborted) return outcome;
      if (performance.now() - began > SHORTEST_PROCESS_MS) {
        return pacer.abortFollows().then((aborted) =>
          aborted ? outcome : this.#write(key, outcome)
        );
      }
    }
    return this.#write(key, outcome);
  }

  #write(key: Key, outcome: Outcome): Outcome {
    try {
      // A call that outlives an aborted run finds the file closed.
      if (this.#isOpen) this.file.append(encodeEntry(key, outcome));
      return outcome;
    } catch (error) {
      throw journalError(this.file.path, error);
    }
  }
}

export function journalError(path: string, cause: unknown): Error {
  return new Error(`journal ${path}: ${(cause as Error).message}`, { cause });
}
