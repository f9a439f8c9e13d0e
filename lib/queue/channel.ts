// The coordinator's end of one BullMQ queue: each order sent gets exactly one reply.
import { Queue, QueueEvents, type Redis } from "./deps.ts";
import { decode, type Envelope, PREFIX, queueName, VERSION } from "./protocol.ts";

/** The most jobs of a channel that are in Redis at once. The others wait here. */
const WINDOW = 1024;

const JOB_OPTIONS = {
  // A result is removed when it is collected. These limits are for those of a killed coordinator.
  removeOnComplete: { age: 24 * 3600, count: 4 * WINDOW },
  // A kept failure would be handed to the next coordinator, after its cause had been mended.
  removeOnFail: true,
};

/** What BullMQ says of a job that outlived too many workers. */
const STALLED = "job stalled more than allowable limit";

interface Ticket {
  order: string;
  digest: string;
  resolve(reply: unknown): void;
  reject(error: unknown): void;
}

export class Channel {
  readonly #redis: Redis;
  readonly #queue: Queue<Envelope, string>;
  readonly #events: QueueEvents;
  readonly #waiting = new Set<Ticket>();
  /** By job id. Only the first reply finds its ticket here, so none counts twice. */
  readonly #sent = new Map<string, Ticket>();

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
    this.#events.on("completed", ({ jobId, returnvalue }) => this.#collect(jobId, returnvalue));
    this.#events.on("duplicated", ({ jobId }) => this.#guard(jobId, this.#inspect(jobId)));
    this.#events.on("failed", ({ jobId, failedReason }) => {
      const lost = "the job was given up: each worker that took it died or lost Redis";
      this.#take(jobId)?.reject(new Error(failedReason === STALLED ? lost : failedReason));
    });
  }

  get busy(): boolean {
    return this.#sent.size > 0;
  }

  /** Resolves with a worker's reply to an encoded order. */
  send(order: string, digest: string): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#waiting.add({ order, digest, resolve, reject });
      this.#fill();
    });
  }

  #fill(): void {
    for (const ticket of this.#waiting) {
      if (this.#sent.size >= WINDOW) return;
      this.#waiting.delete(ticket);
      // The id follows from the order, so a restarted coordinator finds the jobs that it left.
      let copy = 0;
      while (this.#sent.has(`${ticket.digest}-${copy}`)) copy++;
      const id = `${ticket.digest}-${copy}`;
      this.#sent.set(id, ticket);
      this.#guard(id, this.#add(id));
    }
  }

  async #add(jobId: string): Promise<void> {
    const order = this.#sent.get(jobId)?.order;
    if (order) {
      await this.#queue.add("order", { version: VERSION, order }, { ...JOB_OPTIONS, jobId });
    }
  }

  /** Collects a job that ended unheard, and sends one again that Redis no longer has. */
  async #inspect(id: string): Promise<void> {
    if (!this.#sent.has(id)) return;
    const job = await this.#queue.getJob(id);
    if (!job) await this.#add(id);
    else if (job.finishedOn) this.#collect(id, job.returnvalue);
  }

  /** Events are lost when Redis restarts or trims them, so each job is also looked at in turn. */
  async sweep(): Promise<void> {
    await Promise.all([...this.#sent.keys()].map((id) => this.#guard(id, this.#inspect(id))));
  }

  #collect(id: string, reply: string): void {
    if (!this.#sent.has(id)) return;
    this.#queue.remove(id).catch(() => {});
    const ticket = this.#take(id)!;
    try {
      ticket.resolve(decode(reply));
    } catch (error) {
      ticket.reject(error);
    }
  }

  #take(id: string): Ticket | undefined {
    const ticket = this.#sent.get(id);
    this.#sent.delete(id);
    this.#fill();
    return ticket;
  }

  /** A command that Redis refuses, for want of memory or of a right, fails its job. */
  async #guard(id: string, work: Promise<void>): Promise<void> {
    await work.catch(({ message }) => this.#take(id)?.reject(new Error(`Redis: ${message}`)));
  }

  /** Rejects every order that has no reply yet, and withdraws the jobs that no worker has taken. */
  async close(reason: unknown): Promise<void> {
    const ids = [...this.#sent.keys()];
    for (const ticket of [...this.#sent.values(), ...this.#waiting]) ticket.reject(reason);
    this.#sent.clear();
    this.#waiting.clear();
    await Promise.all([this.#events.close(), ...ids.map((id) => this.#queue.remove(id))]);
    // The events hold copies of the replies.
    await this.#redis.del(this.#queue.keys.events);
    await this.#queue.close();
  }
}
