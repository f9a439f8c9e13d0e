import { checkWholeNumber } from "../check.ts";
import type { Executor, Job } from "./job.ts";
import type { RunRecord } from "./record.ts";
import type { Reply } from "./worker.ts";

export const MAX_WORKERS = 256;

interface Ticket {
  job: Job;
  resolve(record: RunRecord): void;
  reject(error: Error): void;
}

/** Runs jobs on Web Workers, in the order given. A worker starts when there is work for it. */
export class WorkerPool implements Executor {
  readonly #size: number;
  readonly #workers: Worker[] = [];
  readonly #idle: Worker[] = [];
  /** A set keeps its order and, unlike a long array, gives up its first member cheaply. */
  readonly #waiting = new Set<Ticket>();

  constructor(size: number = Math.min(navigator.hardwareConcurrency, MAX_WORKERS)) {
    this.#size = checkWholeNumber("workers", size, 1, MAX_WORKERS);
  }

  run(job: Job): Promise<RunRecord> {
    return new Promise((resolve, reject) => {
      this.#waiting.add({ job, resolve, reject });
      const worker = this.#idle.pop() ?? this.#spawn();
      if (worker) this.#feed(worker);
    });
  }

  close(): void {
    this.#waiting.clear();
    this.#idle.length = 0;
    for (const worker of this.#workers.splice(0)) worker.terminate();
  }

  #spawn(): Worker | undefined {
    if (this.#workers.length === this.#size) return undefined;
    this.#workers.push(new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }));
    return this.#workers.at(-1);
  }

  #feed(worker: Worker): void {
    const [ticket] = this.#waiting;
    if (!ticket) return void this.#idle.push(worker);
    this.#waiting.delete(ticket);
    worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
      this.#feed(worker);
      if ("record" in reply) ticket.resolve(reply.record);
      else ticket.reject(new Error(reply.error));
    };
    worker.onerror = (event) => {
      // Unless it is handled, a worker's error ends the whole process.
      event.preventDefault();
      ticket.reject(new Error(`a worker failed: ${event.message}`));
    };
    worker.postMessage(ticket.job);
  }
}
