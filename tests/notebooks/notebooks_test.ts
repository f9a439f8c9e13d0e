import { appendRecord, readRecords } from "../../lib/experiment/store.ts";
import { METHOD_VERSIONS } from "../../lib/method_versions.ts";
import { executeNotebook, faultsOf } from "../../notebooks/tools/execute_notebook.ts";
import { findJupyter } from "../../notebooks/tools/jupyter.ts";
import { filesIn, tidyRecords } from "../../notebooks/tools/recorded_runs.ts";
import { assert, assertEquals, assertRejects, assertStringIncludes } from "../deps.ts";
import { fakeRecord, tempFolder } from "../experiment/support.ts";
import { needs } from "../needs.ts";

const ROOT = `${import.meta.dirname}/../..`;

Deno.test("faultsOf notices a lost table", () => {
  const outputs = [{ output_type: "display_data", data: { "text/html": "<table>" } }];
  const cells = [{ cell_type: "code", source: ["await show(a);\n", "await show(b);"], outputs }];
  assertEquals(faultsOf({ cells }), ["cell 1 shows 1 of 2 tables or figures"]);
});

Deno.test("the notebooks are committed with all their outputs", () => {
  const paths = filesIn(`${ROOT}/notebooks`, ".ipynb");
  assert(paths.length >= 3);
  for (const path of paths) {
    assertEquals(faultsOf(JSON.parse(Deno.readTextFileSync(path))), [], path);
  }
});

Deno.test(
  needs("Jupyter", !!findJupyter("nbconvert"), "executeNotebook fails on an error"),
  async () => {
    using folder = tempFolder();
    const cells = ["const n = 6 * 7;", "throw new Error(`at ${n}`);"].map((source) => {
      return { cell_type: "code", source, metadata: {}, outputs: [], execution_count: null };
    });
    const path = `${folder.path}/broken.ipynb`;
    Deno.writeTextFileSync(
      path,
      JSON.stringify({ cells, metadata: {}, nbformat: 4, nbformat_minor: 4 }),
    );
    await assertRejects(() => executeNotebook(path), Error, "cell 2: Error: at 42");
  },
);

Deno.test("without Jupyter, the notebooks task says how to get it", async () => {
  const args = ["run", "--allow-all", "notebooks/tools/notebooks.ts"];
  const command = new Deno.Command(Deno.execPath(), { args, cwd: ROOT, env: { PATH: "" } });
  const { code, stderr } = await command.output();
  assertEquals(code, 1);
  assertStringIncludes(new TextDecoder().decode(stderr), "pip install nbconvert");
});

Deno.test("tidyRecords sorts, and drops what is superseded", async () => {
  using folder = tempFolder();
  const version = METHOD_VERSIONS["nested-de"];
  const [replaced, ten, two] = [2, 10, 2].map((seed) => fakeRecord({ seed, version }));
  for (const record of [replaced, ten, fakeRecord({ seed: 3, version: 0 }), two]) {
    appendRecord(folder.file, record);
  }
  await tidyRecords(folder.file);
  assertEquals([...(await readRecords(folder.file)).values()], [two, ten]);
});
