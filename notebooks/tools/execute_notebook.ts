import { RECORDING } from "../analysis/records_file.ts";
import { runJupyter } from "./jupyter.ts";

interface Output {
  output_type: string;
  data?: Record<string, unknown>;
  ename?: string;
  evalue?: string;
}

export interface Notebook {
  cells: {
    cell_type: string;
    source: string | string[];
    metadata?: { image?: string };
    outputs?: Output[];
  }[];
}

/** Each of these at the start of a line must yield one table or figure. */
const SHOW_CALL = /^await show\(/gm;

function isTableOrFigure({ data = {} }: Output): boolean {
  return "text/html" in data || "image/svg+xml" in data;
}

/** What is wrong with an executed notebook: errors, and tables or figures that did not arrive. */
export function faultsOf({ cells }: Notebook): string[] {
  return cells.flatMap(({ cell_type, source, outputs = [] }, i) => {
    if (cell_type !== "code") return [];
    const error = outputs.find((output) => output.output_type === "error");
    if (error) return [`cell ${i + 1}: ${error.ename}: ${error.evalue}`];
    const expected = [source].flat().join("").match(SHOW_CALL)?.length ?? 0;
    const shown = outputs.filter(isTableOrFigure).length;
    return shown < expected
      ? [`cell ${i + 1} shows ${shown} of ${expected} tables or figures`]
      : [];
  });
}

/** Executes a notebook in its own folder, and returns its new text. The file is not changed. */
export async function executeNotebook(path: string): Promise<string> {
  const { success, stdout, stderr } = await runJupyter([
    ...["nbconvert", "--to=notebook", "--execute", "--allow-errors", "--stdout"],
    ...["timeout=-1", "record_timing=False", "kernel_name=deno"]
      .map((setting) => `--ExecutePreprocessor.${setting}`),
    path,
  ], { env: { [RECORDING]: "1" } });
  const [text, log] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  if (!success) throw new Error(`${path}: ${log.trim().split("\n").at(-1)}`);
  // The kernel may print before nbconvert does.
  const notebook: Notebook = JSON.parse(text.slice(text.search(/^\{$/m)));
  const [fault] = faultsOf(notebook);
  if (fault) throw new Error(`${path}, ${fault}`);
  for (const cell of notebook.cells) {
    // A finished progress bar tells of this execution, not of the results.
    cell.outputs &&= cell.outputs.filter((output) =>
      output.output_type !== "display_data" || isTableOrFigure(output)
    );
  }
  return JSON.stringify(notebook, null, 1) + "\n";
}
