// The local files that a source file names. Text that only looks like such a name adds a file to a
// module's digest, which is the safe mistake.
import { pathToFileURL } from "node:url";
import { SCRIPT } from "../simulator/scripts.ts";

export const CODE = /\.[cm]?[jt]sx?$/i;

const TYPE_IMPORT = /\b(?:import|export)\s+type\s[\w\s{},*$]*?\bfrom\s*["'][^"'\n]+["']/g;
const IMPORT = /\b(?:from|import|require)\s*\(?\s*["'`]([^"'`\n]+)["'`]/g;
/** A string, or the end of a template such as `${import.meta.dirname}/model.py`. */
const LITERAL = /(?:["'`]|\}\/)([^"'`{}\n]+)(?=["'`])/g;
const PYTHON_IMPORT = /^[ \t]*(?:from[ \t]+([\w.]+)[ \t]+)?import[ \t]+(\([^)]*\)|.+)/gm;

/** The URLs that the file at `url` may import or run. Some of them need not exist. */
export function filesNamedIn(text: string, url: string): string[] {
  const path = new URL(url).pathname;
  const named = CODE.test(path)
    ? namedInCode(text.replace(TYPE_IMPORT, ""), url)
    : /\.py$/i.test(path)
    ? namedInPython(text).map((name) => URL.parse(name, url)?.href)
    : [];
  return named.filter((url): url is string => url?.startsWith("file:///") ?? false);
}

function namedInCode(text: string, base: string): (string | undefined)[] {
  const found = (pattern: RegExp) => Array.from(text.matchAll(pattern), ([, name]) => name);
  const imports = found(IMPORT);
  const scripts = found(LITERAL).filter((name) => SCRIPT.test(name) && !imports.includes(name));
  return [
    ...imports.map((name) => /^[./]/.test(name) ? URL.parse(name, base)?.href : mapped(name)),
    // A command reads a relative path from the working directory.
    ...scripts.flatMap((name) => [URL.parse(name, base)?.href, pathToFileURL(name).href]),
  ];
}

/** Where the import map leads a bare specifier, if anywhere. */
function mapped(specifier: string): string | undefined {
  try {
    return import.meta.resolve(specifier);
  } catch {
    return undefined;
  }
}

/** The paths that a script's imports would have beside it. */
function namedInPython(text: string): string[] {
  return Array.from(text.matchAll(PYTHON_IMPORT)).flatMap(([, from = "", list]) => {
    const names = list.split(",").map((item) => /[\w.]+/.exec(item)?.[0] ?? "");
    const up = "../".repeat(Math.max(0, /^\.*/.exec(from)![0].length - 1));
    return names.flatMap((name) => {
      const parts = `${from}.${name}`.split(".").filter(Boolean);
      const paths = parts.map((_, i) => up + parts.slice(0, i + 1).join("/"));
      return paths.flatMap((path) => [`${path}.py`, `${path}/__init__.py`]);
    });
  });
}
