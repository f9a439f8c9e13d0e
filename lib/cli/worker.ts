// `deno task worker`. See docs/many-machines.md.
import { serveQueue } from "../queue/mod.ts";
import { checkSeconds } from "../queue/options.ts";
import { decimalOf, parseArguments, workersOf } from "./arguments.ts";
import { onInterrupt, print, runCommand } from "./command.ts";
import { StatusLine } from "./status_line.ts";

const HELP = `Does the jobs that "bench --queue" and "solve --queue" put on a Redis server.
It runs the test problems and the modules named here, and no other code.

Usage: deno task worker --queue URL [options] [MODULE...]

  --queue URL      redis://host:port/database, or rediss:// for TLS
  --workers N      threads, each with one job at a time (default: one for each core)
  --lease SECONDS  the silence after which this worker's jobs go to others (default: 15)
  --job-timeout SECONDS
                   end a job that takes longer, and have it tried again (default: never)
  --help, -h       print this

Put a password in the environment variable REDIS_PASSWORD: "deno task" echoes its arguments.
Ctrl-C puts the unfinished jobs back on the queue.

Examples:
  deno task worker --queue redis://localhost
  deno task worker --queue redis://localhost --workers 4 my_problem.ts`;

async function worker(): Promise<void> {
  const { values, switches, words } = parseArguments(Deno.args, {
    values: ["queue", "workers", "lease", "job-timeout"],
    switches: [],
    words: true,
  });
  if (switches.help) return print(HELP);
  if (values.queue === undefined) throw new TypeError("--queue URL is needed; see --help");
  const workers = workersOf(values.workers);
  const [lease, jobTimeout] = (["lease", "job-timeout"] as const).map((name) => {
    const [flag, text] = [`--${name}`, values[name]];
    return text === undefined ? undefined : checkSeconds(flag, decimalOf(flag, text));
  });
  const signal = onInterrupt("interrupted");
  const status = new StatusLine();
  const onNotice = (text: string) => status.finish(`worker: ${text}`);
  await serveQueue({
    queue: values.queue,
    modules: words,
    workers,
    lease,
    jobTimeout,
    signal,
    onNotice,
  });
  onNotice("stopped; any unfinished jobs go to other workers");
  // A module may hold a timer or a process open.
  Deno.exit();
}

if (import.meta.main) await runCommand("worker", worker);
