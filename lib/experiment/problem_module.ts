// A user's problem module, known by its text, so that an edited one is never taken for the old.
import { broken } from "../input/check.ts";
import { decodeText, loadProblem, moduleUrl, noSuchFile } from "../input/load_problem.ts";
import type { Problem } from "../problem.ts";
import { normalize } from "../std.ts";
import { digestOf } from "./digest.ts";
import { CODE, filesNamedIn } from "./source_files.ts";

/** A module on this machine, as it was when it was read. */
export interface ProblemModule {
  url: string;
  /** The same on any machine that has the same text, wherever it lies. */
  digest: string;
}

const MAX_FILES = 2000;

/** Whether a problem's name is the path of a module. No test problem has such a name. */
export function isModulePath(name: unknown): boolean {
  return typeof name === "string" && CODE.test(name);
}

/** One spelling for `a.ts` and `./a.ts`. */
export function tidyModulePath(path: string): string {
  if (/^https?:/i.test(path)) {
    throw new TypeError(broken("a problem module", "be a file, which may import a URL", path));
  }
  return path.startsWith("file:") ? path : normalize(path);
}

/** Reads the module at a path or file URL, and the local files that it imports. It runs none. */
export async function findModule(path: string): Promise<ProblemModule> {
  const url = moduleUrl(tidyModulePath(path)).href;
  if (!url.startsWith("file:")) throw new Error(`${path}: no such file`);
  const texts: string[] = [];
  // A loop over a set also visits what it adds.
  const files = new Set<string>([url]);
  for (const file of files) {
    const bytes = await readBytes(file, file === url);
    if (!bytes && file === url) throw new Error(`${path}: ${noSuchFile(path)}`);
    if (!bytes) continue;
    // A checkout on Windows has other line ends.
    const text = decodeText(bytes).replaceAll("\r\n", "\n");
    // What could not be decoded may be all that an edit has changed.
    if (texts.push(text.includes("\ufffd") ? bytes.join() : text) > MAX_FILES) {
      throw new RangeError(`${path} must import at most ${MAX_FILES} local files`);
    }
    filesNamedIn(text, file).forEach((named) => files.add(named));
  }
  return { url, digest: await digestOf(texts) };
}

/** A name that leads where there is no permission to read was only text, unless `isNeeded`. */
async function readBytes(url: string, isNeeded: boolean): Promise<Uint8Array | undefined> {
  const info = await Deno.stat(new URL(url)).catch((error) => {
    if (isNeeded && error instanceof Deno.errors.NotCapable) throw error;
  });
  return info?.isFile ? await Deno.readFile(new URL(url)) : undefined;
}

const loaded = new Map<string, Promise<Problem>>();

/** Runs the module, once for each thread. It rejects if the text is no longer that of `digest`. */
export function loadModule({ url, digest }: ProblemModule): Promise<Problem> {
  const load = async () => {
    const problem = await loadProblem(url);
    if ((await findModule(url)).digest === digest) return problem;
    throw new Error(`${url}, or a file that it imports, was edited after the start; start again`);
  };
  const key = `${digest} ${url}`;
  if (!loaded.has(key)) loaded.set(key, load());
  return loaded.get(key)!;
}
