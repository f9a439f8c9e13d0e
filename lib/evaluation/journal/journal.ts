// A journal is a cache of evaluations. A resumed run starts from the beginning and is answered from
// it, so no state of a method is stored, and the order, the budget and the method are free.
import type { Shape } from "../../input/shape.ts";
import type { MaybePromise } from "../caller.ts";
import type { Gate, Recorder } from "../gate.ts";
import type { Outcome } from "../outcome.ts";
import { doubtOf, type Pacer, SHORTEST_PROCESS_MS } from "../pacer.ts";
import { FAILED, type Query } from "../request.ts";
import { MAX_ENTRIES } from "./contents.ts";
import { digest, isSameKey } from "./digest.ts";
import { decodeEntry, encodeEntry, type Key } from "./entry.ts";
import type { JournalFile } from "./file.ts";
import type { Header } from "./header.ts";

/** A call this slow is worth a wait for a stop, and a flush of its own. */
const SLOW_CALL_MS = 1000;

export class Journal implements Recorder {
  /** How often this run has asked for each point, by its digest. */
  readonly #asked = new Map<number, number>();
  /** The writes of failures that a stop may yet explain. */
  readonly #held = new Set<Promise<unknown>>();
  #fault?: unknown;
  #size: number;
  #isOpen = true;

  constructor(
    readonly file: JournalFile,
    readonly index: Map<number, number>,
    /** What was given, or else what the journal's runs had. */
    readonly course: Pick<Header, "seed" | "batch">,
    readonly run: { shape: Shape; gate: Gate; pacer: Pacer },
    readonly maxEntries = MAX_ENTRIES,
  ) {
    this.#size = index.size;
  }

  /** Counts a request for the point of `query`, and gives its key. */
  nextKey({ level, player, x, y, weights, limits }: Query): Key {
    const key: Key = { level, player, x, y, weights, limits, repeat: 0 };
    const point = digest(key);
    key.repeat = this.#asked.get(point) ?? 0;
    this.#asked.set(point, key.repeat + 1);
    return key;
  }

  recall(query: Query, call: () => MaybePromise<Outcome>): MaybePromise<Outcome> {
    if (this.#fault) throw this.#fault;
    const key = this.nextKey(query);
    const stored = this.#lookUp(key);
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

  async close(): Promise<void> {
    if (this.#held.size > 0) await Promise.all(this.#held);
    this.#isOpen = false;
    this.file.close();
    if (this.#fault) throw this.#fault;
  }

  #lookUp(key: Key): Outcome | undefined {
    if (this.index.size === 0) return undefined;
    const hash = digest(key);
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

  /** A stop may be what gave a call its outcome, and then the resumed run must make it again. */
  #record(key: Key, outcome: Outcome, began: number): MaybePromise<Outcome> {
    const { gate, pacer } = this.run;
    const ms = performance.now() - began;
    const write = () => this.#write(key, outcome, ms >= SLOW_CALL_MS);
    if (!pacer.signal) return write();
    const hasFailed = gate.callerOf(key).reader.score(outcome) === FAILED;
    if (!hasFailed && ms < SHORTEST_PROCESS_MS) return write();
    const recorded = pacer.abortFollows(doubtOf(hasFailed, ms))
      .then((aborted) => aborted ? outcome : write());
    if (!hasFailed || ms >= SLOW_CALL_MS) return recorded;
    // Quick failures may be many, so the run goes on while their lines wait.
    const held: Promise<unknown> = recorded.catch((error) => this.#fault = error).then(() =>
      this.#held.delete(held)
    );
    this.#held.add(held);
    return outcome;
  }

  #write(key: Key, outcome: Outcome, isCostly: boolean): Outcome {
    try {
      // A call that outlives an aborted run finds the file closed.
      if (this.#isOpen) this.file.append(encodeEntry(key, outcome), isCostly);
      return outcome;
    } catch (error) {
      throw journalError(this.file.path, error);
    }
  }
}

export function journalError(path: string, cause: unknown): Error {
  return new Error(`journal ${path}: ${(cause as Error).message}`, { cause });
}
