// Finds the other file of a pair, whatever the case of its name, and gzipped or not.
import { show } from "../../input/check.ts";
import { basename, dirname, join } from "../../std.ts";
import type { Auxiliary } from "./auxiliary.ts";
import { FileError } from "./text.ts";

const EXTENSION = /(\.(aux|txt|mps))?(\.gz)?$/i;

export function isMps(path: string): boolean {
  return /\.mps(\.gz)?$/i.test(path);
}

export function isAuxiliary(path: string): boolean {
  return /\.aux(\.gz)?$/i.test(path);
}

export async function auxiliaryOf(mps: string): Promise<string> {
  const stem = basename(mps).replace(EXTENSION, "");
  const found = await find(dirname(mps), [`${stem}.aux`, `${stem}.txt`]);
  if (found) return found;
  throw new FileError(
    mps,
    undefined,
    `its auxiliary file is missing: there is no ${stem}.aux or ${stem}.txt beside it`,
  );
}

export async function mpsOf({ path, mps }: Auxiliary): Promise<string> {
  const folder = dirname(path);
  const twin = `${basename(path).replace(EXTENSION, "")}.mps`;
  if (!mps) {
    const found = await find(folder, [twin]);
    if (found) return found;
    throw new FileError(path, undefined, `its MPS file is missing: there is no ${twin} beside it`);
  }
  const written = mps.text.replaceAll("\\", "/");
  const name = basename(written).replace(/\.gz$/i, "");
  const names = [name, `${name}.mps`];
  // A path may be that of another machine, so the file is also looked for beside this one.
  const isAbsolute = /^(\/|[a-z]:)/i.test(written);
  const found = await find(isAbsolute ? dirname(written) : join(folder, dirname(written)), names) ??
    // The name is often stale, and a library may keep one MPS file a folder up for many of these.
    await find(folder, [...names, twin]) ?? await find(join(folder, ".."), names);
  if (found) return found;
  throw new FileError(path, mps.line, `the MPS file ${show(mps.text)} is missing`);
}

/** The first of `names` that is in `folder`. An exact match goes before one in another case. */
async function find(folder: string, names: string[]): Promise<string | undefined> {
  const entries = await Array.fromAsync(Deno.readDir(folder)).catch((error) => {
    if (error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory) {
      return [];
    }
    throw error;
  });
  const present = entries.filter((entry) => !entry.isDirectory).map(({ name }) => name).sort();
  for (const name of names.flatMap((name) => [name, `${name}.gz`])) {
    const match = present.includes(name)
      ? name
      : present.find((other) => other.toLowerCase() === name.toLowerCase());
    if (match) return join(folder, match);
  }
}
