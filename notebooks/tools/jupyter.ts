// Jupyter with this Deno as its kernel, and nothing installed into the user's Jupyter.
import { DELIMITER, join } from "../../lib/std.ts";

const INSTALL_ADVICE = {
  nbconvert: "`pip install nbconvert` or `apt install jupyter-nbconvert jupyter-client`",
  notebook: "`pip install notebook` or `apt install jupyter-notebook`",
  lab: "`pip install jupyterlab`",
};

export type JupyterTool = keyof typeof INSTALL_ADVICE;

/** The first of `tools` that is installed, if any. */
export function findJupyter(...tools: JupyterTool[]): JupyterTool | undefined {
  return tools.find((tool) => {
    try {
      return new Deno.Command("jupyter", { args: [tool, "--version"] }).outputSync().success;
    } catch (error) {
      if (error instanceof Deno.errors.NotFound) return false;
      throw error;
    }
  });
}

/** The first of `tools` that is installed, or an error that says how to get the last. */
export function requireJupyter(...tools: JupyterTool[]): JupyterTool {
  const [found, last] = [findJupyter(...tools), tools.at(-1)!];
  if (found) return found;
  throw new Error(`\`jupyter ${last}\` is not installed; get it with ${INSTALL_ADVICE[last]}`);
}

/** Runs `jupyter` with a kernel named "deno" that exists only while it runs. */
export async function runJupyter(
  args: string[],
  options: Deno.CommandOptions,
): Promise<Deno.CommandOutput> {
  const data = await Deno.makeTempDir({ prefix: "deno-kernel-" });
  try {
    const folder = join(data, "kernels", "deno");
    await Deno.mkdir(folder, { recursive: true });
    const argv = [Deno.execPath(), "jupyter", "--kernel", "--conn", "{connection_file}"];
    const kernel = { argv, display_name: "Deno", language: "typescript" };
    await Deno.writeTextFile(join(folder, "kernel.json"), JSON.stringify(kernel));
    const JUPYTER_PATH = [data, Deno.env.get("JUPYTER_PATH")].filter(Boolean).join(DELIMITER);
    const env = { ...options.env, JUPYTER_PATH, NO_COLOR: "1" };
    return await new Deno.Command("jupyter", { ...options, args, env }).output();
  } finally {
    await Deno.remove(data, { recursive: true });
  }
}
