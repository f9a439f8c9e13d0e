// `deno task worker`. See docs/many-machines.md.
import { serveQueue } from "../queue/mod.ts";
import { checkSeconds } from "../queue/options.ts";
import { numberOf, parseArguments, workersOf } from "./arguments.ts";
import { onInterrupt, print, runCommand } from "./command.ts";
import { StatusLine } from "./status_line.ts";

const HELP = `Does the jobs that "bench --queue" and "solve --queue" put on a Redis server.
It runs the test problems and the modules named here, and no other code.

Usage: deno task worker --queue URL [options] [MODULE...]

  --queue URL      redis://host:port/database, or rediss:// for TLS
  --workers N      threads, each with one job at a time (default: one for each core)
  --lease SECONDS  the silence after which this worker's jobs go to others (default: 15)
  --help, -h       print this

Put a password in the environment variable REDIS_PASSWORD: "deno task" echoes its arguments.
Ctrl-C puts the unfinished jobs back on the queue.

Examples:
  deno task worker --queue redis://localhost
  deno task worker --queue redis://localhost --workers 4 my_problem.ts`;

async function worker(): Promise<void> {
  const { values, switches, words } = parseArguments(Deno.args, {
    values: ["queue", "workers", "lease"],
    switches: [],
    words: true,
  });
  if (switches.help) return print(HELP);
  if (values.queue === undefined) throw new TypeError("--queue URL is needed; see --help");
  const workers = workersOf(values.workers);
  const lease = values.lease === undefined
    ? undefined
    : checkSeconds("--lease", numberOf(values.lease));
  const terminated = new AbortController();
  // This is how a service manager or a cluster's scheduler asks for the machine back.
  if (Deno.build.os !== "windows") Deno.addSignalListener("SIGTERM", () => terminated.abort());
  const signal = AbortSignal.any([onInterrupt("interrupted"), terminated.signal]);
  const status = new StatusLine();
  const onNotice = (text: string) => status.finish(`worker: ${text}`);
  await serveQueue({ queue: values.queue, modules: words, workers, lease, signal, onNotice });
  onNotice("stopped; any unfinished jobs go to other workers");
  // A module may hold a timer or a process open.
  Deno.exit();
}

if (import.meta.main) await runCommand("worker", worker);
