// Whose jobs they are. Only a rerun of an interrupted command may collect what that left in Redis.
import { digestOf } from "../experiment/digest.ts";

/**
 * The same for the same `command` on the same file, and for nothing else. A file is known by its
 * birth, since a new one may get the path and the inode of one that was deleted.
 */
export async function scopeOf(file: string | undefined, command?: unknown): Promise<string> {
  const info = file === undefined ? undefined : await Deno.stat(file).catch(() => {});
  const birth = info?.birthtime?.getTime();
  return info && birth ? await digestOf([birth, info.ino, command]) : crypto.randomUUID();
}
