// `deno task bench`. See docs/command-line.md.
import { checkChoice } from "../input/check.ts";
import { type ExperimentProgress, runExperiment } from "../experiment/mod.ts";
import { PAPER_RUNS } from "../experiment/paper_plan.ts";
import { isModulePath } from "../experiment/problem_module.ts";
import { oneLine } from "../report/escape.ts";
import { counted } from "../report/format.ts";
import { progressBar, progressText } from "../report/progress.ts";
import { parseArguments, workersOf } from "./arguments.ts";
import { BENCH_HELP, DEFAULT_RUNS, problemList } from "./bench_help.ts";
import { benchOutput, FORMATS } from "./bench_output.ts";
import { benchPlan, changesReading, PLAN_FLAGS } from "./bench_plan.ts";
import { onInterrupt, print, runCommand } from "./command.ts";
import { loadQueue } from "./load_queue.ts";
import { StatusLine } from "./status_line.ts";

const FULL_RUNS_HINT = `Each row is ${DEFAULT_RUNS} runs. For the paper's ${PAPER_RUNS}, add: ` +
  `--runs ${PAPER_RUNS}`;

async function bench(): Promise<void> {
  const { values, switches, words } = parseArguments(Deno.args, {
    values: [...PLAN_FLAGS, "workers", "queue", "out", "format"],
    switches: ["list"],
    words: true,
  });
  if (switches.help) return print(BENCH_HELP);
  if (switches.list) return print(problemList());
  let specs = benchPlan(values, words);
  const format = checkChoice("--format", values.format ?? "table", FORMATS);
  const workers = workersOf(values.workers);
  const { out: file, queue } = values;
  if (queue !== undefined && workers !== undefined) {
    throw new TypeError("with --queue, give --workers to each `deno task worker` instead");
  }
  const hasModules = specs.some(({ problem }) => isModulePath(problem));
  if (!hasModules) giveUp(queue === undefined ? ["run", "net", "env"] : ["run"]);
  const signal = onInterrupt(
    file === undefined
      ? "interrupted; with --out FILE, finished runs are kept"
      : `interrupted; finished runs are in ${file}, and the same command does the rest`,
  );
  const status = new StatusLine();
  const onNotice = (text: string) => status.finish(`bench: ${oneLine(text)}`);
  if (values.reading === undefined && file !== undefined && await changesReading(specs, file)) {
    specs = benchPlan({ ...values, reading: "as-printed" }, words);
    onNotice(
      `${file} holds only as-printed runs, so these are as printed too; ` +
        "for the paper as it was run, add --reading as-run",
    );
  }
  const onProgress = (progress: ExperimentProgress) => {
    if (progress.done === progress.total) status.finish(progressText(progress));
    else status.update(progressText(progress), progressBar(progress));
  };
  let lost = 0;
  const onLostRun = ({ message }: Error) => {
    lost++;
    onNotice(`lost a run: ${message}`);
  };
  const options = { file, signal, onProgress, onLostRun };
  const running = queue === undefined
    ? runExperiment(specs, { ...options, workers })
    : (await loadQueue()).runQueuedExperiment(specs, { ...options, queue, onNotice });
  const records = await running.finally(() => status.finish());
  if (records.length > 0) print(benchOutput(records, format));
  if (lost > 0) throw new Error(`${counted(lost, "run")} of ${specs.length} lost, and left out`);
  if (values.runs === undefined && values.method !== "adaptive" && !hasModules) {
    status.finish(`\n${FULL_RUNS_HINT}${file === undefined ? " --out runs.jsonl" : ""}`);
  }
}

/** The task has these permissions only for the sake of users' simulators and the queue. */
function giveUp(names: ("run" | "net" | "env")[]): void {
  for (const name of names) Deno.permissions.revokeSync({ name });
}

if (import.meta.main) await runCommand("bench", bench);
