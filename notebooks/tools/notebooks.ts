// `deno task notebooks`. See docs/notebooks.md.
import { cp } from "node:fs/promises";
import { parseArguments } from "../../lib/cli/arguments.ts";
import { print, runCommand } from "../../lib/cli/command.ts";
import { formatSeconds } from "../../lib/report/format.ts";
import { basename, join } from "../../lib/std.ts";
import { executeNotebook, type Notebook } from "./execute_notebook.ts";
import { requireJupyter, runJupyter } from "./jupyter.ts";
import { filesIn, tidyRecords } from "./recorded_runs.ts";

const HELP = `Executes the notebooks through Jupyter and saves their outputs.

Usage: deno task notebooks [--check] [NOTEBOOK...]
       deno task notebooks:open

  --check  work on a copy and change nothing; also fail if a run is not recorded`;

const RESULTS = join("notebooks", "results");
const NEEDED_BY_NOTEBOOKS = ["deno.json", "deno.lock", "mod.ts", "lib", "problems", "notebooks"];

async function executeAll(paths: string[], save: boolean): Promise<void> {
  for (const path of paths) {
    const start = performance.now();
    const text = await executeNotebook(path);
    if (save) {
      await Deno.writeTextFile(path, text);
      await saveImages(JSON.parse(text));
    }
    print(`${basename(path)}: ${formatSeconds((performance.now() - start) / 1000)}`);
  }
}

/** A cell whose metadata has `"image": "name"` keeps its first figure in docs/images/name.svg. */
async function saveImages({ cells }: Notebook): Promise<void> {
  for (const { metadata, outputs = [] } of cells) {
    const [svg] = outputs.map(({ data }) => data?.["image/svg+xml"]).filter(Boolean);
    if (!metadata?.image || !svg) continue;
    const path = join("docs", "images", `${basename(metadata.image)}.svg`);
    await Deno.writeTextFile(path, [svg].flat().join("") + "\n");
  }
}

async function checkCopy(paths: string[]): Promise<void> {
  const copy = await Deno.makeTempDir({ prefix: "notebooks-" });
  try {
    for (const name of NEEDED_BY_NOTEBOOKS) await cp(name, join(copy, name), { recursive: true });
    const recorded = () =>
      filesIn(join(copy, RESULTS), "").map((file) => Deno.statSync(file).size).join();
    const before = recorded();
    await executeAll(paths.map((path) => join(copy, "notebooks", basename(path))), false);
    if (recorded() !== before) throw new Error(`${RESULTS} lacks runs; run: deno task notebooks`);
  } finally {
    await Deno.remove(copy, { recursive: true });
  }
}

async function open(): Promise<void> {
  const tool = requireJupyter("lab", "notebook");
  // Jupyter has its own dialogue for Ctrl-C, and the kernel's folder must outlive that.
  Deno.addSignalListener("SIGINT", () => {});
  const terminal = { stdin: "inherit", stdout: "inherit", stderr: "inherit" } as const;
  // Jupyter serves nothing above its folder, and the notebooks link to the docs and the source.
  const place = tool === "lab"
    ? [
      "--LabApp.default_url=/lab/tree/notebooks",
      `--LabApp.app_settings_dir=${join(import.meta.dirname!, "lab")}`,
    ]
    : [
      "--NotebookApp.default_url=/tree/notebooks",
      "--JupyterNotebookApp.default_url=/tree/notebooks",
    ];
  Deno.exitCode = (await runJupyter([tool, ...place, ...Deno.args.slice(1)], terminal)).code;
}

await runCommand("notebooks", async () => {
  if (Deno.args[0] === "--open") return await open();
  const grammar = { values: [], switches: ["check"], words: true } as const;
  const { switches, words } = parseArguments(Deno.args, grammar);
  if (switches.help) return print(HELP);
  const paths = words.length > 0 ? words : filesIn("notebooks", ".ipynb");
  for (const path of paths) await Deno.stat(path);
  requireJupyter("nbconvert");
  if (switches.check) return await checkCopy(paths);
  await executeAll(paths, true);
  for (const file of filesIn(RESULTS, ".jsonl")) await tidyRecords(file);
});
