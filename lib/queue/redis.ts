// The connection to Redis. No message made here holds the URL, which may hold a password.
import { isIP } from "node:net";
import { deadline } from "../std.ts";
import { Redis, type RedisOptions } from "./deps.ts";
import { PREFIX } from "./protocol.ts";

const DEFAULT_PORT = 6379;
/** That of BullMQ. */
const LEAST_VERSION = 5;
const ANSWER_MS = 5000;
const RECONNECT_MS = 500;
const URL_RULE = "the queue's URL must have the form redis://host:port/database, or rediss:// " +
  "for TLS, with any special character of a user or password percent-encoded";

/** The options that a URL stands for. A password that it lacks comes from REDIS_PASSWORD. */
export function parseRedisUrl(text: string): RedisOptions {
  const url = typeof text === "string" ? URL.parse(text) : null;
  const isValid = url && /^rediss?:$/.test(url.protocol) && url.hostname &&
    /^(\/\d*)?$/.test(url.pathname + url.search + url.hash);
  if (!isValid) throw new TypeError(URL_RULE);
  const decoded = (part: string) => {
    try {
      return decodeURIComponent(part) || undefined;
    } catch {
      throw new TypeError(URL_RULE);
    }
  };
  const host = url.hostname.replace(/^\[|\]$/g, "");
  return {
    host,
    port: Number(url.port || DEFAULT_PORT),
    db: Number(url.pathname.slice(1)),
    username: decoded(url.username),
    password: decoded(url.password) ?? Deno.env.get("REDIS_PASSWORD"),
    // Hosted servers share an address and go by the name, which ioredis does not send by itself.
    ...url.protocol === "rediss:" && { tls: isIP(host) ? {} : { servername: host } },
  };
}

/** A connection that comes back by itself after an outage, until it is closed. */
export interface Link {
  redis: Redis;
  /** Such as "Redis at localhost:6379". */
  name: string;
  /** Waits a short while for `tidying`, if Redis is there, and disconnects. It never rejects. */
  close(tidying: Promise<unknown>): Promise<void>;
}

/** Connects, or rejects at the first fault. Later outages are told to `notice`. */
export async function openLink(url: string, notice: (text: string) => void): Promise<Link> {
  const options = parseRedisUrl(url);
  const name = `Redis at ${options.host}:${options.port}`;
  let state: "new" | "up" | "down" | "closed" = "new";
  const redis = new Redis({
    ...options,
    // BullMQ's own connections are copies of this one, so they give up with it.
    retryStrategy: () => state === "closed" ? null : RECONNECT_MS,
    // BullMQ demands this: a command waits for the connection to come back.
    maxRetriesPerRequest: null,
    disconnectTimeout: 0,
  });
  // Each of BullMQ's queues and workers adds some.
  redis.setMaxListeners(Infinity);
  const change = (from: typeof state, to: typeof state, text: string) => () => {
    if (state !== from) return;
    state = to;
    notice(text);
  };
  redis.on("close", change("up", "down", `lost ${name}; trying again`));
  redis.on("ready", change("down", "up", `${name} is back`));
  const close = async (tidying: Promise<unknown>) => {
    const ms = state === "up" ? ANSWER_MS : 0;
    state = "closed";
    await deadline(tidying, ms).catch(() => {});
    redis.disconnect();
  };
  // The listener stays, because ioredis prints each error that has none.
  const failed = new Promise((_, reject) => redis.on("error", reject));
  try {
    await deadline(Promise.race([checkServer(redis), failed]), ANSWER_MS);
  } catch (error) {
    await close(Promise.resolve());
    // The error is not passed on as a cause: it lists the arguments of a failed login.
    throw new Error(`cannot use ${name}: ${reasonOf(error, ANSWER_MS)}`);
  }
  state = "up";
  return { redis, name, close };
}

/** BullMQ would meet a missing right, or an old server, only in a loop that never ends. */
async function checkServer(redis: Redis): Promise<void> {
  const version = /^redis_version:(\S+)/m.exec(await redis.info())?.[1];
  if (version && parseInt(version) < LEAST_VERSION) {
    throw new Error(`its version must be at least ${LEAST_VERSION}.0; it is ${version}`);
  }
  await redis.eval("return redis.call('exists', KEYS[1])", 1, `${PREFIX}:workers`);
  await redis.time();
}

/** Why a command failed that was given `ms` to answer. */
export function reasonOf(error: unknown, ms: number): string {
  const { name, message, code } = error as Error & { code: string };
  // A host with two addresses fails with an error that has only a code.
  return name === "TimeoutError" ? `no answer in ${ms / 1000} s` : message || code;
}

/** Milliseconds by Redis's own clock, because those of the machines may differ. */
export async function timeOn(redis: Redis): Promise<number> {
  const [seconds, microseconds] = await redis.time();
  return Number(seconds) * 1000 + Math.floor(Number(microseconds) / 1000);
}
