// The end that sends jobs, and that notices when nothing will come of them.
import { digestOf } from "../experiment/digest.ts";
import type { ProblemModule } from "../experiment/problem_module.ts";
import { deadline, delay } from "../std.ts";
import { Channel } from "./channel.ts";
import type { Redis } from "./deps.ts";
import { checkSeconds, type CoordinatorOptions, noticeOf } from "./options.ts";
import { checkDistinct, encode, labelOf, type Order, TEST_PROBLEMS } from "./protocol.ts";
import { type Link, openLink, reasonOf, timeOn } from "./redis.ts";
import { readRoster, type RosterEntry, whyUnserved } from "./roster.ts";

const DEFAULT_PATIENCE = 20;
const WATCH_MS = 2000;

interface Route {
  channel: Channel;
  module?: ProblemModule;
  /** Once a fit worker has been seen, another is worth any wait. */
  wasServed?: boolean;
  /** Evaluations take about the same time, so one that hangs can be told. Runs do not. */
  hasCalls?: boolean;
  unserved?: { reason: string; since: number };
}

export class Coordinator {
  readonly #routes = new Map<string, Route>();
  readonly #ended = new AbortController();
  #closed?: Promise<void>;
  #scope?: Promise<string>;

  /** `findScope` is called at the first order, when the run's file exists. */
  static async open(
    options: CoordinatorOptions,
    findScope: (redis: Redis) => Promise<string>,
  ): Promise<Coordinator> {
    const patienceMs = 1000 * checkSeconds("patience", options.patience ?? DEFAULT_PATIENCE);
    const notice = noticeOf(options);
    const link = await openLink(options.queue, notice);
    try {
      return new Coordinator(
        link,
        await deadline(timeOn(link.redis), patienceMs),
        patienceMs,
        notice,
        findScope,
      );
    } catch (error) {
      await link.close(Promise.resolve());
      throw new Error(`cannot use ${link.name}: ${reasonOf(error, patienceMs)}`);
    }
  }

  private constructor(
    readonly link: Link,
    readonly opened: number,
    readonly patienceMs: number,
    readonly notice: (text: string) => void,
    readonly findScope: (redis: Redis) => Promise<string>,
  ) {
    this.#watch().catch((error) => this.close(error));
  }

  /** A worker's reply to an order on a module or, without one, on a test problem. */
  async send<Reply>(work: Order, module?: ProblemModule): Promise<Reply> {
    const order = encode(work);
    const digest = await digestOf([await (this.#scope ??= this.findScope(this.link.redis)), order]);
    this.#ended.signal.throwIfAborted();
    const route = this.#routeTo(module);
    route.hasCalls = "call" in work;
    return await route.channel.send(order, digest) as Reply;
  }

  #routeTo(module?: ProblemModule): Route {
    const subject = module?.digest ?? TEST_PROBLEMS;
    const route = this.#routes.get(subject) ??
      { channel: new Channel(this.link.redis, subject, this.opened), module };
    if (module && route.module) checkDistinct([route.module, module]);
    this.#routes.set(subject, route);
    return route;
  }

  async #watch(): Promise<void> {
    const { link, patienceMs } = this;
    while (true) {
      await delay(Math.min(WATCH_MS, patienceMs / 4), { signal: this.#ended.signal });
      const busy = [...this.#routes].filter(([, { channel }]) => channel.busy);
      const look = Promise.all([readRoster(link.redis), ...busy.map(([, r]) => r.channel.sweep())]);
      const [roster] = await deadline(look, patienceMs, { signal: this.#ended.signal })
        .catch((error: unknown) => {
          throw new Error(`lost ${link.name}: ${reasonOf(error, patienceMs)}`);
        });
      for (const [subject, route] of busy) {
        this.#checkServed(subject, route, roster);
        if (route.hasCalls && route.channel.copyOverdue(patienceMs) > 0) {
          this.notice(
            "an evaluation seems to hang, and is sent again; see the worker's --job-timeout",
          );
        }
      }
    }
  }

  #checkServed(subject: string, route: Route, roster: RosterEntry[]): void {
    const reason = whyUnserved(roster, subject, route.module ? labelOf(route.module) : "");
    if (reason === undefined) {
      route.wasServed = true;
      route.unserved = undefined;
    } else if (reason !== route.unserved?.reason) {
      const isKnown = this.#routes.values().some(({ unserved }) => unserved?.reason === reason);
      if (!isKnown) this.notice(`waiting for a worker: ${reason}`);
      route.unserved = { reason, since: performance.now() };
    } else if (roster.length > 0 && !route.wasServed) {
      if (performance.now() - route.unserved.since < this.patienceMs) return;
      throw new Error(`no worker takes these jobs: ${reason}`);
    }
  }

  /** Rejects the orders that have no reply yet, and disconnects. */
  close(reason: unknown = new Error("the queue was closed")): Promise<void> {
    this.#ended.abort(reason);
    return this.#closed ??= this.link.close(
      Promise.allSettled([...this.#routes.values()].map(({ channel }) => channel.close(reason))),
    );
  }
}
