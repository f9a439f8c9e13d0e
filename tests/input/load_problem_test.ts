import { loadProblem, moduleUrl } from "../../lib/input/load_problem.ts";
import { assert, assertEquals, assertRejects, assertStringIncludes } from "../deps.ts";
import { tempFolder } from "../experiment/support.ts";
import { specifier } from "../support.ts";

const IMPORT = `import { basic } from ${specifier("tests/support.ts")};`;

Deno.test("loadProblem takes a path with any characters, or a URL, and awaits the export", async () => {
  using folder = tempFolder();
  const path = `${folder.path}/50% #1 é.ts`;
  Deno.writeTextFileSync(path, `\ufeff${IMPORT}\r\nexport default Promise.resolve(basic());`);
  for (const source of [path, moduleUrl(path), moduleUrl(path).href]) {
    assertEquals((await loadProblem(source)).leader.bounds, [[-3, 4]]);
  }
});

Deno.test("loadProblem explains each mistake in one line that names the module", async () => {
  using folder = tempFolder();
  for (
    const [i, [code, expected]] of [
      [undefined, "no such file"],
      ["export const problem = {};", "no default export (it exports problem)"],
      ["export default () => {};", "the default export is a function"],
      ["export default { a: (1 +, }", ".ts:1:25"],
      ['import "./gone.ts";', "gone.ts"],
      ['throw new Error("no licence\\nmore");', "could not be loaded: no licence"],
      [`${IMPORT} export default basic({ bounds: [[1, 0]] });`, "leader.bounds[0] must have"],
    ].entries()
  ) {
    const path = `${folder.path}/${i}.ts`;
    if (code) Deno.writeTextFileSync(path, code);
    const { message } = await assertRejects(() => loadProblem(path));
    assertStringIncludes(message, expected);
    assert(message.startsWith(`${path}: `) && !message.includes("\n"), message);
  }
});

Deno.test("loadProblem says where it looked for a relative path", async () => {
  await assertRejects(() => loadProblem("gone.ts"), Error, `no such file as ${Deno.cwd()}`);
});
