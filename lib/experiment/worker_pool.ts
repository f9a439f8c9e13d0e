// Both ends of a pool of threads: one job in, one reply out.
import { checkWholeNumber } from "../input/check.ts";
import { enterThread, logToStandardError, startThread, type Thread, ThreadLost } from "./thread.ts";

export const MAX_WORKERS = 256;

type Reply<Result> = { result: Result } | { error: string };

export interface JobLimits {
  /** Takes the job back, and rejects it with the reason. */
  signal?: AbortSignal;
  /** The seconds that the job may have a thread for. */
  timeout?: number;
}

interface Ticket<Job, Result> {
  job: Job;
  timeout?: number;
  timer?: ReturnType<typeof setTimeout>;
  thread?: Thread<Job>;
  resolve(result: Result): void;
  reject(error: unknown): void;
}

/** Runs jobs on threads, in the order given. A thread starts when there is work for it. */
export class WorkerPool<Job, Result> {
  readonly size: number;
  readonly #url: string;
  /** Each thread, with the job that it has. */
  readonly #threads = new Map<Thread<Job>, Ticket<Job, Result> | undefined>();
  /** A set keeps its order and, unlike a long array, gives up its first member cheaply. */
  readonly #waiting = new Set<Ticket<Job, Result>>();

  /** The module at `url` calls {@linkcode answerPool}. */
  constructor(url: string, size: number = Math.min(navigator.hardwareConcurrency, MAX_WORKERS)) {
    this.#url = url;
    this.size = checkWholeNumber("workers", size, 1, MAX_WORKERS);
  }

  /** It rejects with `ThreadLost` if the job's thread dies or runs out of time. */
  async run(job: Job, { signal, timeout }: JobLimits = {}): Promise<Result> {
    signal?.throwIfAborted();
    const { promise, resolve, reject } = Promise.withResolvers<Result>();
    const ticket: Ticket<Job, Result> = { job, timeout, resolve, reject };
    const takeBack = () => {
      this.#waiting.delete(ticket);
      if (ticket.thread) this.#drop(ticket.thread, signal!.reason);
      else reject(signal!.reason);
    };
    signal?.addEventListener("abort", takeBack);
    this.#waiting.add(ticket);
    this.#dispatch();
    return await promise.finally(() => {
      clearTimeout(ticket.timer);
      signal?.removeEventListener("abort", takeBack);
    });
  }

  /** Abandons unfinished jobs: their promises never settle. */
  close(): void {
    this.#waiting.clear();
    for (const [thread, ticket] of this.#threads) {
      clearTimeout(ticket?.timer);
      thread.terminate();
    }
    this.#threads.clear();
  }

  #dispatch(): void {
    const [ticket] = this.#waiting;
    if (!ticket) return;
    const thread = this.#threads.keys().find((thread) => !this.#threads.get(thread)) ??
      (this.#threads.size < this.size ? this.#spawn() : undefined);
    if (!thread) return;
    this.#waiting.delete(ticket);
    this.#threads.set(ticket.thread = thread, ticket);
    const { timeout } = ticket;
    if (timeout !== undefined) {
      const late = () => this.#drop(thread, new ThreadLost(`it took over ${timeout} s`));
      ticket.timer = setTimeout(late, 1000 * timeout);
    }
    thread.post(ticket.job);
  }

  #spawn(): Thread<Job> {
    const hear = (reply: Reply<Result>) => {
      const ticket = this.#threads.get(thread)!;
      ticket.thread = undefined;
      this.#threads.set(thread, undefined);
      this.#dispatch();
      if ("result" in reply) ticket.resolve(reply.result);
      else ticket.reject(new Error(reply.error));
    };
    const thread: Thread<Job> = startThread(this.#url, hear, (error) => this.#drop(thread, error));
    return thread;
  }

  /** Ends a thread and its job. The next job gets a new one. */
  #drop(thread: Thread<Job>, reason: unknown): void {
    this.#threads.get(thread)?.reject(reason);
    this.#threads.delete(thread);
    thread.terminate();
    this.#dispatch();
  }
}

/** Makes this thread answer its pool's jobs with `work`. */
export function answerPool<Job, Result>(work: (job: Job) => Promise<Result>): void {
  logToStandardError();
  const reply = enterThread<Job, Reply<Result>>(async (job) => {
    try {
      reply({ result: await work(job) });
    } catch (error) {
      reply({ error: error instanceof Error ? error.message : String(error) });
    }
  });
}
