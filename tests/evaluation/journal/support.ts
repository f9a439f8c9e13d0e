import { solve } from "../../../mod.ts";
import { tempFolder } from "../../experiment/support.ts";
import { basic, BRIEF, watched } from "../../support.ts";

/** A journal in a folder that is removed when it goes out of scope. */
export function tempJournal() {
  const folder = tempFolder();
  const { file } = folder;
  return {
    ...folder,
    read: () => Deno.readTextFileSync(file),
    write: (text) => Deno.writeTextFileSync(file, text),
    /** The result and the calls of a run. The wrapper gives every problem the same text. */
    async run(options = BRIEF[0], plain = basic()) {
      const { problem, calls } = watched(plain);
      return { result: await solve(problem, { journal: file, ...options }), calls };
    },
  };
}

/** The evaluations in a journal's text. */
export function entriesOf(text) {
  return text.trim().split("\n").map((line) => JSON.parse(line)).filter((line) => line.level);
}
