// A user's problem module, from a path or URL.
import { fileURLToPath, pathToFileURL } from "node:url";
import { show } from "./check.ts";
import { checkProblem } from "./check_problem.ts";
import type { AnyProblem, Problem } from "../problem.ts";

/** A scheme has two letters or more: "C:" starts a path on Windows. */
const SCHEME = /^[a-z][a-z\d+.-]+:/i;

/** The URL of a module. A relative path starts from the working directory. */
export function moduleUrl(source: string | URL): URL {
  return source instanceof URL || SCHEME.test(source) ? new URL(source) : pathToFileURL(source);
}

/** A file's text as Deno reads a module's: UTF-16 after such a byte-order mark, or else UTF-8. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()];
  return new TextDecoder(encoding).decode(bytes);
}

/** Imports a module and checks its default export. Each error is a line that starts with `source`. */
export async function loadProblem<P extends AnyProblem = Problem>(
  source: string | URL,
): Promise<P> {
  let module: Record<string, unknown>;
  try {
    module = await import(moduleUrl(source).href);
  } catch (cause) {
    throw new Error(`${source}: ${importFault(cause, source)}`, { cause });
  }
  try {
    const problem = await defaultExport(module) as P;
    checkProblem(problem);
    return problem;
  } catch (cause) {
    throw new TypeError(`${source}: ${oneLine(cause)}`, { cause });
  }
}

/** The fields of a problem that no command reads. */
export function ignoredFields(problem: object): string[] {
  const known = ["name", "leader", "follower", "attitude", "optimum", "named"];
  if (!("follower" in problem)) known.push("followers", "shared", "equilibrium");
  return Object.keys(problem).filter((key) => !known.includes(key));
}

function defaultExport(module: Record<string, unknown>): unknown {
  if (!("default" in module)) {
    const names = Object.keys(module);
    const others = names.length > 0 ? ` (it exports ${names.slice(0, 5).join(", ")})` : "";
    throw new Error(`no default export${others}; write: export default { leader, follower }`);
  }
  if (typeof module.default === "function") {
    throw new Error("the default export is a function; export the problem that it returns");
  }
  return module.default;
}

function importFault(error: unknown, source: string | URL): string {
  const line = oneLine(error);
  // A missing import of the module gets the same error, with another URL and the importing line.
  const isMissing = /^Module not found "(.*?)"/.exec(line)?.[1] === moduleUrl(source).href;
  return isMissing ? noSuchFile(source) : `could not be loaded: ${line}`;
}

/** Says where a relative path led, since `deno task` changes to the project's root. */
export function noSuchFile(source: string | URL): string {
  const url = moduleUrl(source);
  const path = url.protocol === "file:" ? fileURLToPath(url) : url.href;
  return path === `${source}` ? "no such file" : `no such file as ${path}`;
}

function oneLine(error: unknown): string {
  const text = error instanceof Error ? error.message : show(error);
  // Deno colours its messages, and quotes the source under a syntax error.
  // deno-lint-ignore no-control-regex
  const lines = text.replace(/\x1b\[[\d;]*m/g, "").split("\n").map((line) => line.trim());
  return [lines[0], ...lines.slice(1).filter((line) => line.startsWith("at ")).slice(0, 1)].join(
    " ",
  );
}
