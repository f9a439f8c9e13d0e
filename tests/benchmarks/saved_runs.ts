// Runs kept in a file, so that a benchmark can be stopped, resumed and repeated at little cost.
import { digestOf } from "../../lib/experiment/digest.ts";

const ROOT = new URL("../../", import.meta.url);

/** One JSON line for each run: `{ key, run }`. Without a path, nothing is kept. */
export class SavedRuns {
  readonly #runs = new Map<string, unknown>();

  constructor(readonly path?: string) {
    if (path === undefined) return;
    // Fails now, and not after the first run, if the file cannot be written.
    Deno.writeTextFileSync(path, "", { append: true });
    Deno.readTextFileSync(path).split("\n").forEach((line, i) => {
      if (line.trim() === "") return;
      try {
        const { key, run } = JSON.parse(line);
        if (key === undefined || run === undefined) throw new TypeError("it has no key or no run");
        this.#runs.set(JSON.stringify(key), run);
      } catch (cause) {
        throw new Error(`${path}, line ${i + 1} is no saved run; mend or delete it`, { cause });
      }
    });
  }

  /** The run saved under `key`, or else the computed one, which is then saved. */
  get<Run>(key: object, compute: () => Promise<Run>): Promise<Run> {
    const text = JSON.stringify(key);
    if (!this.#runs.has(text)) this.#runs.set(text, this.#computed(key, compute));
    return Promise.resolve(this.#runs.get(text) as Run);
  }

  async #computed<Run>(key: object, compute: () => Promise<Run>): Promise<Run> {
    const run = await compute();
    if (this.path !== undefined) {
      Deno.writeTextFileSync(this.path, `${JSON.stringify({ key, run })}\n`, { append: true });
    }
    return run;
  }
}

function sourcesIn(folder: URL): string[] {
  return [...Deno.readDirSync(folder)]
    .sort((a, b) => a.name < b.name ? -1 : 1)
    .flatMap(({ name, isDirectory }) =>
      isDirectory
        ? sourcesIn(new URL(`${name}/`, folder))
        : [Deno.readTextFileSync(new URL(name, folder))]
    );
}

/** Changes with any edit of the library or the problems, so that no stale run of ours is reused. */
export function sourceDigest(): Promise<string> {
  return digestOf(["lib/", "problems/"].flatMap((folder) => sourcesIn(new URL(folder, ROOT))));
}
