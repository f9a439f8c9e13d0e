// The files of notebooks/results.
import { encodeRecord, type RunRecord } from "../../lib/experiment/record.ts";
import { methodVersion } from "../../lib/experiment/spec.ts";
import { readRecords } from "../../lib/experiment/store.ts";
import { join } from "../../lib/std.ts";

/** The paths of a folder's files with some ending, sorted. */
export function filesIn(folder: string, ending: string): string[] {
  return [...Deno.readDirSync(folder)].filter(({ isFile }) => isFile).map(({ name }) =>
    join(folder, name)
  )
    .filter((path) => path.endsWith(ending)).sort();
}

/** Drops superseded lines and runs of older method versions, and sorts, so that diffs stay small. */
export async function tidyRecords(file: string): Promise<void> {
  const label = ({ problem, options, seed }: RunRecord) => JSON.stringify([problem, options, seed]);
  const { compare } = new Intl.Collator("en", { numeric: true });
  const current = [...(await readRecords(file)).values()]
    .filter((record) => record.version === methodVersion(record.options));
  // A run recorded again under a new key replaces the old one.
  const text = [...new Map(current.map((record) => [label(record), record]))]
    .sort(([a], [b]) => compare(a, b))
    .map(([, record]) => encodeRecord(record) + "\n").join("");
  if (text === await Deno.readTextFile(file)) return;
  await Deno.writeTextFile(`${file}.new`, text);
  await Deno.rename(`${file}.new`, file);
}
