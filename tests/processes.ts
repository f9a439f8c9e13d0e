// Programs that a test starts, watches and stops.
import { delay } from "../lib/std.ts";

export const ROOT = `${import.meta.dirname}/..`;
export const PATIENCE_MS = 60_000;

/** Waits until `holds` gives something true, and returns that. */
export async function until(holds, what = () => `${holds}`) {
  const start = performance.now();
  while (true) {
    const value = await holds();
    if (value) return value;
    if (performance.now() - start > PATIENCE_MS) throw new Error(`waited in vain: ${what()}`);
    await delay(20);
  }
}

export function isInstalled(program: string): boolean {
  try {
    return new Deno.Command(program, { args: ["--version"] }).outputSync().success;
  } catch {
    return false;
  }
}

/** A running program. It is killed when it goes out of scope. */
export function launch(program: string, args: string[], options: Deno.CommandOptions = {}) {
  const env = { NO_COLOR: "1", ...options.env };
  const streams = { stdin: "null", stdout: "piped", stderr: "piped" } as const;
  const child = new Deno.Command(program, { ...options, ...streams, args, env }).spawn();
  const text = { out: "", err: "" };
  const read = async (name, stream) => {
    for await (const chunk of stream.pipeThrough(new TextDecoderStream())) text[name] += chunk;
  };
  let isOver = false;
  const ended = Promise.all([child.status, read("out", child.stdout), read("err", child.stderr)])
    .then(([{ code }]) => (isOver = true, { code, ...text }));
  const kill = (signal: Deno.Signal = "SIGKILL") => {
    try {
      child.kill(signal);
    } catch {
      // It has ended already.
    }
    return ended;
  };
  return {
    pid: child.pid,
    isOver: () => isOver,
    ended,
    kill,
    text,
    /** Waits for its end, but not for ever. */
    ends: () => until(() => isOver, () => `the end of ${text.out}${text.err}`).then(() => ended),
    /** Waits for the program to print `words`. */
    says: (words: string) =>
      until(() => {
        if ((text.out + text.err).includes(words)) return true;
        if (isOver) throw new Error(`it ended without "${words}": ${text.out}${text.err}`);
      }, () => `"${words}" in ${text.out}${text.err}`),
    [Symbol.asyncDispose]: async () => void await kill(),
  };
}

/** Runs a program to its end, and throws unless it succeeds. */
export async function succeed(program: string, args: string[], options?: Deno.CommandOptions) {
  const { code, out, err } = await launch(program, args, options).ended;
  if (code !== 0) throw new Error(`${program} ${args.join(" ")} gave ${code}:\n${out}${err}`);
  return { out, err };
}

/** Starts one of deno.json's tasks with its own permissions, in a process that a signal reaches. */
export function launchTask(name: string, args: string[], options: Deno.CommandOptions = {}) {
  const [, ...words] = JSON.parse(Deno.readTextFileSync(`${ROOT}/deno.json`)).tasks[name].split(
    " ",
  );
  return launch(Deno.execPath(), [...words, ...args], { cwd: ROOT, ...options });
}

/** A port on loopback that was ours a moment ago, and on which nothing listens now. */
export function freePort(): number {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

/** Those of the processes that still run. One that waits to be reaped has ended. */
export function living(pids: number[]): number[] {
  if (pids.length === 0) return [];
  const { stdout } = new Deno.Command("ps", { args: ["-o", "pid=,stat=", "-p", pids.join()] })
    .outputSync();
  return Array.from(
    new TextDecoder().decode(stdout).matchAll(/(\d+) +[^Z\s]/g),
    ([, pid]) => Number(pid),
  );
}

/** The processes that these have started, directly or not. */
export function descendantsOf(roots: number[]): number[] {
  const { stdout } = new Deno.Command("ps", { args: ["-A", "-o", "pid=,ppid="] }).outputSync();
  const pairs = [...new TextDecoder().decode(stdout).matchAll(/(\d+) +(\d+)/g)];
  const family = [...roots];
  for (const parent of family) {
    family.push(...pairs.filter(([, , ppid]) => Number(ppid) === parent).map(([, pid]) => +pid));
  }
  return family.slice(roots.length);
}
