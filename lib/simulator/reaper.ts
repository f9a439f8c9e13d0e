// Ends a pool's processes when their owner can no longer: at its exit, or after a SIGKILL.
import process from "node:process";
import { type Child, hasGroups, ON_DENO, startChild } from "./child.ts";

/** Reads "+pid" and "-pid". Its input ends when the owner's process or thread does. */
const WATCHDOG = `
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => {});
  const groups = new Set();
  let rest = "";
  process.stdin.on("data", (chunk) => {
    const lines = (rest + chunk).split("\\n");
    rest = lines.pop();
    for (const pid of lines.map(Number)) pid > 0 ? groups.add(pid) : groups.delete(-pid);
  }).on("end", () => {
    for (const pid of groups) try { process.kill(-pid, "SIGKILL"); } catch {}
    process.exit();
  });`;

export class Reaper {
  readonly #children = new Set<Child>();
  readonly #watchdog = startWatchdog();
  readonly #killAll = () => {
    for (const child of this.#children) child.kill();
    this.#watchdog?.kill();
  };

  constructor() {
    process.on("exit", this.#killAll);
  }

  adopt(child: Child): void {
    this.#children.add(child);
    this.#watchdog?.write(`+${child.pid}\n`);
    child.exit.catch(() => {}).then(() => {
      // What it has started goes with it.
      child.kill();
      this.#children.delete(child);
      this.#watchdog?.write(`-${child.pid}\n`);
    });
  }

  /** Kills whatever is left. */
  async close(): Promise<void> {
    process.off("exit", this.#killAll);
    const all = [...this.#children, ...this.#watchdog ? [this.#watchdog] : []];
    for (const child of all) child.hold(true);
    this.#killAll();
    await Promise.allSettled(all.map(({ exit }) => exit));
  }
}

function startWatchdog(): Child | undefined {
  // A compiled program's own path leads to no interpreter.
  if (!hasGroups() || (ON_DENO && Deno.build.standalone)) return undefined;
  const command = ON_DENO ? [Deno.execPath(), "eval", "--no-config"] : [process.execPath, "-e"];
  const watchdog = startChild({ command: [...command, WATCHDOG], env: { NODE_OPTIONS: "" } });
  watchdog.hold(false);
  for (const stream of [watchdog.stdout, watchdog.stderr]) drain(stream).catch(() => {});
  return watchdog;
}

async function drain(stream: AsyncIterable<unknown>): Promise<void> {
  for await (const _ of stream);
}
