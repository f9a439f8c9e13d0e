// `deno task bench`. See docs/command-line.md.
import { checkChoice, checkWholeNumber } from "../check.ts";
import { type ExperimentProgress, runExperiment } from "../experiment/mod.ts";
import { PAPER_RUNS } from "../experiment/paper_plan.ts";
import { MAX_WORKERS } from "../experiment/worker_pool.ts";
import { progressBar, progressText } from "../report/progress.ts";
import { numberOf, parseArguments } from "./arguments.ts";
import { BENCH_HELP, DEFAULT_RUNS, problemList } from "./bench_help.ts";
import { benchOutput, FORMATS } from "./bench_output.ts";
import { benchPlan, PLAN_FLAGS } from "./bench_plan.ts";
import { onInterrupt, print, runCommand } from "./command.ts";
import { StatusLine } from "./status_line.ts";

const FULL_RUNS_HINT = `Each row is ${DEFAULT_RUNS} runs. For the paper's ${PAPER_RUNS}, add: ` +
  `--runs ${PAPER_RUNS}`;

async function bench(): Promise<void> {
  const { values, switches } = parseArguments(Deno.args, {
    values: [...PLAN_FLAGS, "workers", "out", "format"],
    switches: ["list"],
  });
  if (switches.help) return print(BENCH_HELP);
  if (switches.list) return print(problemList());
  const specs = benchPlan(values);
  const format = checkChoice("--format", values.format ?? "table", FORMATS);
  const workers = values.workers === undefined
    ? undefined
    : checkWholeNumber("--workers", numberOf(values.workers), 1, MAX_WORKERS);
  const file = values.out;
  const signal = onInterrupt(
    file === undefined
      ? "interrupted; with --out FILE, finished runs are kept"
      : `interrupted; finished runs are in ${file}, and the same command does the rest`,
  );
  const status = new StatusLine();
  const onProgress = (progress: ExperimentProgress) => {
    if (progress.done === progress.total) status.finish(progressText(progress));
    else status.update(progressText(progress), progressBar(progress));
  };
  const records = await runExperiment(specs, { file, workers, signal, onProgress })
    .finally(() => status.finish());
  print(benchOutput(records, format));
  if (values.runs === undefined && values.method !== "adaptive") {
    status.finish(`\n${FULL_RUNS_HINT}${file === undefined ? " --out runs.jsonl" : ""}`);
  }
}

if (import.meta.main) await runCommand("bench", bench);
