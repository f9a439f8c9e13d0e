// A child process, on Deno or Node. Deno's own `node:child_process` would need `--allow-env`.
import { spawn } from "node:child_process";
import type { Socket } from "node:net";
import process from "node:process";

export interface Launch {
  command: readonly string[];
  cwd?: string;
  env?: Readonly<Record<string, string>>;
}

export interface Exit {
  code: number | null;
  signal: string | null;
}

export interface Child {
  pid: number;
  stdout: AsyncIterable<Uint8Array>;
  stderr: AsyncIterable<Uint8Array>;
  /** It rejects if the program could not be started. */
  exit: Promise<Exit>;
  /** A write to a process that has ended is lost; `exit` tells of that. */
  write(text: string): void;
  endInput(): void;
  /** Whether the child keeps this process alive. */
  hold(isHeld: boolean): void;
  /** Kills it, and all that it has started if it has a group. */
  kill(): void;
}

export const ON_DENO: boolean = "Deno" in globalThis;

/** Deno would stop to ask for a permission that the simulator itself does not need. */
export function mayRead(): boolean {
  return !ON_DENO || Deno.permissions.querySync({ name: "read" }).state === "granted";
}

/**
 * Whether each child leads a process group. That keeps Ctrl-C from it, and lets one signal end its
 * own children too. Deno sends such a signal only with an `--allow-run` that names no program.
 */
export function hasGroups(): boolean {
  if (process.platform === "win32") return false;
  return !ON_DENO || Deno.permissions.querySync({ name: "run" }).state === "granted";
}

export function startChild(launch: Launch): Child {
  const detached = hasGroups();
  const child = (ON_DENO ? startOnDeno : startOnNode)(launch, detached);
  const kill = () => {
    try {
      if (detached) process.kill(-child.pid, "SIGKILL");
      else child.kill();
    } catch {
      // It has ended already.
    }
  };
  return { ...child, kill };
}

function startOnDeno({ command: [program, ...args], cwd, env }: Launch, detached: boolean): Child {
  const pipes = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
  const child = new Deno.Command(program, { args, cwd, env, detached, ...pipes }).spawn();
  const input = child.stdin.getWriter();
  const { pid, stdout, stderr, status } = child;
  return {
    ...{ pid, stdout, stderr },
    exit: status.finally(() => input.abort().catch(() => {})),
    write: (text) => void input.write(new TextEncoder().encode(text)).catch(() => {}),
    endInput: () => void input.close().catch(() => {}),
    hold: (isHeld) => isHeld ? child.ref() : child.unref(),
    kill: () => child.kill("SIGKILL"),
  };
}

function startOnNode({ command: [program, ...args], cwd, env }: Launch, detached: boolean): Child {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, detached });
  const { pid = NaN, stdin, stdout, stderr } = child;
  stdin.on("error", () => {});
  return {
    ...{ pid, stdout, stderr },
    exit: new Promise((resolve, reject) =>
      child.on("error", reject).on("exit", (code, signal) => resolve({ code, signal }))
    ),
    write: (text) => void stdin.write(text),
    endInput: () => void stdin.end(),
    hold(isHeld) {
      for (const handle of [child, ...[stdin, stdout, stderr] as Socket[]]) {
        handle[isHeld ? "ref" : "unref"]();
      }
    },
    kill: () => void child.kill("SIGKILL"),
  };
}
