// The coordinator's end of one BullMQ queue: each order sent gets exactly one reply.
import { ThreadLost } from "../experiment/thread.ts";
import { Queue, QueueEvents, type Redis } from "./deps.ts";
import {
  decode,
  type Envelope,
  lockKey,
  MAX_ATTEMPTS,
  PREFIX,
  queueName,
  RESULT_SECONDS,
  THREAD_LOST,
  VERSION,
} from "./protocol.ts";

/** The most jobs of a channel that are in Redis at once. The others wait here. */
const WINDOW = 1024;
/** Fewer are, if their orders and their replies would take more than this. */
const WINDOW_BYTES = 64e6;
/** A job is overdue when it has run this many times as long as the slowest before it. */
const OVERDUE_FACTOR = 10;

const JOB_OPTIONS = {
  // A result is removed when it is collected. These limits are for those of a killed coordinator.
  removeOnComplete: { age: RESULT_SECONDS, count: 4 * WINDOW },
  // A kept failure would be handed to the next coordinator, after its cause had been mended.
  removeOnFail: true,
  attempts: MAX_ATTEMPTS,
};

/** What BullMQ says of a job that outlived too many workers. */
const STALLED = "job stalled more than allowable limit";

interface Ticket {
  order: string;
  digest: string;
  /** Its job's id, and that of a second copy if the first is overdue. */
  ids: string[];
  sentAt: number;
  /** When a worker was first seen to have it. */
  takenAt?: number;
  resolve(reply: unknown): void;
  reject(error: unknown): void;
}

export class Channel {
  readonly #redis: Redis;
  readonly #queue: Queue<Envelope, string | null>;
  readonly #events: QueueEvents;
  readonly #waiting = new Set<Ticket>();
  /** By job id. Only the first reply finds its ticket here, so none counts twice. */
  readonly #sent = new Map<string, Ticket>();
  /** The longest order and reply so far, and the longest wait for a reply. */
  readonly #most = { order: 0, reply: 0, ms: 0 };

  /** It hears events from `since`, a time on Redis's clock. */
  constructor(redis: Redis, subject: string, since: number) {
    this.#redis = redis;
    const options = { connection: redis, prefix: PREFIX };
    const streams = { events: { maxLen: 4 * WINDOW } };
    this.#queue = new Queue(queueName(subject), { ...options, streams });
    // By default BullMQ hears events from its first read, and a quick reply comes before that.
    this.#events = new QueueEvents(queueName(subject), { ...options, lastEventId: `${since - 1}` });
    // These repeat the connection's errors, and the coordinator watches that itself.
    this.#queue.on("error", () => {});
    this.#events.on("error", () => {});
    this.#events.on("completed", ({ jobId, returnvalue }) => {
      if (returnvalue) this.#collect(jobId, returnvalue);
      else this.#guard(jobId, this.#inspect(jobId));
    });
    this.#events.on("duplicated", ({ jobId }) => this.#guard(jobId, this.#inspect(jobId)));
    this.#events.on("failed", ({ jobId, failedReason }) => {
      this.#take(jobId)?.reject(failureOf(failedReason));
    });
  }

  get busy(): boolean {
    return this.#sent.size > 0;
  }

  /** Resolves with a worker's reply to an encoded order. */
  send(order: string, digest: string): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#most.order = Math.max(this.#most.order, order.length);
      this.#waiting.add({ order, digest, ids: [], sentAt: 0, resolve, reject });
      this.#fill();
    });
  }

  #fill(): void {
    const room = Math.min(WINDOW, WINDOW_BYTES / (this.#most.order + this.#most.reply));
    for (const ticket of this.#waiting) {
      if (this.#sent.size >= room) return;
      this.#waiting.delete(ticket);
      ticket.sentAt = performance.now();
      this.#post(ticket);
    }
  }

  #post(ticket: Ticket): void {
    // The id follows from the order, so a restarted coordinator finds the jobs that it left.
    let copy = 0;
    while (this.#sent.has(`${ticket.digest}-${copy}`)) copy++;
    const id = `${ticket.digest}-${copy}`;
    ticket.ids.push(id);
    this.#sent.set(id, ticket);
    this.#guard(id, this.#add(id));
  }

  /**
   * Sends a second copy of each job that seems to hang, and counts them. The first reply counts,
   * so a job that is only slow loses nothing.
   */
  copyOverdue(leastMs: number): number {
    // The very first job may be the one that hangs.
    const usualMs = this.#most.ms || leastMs;
    const due = performance.now() - Math.max(leastMs, OVERDUE_FACTOR * usualMs);
    const overdue = [...this.#sent.values()]
      .filter(({ ids, takenAt = Infinity }) => ids.length === 1 && takenAt < due);
    for (const ticket of overdue) this.#post(ticket);
    return overdue.length;
  }

  async #add(jobId: string): Promise<void> {
    const order = this.#sent.get(jobId)?.order;
    if (order) {
      await this.#queue.add("order", { version: VERSION, order }, { ...JOB_OPTIONS, jobId });
    }
  }

  /** Collects a job that ended unheard, and sends one again that Redis no longer has. */
  async #inspect(id: string): Promise<void> {
    const ticket = this.#sent.get(id);
    if (!ticket) return;
    const job = await this.#queue.getJob(id);
    if (!job) await this.#add(id);
    else if (job.finishedOn) this.#collect(id, job.returnvalue ?? job.data.reply!);
    else if (job.processedOn) ticket.takenAt ??= performance.now();
  }

  /** Events are lost when Redis restarts or trims them, so each job is also looked at in turn. */
  async sweep(): Promise<void> {
    await Promise.all([...this.#sent.keys()].map((id) => this.#guard(id, this.#inspect(id))));
  }

  #collect(id: string, reply: string): void {
    if (!this.#sent.has(id)) return;
    this.#queue.remove(id).catch(() => {});
    this.#most.reply = Math.max(this.#most.reply, reply.length);
    const ticket = this.#take(id)!;
    if (id === ticket.ids[0]) {
      this.#most.ms = Math.max(this.#most.ms, performance.now() - ticket.sentAt);
    }
    try {
      ticket.resolve(decode(reply));
    } catch (error) {
      ticket.reject(error);
    }
  }

  #take(id: string): Ticket | undefined {
    const ticket = this.#sent.get(id);
    for (const copy of ticket?.ids ?? []) {
      this.#sent.delete(copy);
      if (copy !== id) this.#withdraw(copy).catch(() => {});
    }
    this.#fill();
    return ticket;
  }

  /** BullMQ removes no job that is locked. Its worker sees that the lock is gone, and drops it. */
  async #withdraw(id: string): Promise<void> {
    if (await this.#queue.remove(id)) return;
    await this.#redis.del(lockKey(this.#queue.name, id));
    await this.#queue.remove(id);
  }

  /** A command that Redis refuses, for want of memory or of a right, fails its job. */
  async #guard(id: string, work: Promise<void>): Promise<void> {
    await work.catch(({ message }) => this.#take(id)?.reject(new Error(`Redis: ${message}`)));
  }

  /** Rejects every order that has no reply yet, and withdraws their jobs. */
  async close(reason: unknown): Promise<void> {
    const ids = [...this.#sent.keys()];
    for (const ticket of [...this.#sent.values(), ...this.#waiting]) ticket.reject(reason);
    this.#sent.clear();
    this.#waiting.clear();
    await Promise.all([this.#events.close(), ...ids.map((id) => this.#withdraw(id))]);
    // The events hold copies of the replies.
    await this.#redis.del(this.#queue.keys.events);
    await this.#queue.close();
  }
}

function failureOf(reason: string): Error {
  const lost = (how: string) =>
    new ThreadLost(`the job was given up after ${MAX_ATTEMPTS} attempts: ${how}`);
  if (reason === STALLED) return lost("each worker that took it died or lost Redis");
  return reason.startsWith(THREAD_LOST)
    ? lost(reason.slice(THREAD_LOST.length))
    : new Error(reason);
}
