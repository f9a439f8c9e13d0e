// A user's problem module, known by its text, so that an edited one is never taken for the old.
import { broken } from "../check.ts";
import { loadProblem, moduleUrl, noSuchFile } from "../load_problem.ts";
import type { Problem } from "../problem.ts";
import { normalize } from "../std.ts";
import { digestOf } from "./digest.ts";

/** A module on this machine, as it was when it was read. */
export interface ProblemModule {
  url: string;
  /** The same on any machine that has the same text, wherever it lies. */
  digest: string;
}

const MAX_FILES = 2000;
const CODE = /\.[cm]?[jt]sx?$/i;
const TYPE_IMPORT = /\b(?:import|export)\s+type\s[\w\s{},*$]*?\bfrom\s*["'][^"'\n]+["']/g;
// Text that only looks like an import adds a file to the digest, which is the safe mistake.
const IMPORT = /\b(?:from|import|require)\s*\(?\s*["'`]([^"'`\n]+)["'`]/g;
/** Only scripts: another file that is named so may be a log, which changes with every run. */
const SCRIPT_URL = /\bnew URL\(\s*["'`]([^"'`\n]+\.(?:[cm]?[jt]s|py|sh|jl|r|m|wasm))["'`]/gi;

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
  const texts: (string | null)[] = [];
  // A loop over a set also visits what it adds.
  const files = new Set<string>([url]);
  for (const file of files) {
    const text = await readSource(file);
    if (text === null && file === url) throw new Error(`${path}: ${noSuchFile(path)}`);
    if (text === null) continue;
    if (texts.push(text) > MAX_FILES) {
      throw new RangeError(`${path} must import at most ${MAX_FILES} local files`);
    }
    if (CODE.test(file)) filesNamedIn(text, file).forEach((named) => files.add(named));
  }
  return { url, digest: await digestOf(texts) };
}

async function readSource(url: string): Promise<string | null> {
  const info = await Deno.stat(new URL(url)).catch((error) => {
    if (error instanceof Deno.errors.NotCapable) throw error;
  });
  if (!info?.isFile) return null;
  const bytes = await Deno.readFile(new URL(url));
  try {
    // A checkout on Windows has other line ends. The decoder drops a byte-order mark.
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes).replaceAll("\r\n", "\n");
  } catch {
    return bytes.join();
  }
}

function filesNamedIn(text: string, base: string): string[] {
  const named = (pattern: RegExp) =>
    Array.from(text.replace(TYPE_IMPORT, "").matchAll(pattern), ([, specifier]) => specifier);
  return [
    ...named(IMPORT).map((name) => /^[./]/.test(name) ? URL.parse(name, base)?.href : mapped(name)),
    ...named(SCRIPT_URL).map((name) => URL.parse(name, base)?.href),
  ].filter((url): url is string => url?.startsWith("file:///") ?? false);
}

/** Where the import map leads a bare specifier, if anywhere. */
function mapped(specifier: string): string | undefined {
  try {
    return import.meta.resolve(specifier);
  } catch {
    return undefined;
  }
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
