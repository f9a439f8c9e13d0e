import { tempFolder } from "../experiment/support.ts";
import { launchTask } from "../processes.ts";
import { specifier } from "../support.ts";

const HEAD = `import { basic, F, f, wrapped } from ${specifier("tests/support.ts")};`;

/** A folder with a module and a journal, and `deno task solve` on them. */
export function project(folder = tempFolder()) {
  const [module, journal] = ["p.ts", "j.jsonl"].map((name) => `${folder.path}/${name}`);
  const start = (...args: string[]) => launchTask("solve", [module, "--seed", "1", ...args]);
  return {
    ...folder,
    ...{ module, journal, start },
    /** The code may use `basic`, `F`, `f` and `wrapped`, and `first(name)`, which is true once. */
    write(code: string) {
      const first = `function first(name) {
        try { return Deno.mkdirSync(${JSON.stringify(folder.path)} + "/" + name), true; } catch {}
      }`;
      Deno.writeTextFileSync(module, `${HEAD}\n${first}\n${code}`);
    },
    /** The result of a run that must succeed. */
    async solve(...args: string[]) {
      const { code, out, err } = await start("--format", "json", ...args).ended;
      if (code !== 0) throw new Error(`solve gave ${code}: ${err}`);
      return JSON.parse(out);
    },
  };
}

/** Code that blocks its thread for ever, without using the processor. */
export const BLOCK = "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)";

/**
 * A module whose tenth call of the leader meets Ctrl-C, once. The terminal signals the simulator's
 * process too, and its death, which gives `value`, is seen before the signal is.
 */
export function spoiledModule(value = "NaN", callMs = 5): string {
  return `let calls = 0;
    export default basic({ async objective(x, y) {
      if (++calls < 10 || !first("stop")) return F(x, y);
      await new Promise((resolve) => setTimeout(resolve, ${callMs}));
      setTimeout(() => Deno.kill(Deno.pid, "SIGINT"), 10);
      return ${value};
    } }, { respond: (x) => x });`;
}
