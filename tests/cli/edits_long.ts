// After an edit of a file that the problem imports, no old value is taken for a new one.
import { assertAlmostEquals, assertEquals, assertStringIncludes } from "../deps.ts";
import { launchTask } from "../processes.ts";
import { project } from "./support.ts";

const MODULE = `// Coût
  import { k } from "./constants.ts";
  export default {
    leader: { bounds: [[-3, 4]], objective: ([x], [y]) => k * ((x - 2) ** 2 + y ** 2) },
    follower: { bounds: [[-5, 5]], objective: ([x], [y]) => (y - x) ** 2, respond: (x) => x },
  };`;

const codesOf = (text: string) => Array.from(text, (letter) => letter.charCodeAt(0));
const ENCODINGS = {
  "UTF-8": (text) => new TextEncoder().encode(text),
  "Windows-1252": (text) => Uint8Array.from(codesOf(text)),
  "UTF-16": (text) => new Uint8Array(Uint16Array.from(codesOf(`\ufeff${text}`)).buffer),
};

for (const [name, encode] of Object.entries(ENCODINGS)) {
  const saved = () => {
    const folder = project();
    Deno.writeFileSync(folder.module, encode(MODULE));
    const setK = (k) =>
      Deno.writeFileSync(`${folder.path}/constants.ts`, encode(`export const k = ${k}; // été`));
    return { ...folder, setK };
  };

  Deno.test(`solve --journal sees an edit of an import, in ${name}`, async () => {
    using folder = saved();
    folder.setK(1);
    await folder.solve("--journal", folder.journal);
    folder.setK(3);
    const { code, err } = await folder.start("--journal", folder.journal).ended;
    assertEquals(code, 1);
    assertStringIncludes(err, "it is another problem's");
  });

  Deno.test(`bench --out sees an edit of an import, in ${name}`, async () => {
    using folder = saved();
    const args = [folder.module, ..."--method adaptive --runs 1 --format json --out".split(" ")];
    for (const k of [1, 3]) {
      folder.setK(k);
      const { out } = await launchTask("bench", [...args, folder.file]).ended;
      assertAlmostEquals(JSON.parse(out)[0].ulMedian, 2 * k, 1e-4);
    }
  });
}
