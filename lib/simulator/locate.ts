// Finds a command's files beside the module that names them, since `deno task` runs elsewhere.
import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { fileURLToPath } from "node:url";
import { mayRead } from "./child.ts";
import { SCRIPT } from "./scripts.ts";

const CALLER = /file:\/\/\/.*?(?=:\d+:\d+\)?$)/gm;

/** `command` with each script that the working directory lacks taken from a caller's folder, nearest first. */
export function located(command: readonly string[]): string[] {
  if (!mayRead()) return [...command];
  const own = new URL(".", import.meta.url).href;
  const folders = (new Error().stack?.match(CALLER) ?? []).filter((url) => !url.startsWith(own))
    .map((url) => dirname(fileURLToPath(url)));
  return command.map((word, i) => {
    const isFile = i === 0 ? /[/\\]/.test(word) : SCRIPT.test(word);
    if (!isFile || isAbsolute(word) || existsSync(word)) return word;
    return folders.map((folder) => join(folder, word)).find((path) => existsSync(path)) ?? word;
  });
}
