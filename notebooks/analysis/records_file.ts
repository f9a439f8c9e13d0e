// A reader's own runs must not change the files that git tracks.

/** `deno task notebooks` sets this, and so records into the tracked files. */
export const RECORDING = "BILEVEL_RECORD";

/** The file for a notebook's runs: a copy of the recorded ones under results/own/, which git ignores. */
export async function recordsFile(name: string): Promise<string> {
  const [recorded, own] = [`results/${name}.jsonl`, `results/own/${name}.jsonl`];
  if (Deno.env.get(RECORDING)) return recorded;
  const changed = (path: string) => Deno.stat(path).then(({ mtime }) => Number(mtime), () => 0);
  if (await changed(own) < await changed(recorded)) {
    await Deno.mkdir("results/own", { recursive: true });
    await Deno.writeTextFile(own, `\n${await Deno.readTextFile(recorded)}`, { append: true });
  }
  return own;
}
