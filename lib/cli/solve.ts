// `deno task solve`. See docs/command-line.md.
import { broken, checkChoice } from "../input/check.ts";
import { parseArguments } from "./arguments.ts";
import { print, runCommand } from "./command.ts";
import { SOLVE_HELP } from "./solve_help.ts";
import { isLinearFile, solveLinear } from "./solve_linear.ts";
import { solveModule } from "./solve_module.ts";
import { OPTION_FLAGS, solveOptions, timeoutOf } from "./solve_options.ts";

async function solveCommand(): Promise<void> {
  const { values, switches, words } = parseArguments(Deno.args, {
    values: [...OPTION_FLAGS, "start", "timeout", "format", "queue"],
    switches: ["no-verify"],
    words: true,
  });
  if (switches.help) return print(SOLVE_HELP);
  if (words.length === 0) throw new TypeError("name the module of a problem; see --help");
  const isPair = words.length === 2 && words.some(isLinearFile);
  if (words.length > 1 && !isPair) throw new TypeError(broken("MODULE", "be given once", words));
  const { format = "text", timeout, ...flags } = values;
  const isJson = checkChoice("--format", format, ["text", "json"]) === "json";
  const timeoutMs = timeout === undefined ? undefined : timeoutOf(timeout);
  const [path] = words;
  if (words.some(isLinearFile)) return await solveLinear(words, flags, isJson, timeoutMs);
  const { start, queue } = flags;
  const options = solveOptions(flags);
  if (start !== undefined && options.method === "nested-de") {
    throw new TypeError(broken("--start", 'come with --method "adaptive"', start));
  }
  const verifies = !switches["no-verify"];
  await solveModule({ path, options, start, queue, isJson, verifies }, timeoutMs);
}

if (import.meta.main) {
  await runCommand("solve", solveCommand);
  // A call that hangs, or a connection that the module holds open, must not keep the process.
  Deno.exit();
}
