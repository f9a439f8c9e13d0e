import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { mayRead } from "./child.ts";
import type { Settings } from "./options.ts";
import { SCRIPT } from "./scripts.ts";

/** A hash of the scripts in a command, and of its program if that is given by a path. */
export function fingerprintOf({ command, cwd = "." }: Settings): string {
  if (!mayRead()) return "";
  const hash = createHash("sha256");
  for (const [i, word] of command.entries()) {
    try {
      const file = resolve(cwd, word);
      if (SCRIPT.test(word)) hash.update(readFileSync(file));
      // A program may be too large to read at every start.
      else if (i === 0 && /[/\\]/.test(word)) hash.update(`${statSync(file).mtimeMs}`);
    } catch {
      // It is no file.
    }
  }
  return hash.digest("hex");
}
