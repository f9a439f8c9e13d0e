// Workers say what they can do, so that a coordinator can tell why none takes its jobs.
import type { Redis } from "./deps.ts";
import { PREFIX, TEST_PROBLEMS, VERSION } from "./protocol.ts";
import { timeOn } from "./redis.ts";

/** Every version reads the others' entries: keep this key, and these fields. */
const KEY = `${PREFIX}:workers`;

export interface RosterEntry {
  id: string;
  version: string;
  /** The file name of each module, by digest. */
  modules: Record<string, string>;
}

/** Lists a worker for the next `ms`. */
export async function signIn(redis: Redis, entry: RosterEntry, ms: number): Promise<void> {
  const time = await timeOn(redis);
  await redis.zadd(KEY, time + ms, JSON.stringify(entry));
  await redis.zremrangebyscore(KEY, "-inf", time);
}

export async function signOut(redis: Redis, entry: RosterEntry): Promise<void> {
  await redis.zrem(KEY, JSON.stringify(entry));
}

export async function readRoster(redis: Redis): Promise<RosterEntry[]> {
  return (await redis.zrangebyscore(KEY, await timeOn(redis), "+inf")).map((text) =>
    JSON.parse(text)
  );
}

/** Why none of the workers can do jobs of a subject; undefined if one can. */
export function whyUnserved(
  roster: RosterEntry[],
  subject: string,
  label: string,
): string | undefined {
  if (roster.length === 0) return "none is connected";
  const peers = roster.filter(({ version }) => version === VERSION);
  if (peers.length === 0) return `this is version ${VERSION}, and theirs is ${roster[0].version}`;
  if (subject === TEST_PROBLEMS || peers.some(({ modules }) => subject in modules)) {
    return undefined;
  }
  return peers.some(({ modules }) => Object.values(modules).includes(label))
    ? `their ${label}, or a file that it imports, differs from this one`
    : `none has ${label} on its command line`;
}
