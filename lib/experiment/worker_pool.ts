// Both ends of a pool of Web Workers: one job in, one reply out.
import { checkWholeNumber } from "../check.ts";

export const MAX_WORKERS = 256;

type Reply<Result> = { result: Result } | { error: string };

interface Ticket<Job, Result> {
  job: Job;
  resolve(result: Result): void;
  reject(error: Error): void;
}

/** Runs jobs on Web Workers, in the order given. A worker starts when there is work for it. */
export class WorkerPool<Job, Result> {
  readonly size: number;
  readonly #url: string;
  /** Each worker, with the job that it has. */
  readonly #workers = new Map<Worker, Ticket<Job, Result> | undefined>();
  /** A set keeps its order and, unlike a long array, gives up its first member cheaply. */
  readonly #waiting = new Set<Ticket<Job, Result>>();

  /** The module at `url` calls {@linkcode answerPool}. */
  constructor(url: string, size: number = Math.min(navigator.hardwareConcurrency, MAX_WORKERS)) {
    this.#url = url;
    this.size = checkWholeNumber("workers", size, 1, MAX_WORKERS);
  }

  run(job: Job): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.#waiting.add({ job, resolve, reject });
      this.#dispatch();
    });
  }

  /** Abandons unfinished jobs: their promises never settle. */
  close(): void {
    this.#waiting.clear();
    for (const worker of this.#workers.keys()) worker.terminate();
    this.#workers.clear();
  }

  #dispatch(): void {
    const [ticket] = this.#waiting;
    if (!ticket) return;
    const worker = this.#workers.keys().find((worker) => !this.#workers.get(worker)) ??
      (this.#workers.size < this.size ? this.#spawn() : undefined);
    if (!worker) return;
    this.#waiting.delete(ticket);
    this.#workers.set(worker, ticket);
    worker.postMessage(ticket.job);
  }

  #spawn(): Worker {
    const worker = new Worker(this.#url, { type: "module" });
    worker.onmessage = ({ data: reply }: MessageEvent<Reply<Result>>) => {
      const ticket = this.#workers.get(worker);
      if (!ticket) return;
      this.#workers.set(worker, undefined);
      this.#dispatch();
      if ("result" in reply) ticket.resolve(reply.result);
      else ticket.reject(new Error(reply.error));
    };
    worker.onerror = (event) => {
      // Unless it is handled, a worker's error ends the whole process.
      event.preventDefault();
      this.#workers.get(worker)?.reject(new Error(`a worker failed: ${event.message}`));
      this.#workers.delete(worker);
      worker.terminate();
      this.#dispatch();
    };
    return worker;
  }
}

/** Makes this Web Worker answer its pool's jobs with `work`. */
export function answerPool<Job, Result>(work: (job: Job) => Promise<Result>): void {
  // The worker's own type library would replace the main thread's in every importer.
  const scope = globalThis as unknown as {
    onmessage: (event: MessageEvent<Job>) => void;
    postMessage(reply: Reply<Result>): void;
  };
  // In a worker, `exit` ends the thread without a word, and the pool would wait for ever.
  Deno.exit = (code = 0) => {
    throw new Error(`the module called exit(${code})`);
  };
  // What a module logs must not mix with the results on standard output.
  console.log = console.info = console.debug = console.error;
  scope.onmessage = async ({ data: job }) => {
    try {
      scope.postMessage({ result: await work(job) });
    } catch (error) {
      scope.postMessage({ error: error instanceof Error ? error.message : String(error) });
    }
  };
}
