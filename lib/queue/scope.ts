// Whose jobs they are. Only a rerun of an interrupted command may collect what that left in Redis.
import { digestOf } from "../experiment/digest.ts";
import type { Redis } from "./deps.ts";
import { PREFIX, RESULT_SECONDS } from "./protocol.ts";

function infoOf(file?: string): Promise<Deno.FileInfo | undefined> {
  return file === undefined ? Promise.resolve(undefined) : Deno.stat(file).catch(() => undefined);
}

/**
 * Gives a way to find the scope once the run has opened its file. That is the same for the same
 * `command` on the same file, and for nothing else. A file is known by its birth, since a new one may
 * get the path and the inode of one that was deleted, and by when it was last seen empty.
 */
export async function scopeFinder(
  file: string | undefined,
  command?: unknown,
): Promise<(redis: Redis) => Promise<string>> {
  const before = await infoOf(file);
  return async (redis) => {
    const info = await infoOf(file);
    const birth = info?.birthtime?.getTime();
    if (!info || !birth) return crypto.randomUUID();
    const key = `${PREFIX}:file:${await digestOf([birth, info.ino, command])}`;
    const emptyAt = before?.size
      ? await redis.get(key) ?? ""
      : `${(before ?? info).mtime?.getTime()}`;
    await redis.set(key, emptyAt, "EX", RESULT_SECONDS);
    return await digestOf([key, emptyAt]);
  };
}
