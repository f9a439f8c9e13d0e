// `deno task solve`. See docs/command-line.md.
import { broken, checkChoice } from "../input/check.ts";
import { parseArguments } from "./arguments.ts";
import { print, runCommand } from "./command.ts";
import { SOLVE_HELP } from "./solve_help.ts";
import { isLinearFile, solveLinear } from "./solve_linear.ts";
import { solveModule } from "./solve_module.ts";
import { CSV_IS_FOR_FRONTS, OPTION_FLAGS, solveOptions, timeoutOf } from "./solve_options.ts";
import { reportRequest } from "./solve_report.ts";

async function solveCommand(): Promise<void> {
  const { values, switches, words } = parseArguments(Deno.args, {
    values: [...OPTION_FLAGS, "start", "timeout", "format", "queue", "report", "report-solves"],
    switches: ["no-verify"],
    words: true,
  });
  if (switches.help) return print(SOLVE_HELP);
  if (words.length === 0) throw new TypeError("name the module of a problem; see --help");
  const isPair = words.length === 2 && words.some(isLinearFile);
  if (words.length > 1 && !isPair) throw new TypeError(broken("MODULE", "be given once", words));
  const { format = "text", timeout, report: page, "report-solves": solves, ...flags } = values;
  const form = checkChoice("--format", format, ["text", "json", "csv"]);
  const report = await reportRequest(page, solves, flags.journal);
  const timeoutMs = timeout === undefined ? undefined : timeoutOf(timeout);
  const [path] = words;
  if (words.some(isLinearFile)) {
    if (form === "csv") throw new TypeError(CSV_IS_FOR_FRONTS);
    return await solveLinear(words, flags, form === "json", { timeoutMs, report });
  }
  const { start, queue } = flags;
  const options = solveOptions(flags);
  if (start !== undefined && options.method === "nested-de") {
    throw new TypeError(broken("--start", 'come with --method "adaptive"', start));
  }
  const verifies = !switches["no-verify"];
  await solveModule({ path, options, start, queue, format: form, verifies, report }, timeoutMs);
}

if (import.meta.main) {
  await runCommand("solve", solveCommand);
  // A call that hangs, or a connection that the module holds open, must not keep the process.
  Deno.exit();
}
