import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import {
  broken,
  checkKeys,
  checkNumber,
  checkObject,
  checkOptionalFunction,
  checkWholeNumber,
  MAX_TIMEOUT_SECONDS,
} from "../input/check.ts";

/** Options of {@linkcode simulator}. */
export interface SimulatorOptions {
  /**
   * The program and its arguments, which no shell reads. A file URL stands for its path.
   * A script that the working directory lacks is sought beside the calling module.
   */
  command: readonly (string | URL)[];
  /**
   * The most processes at once. One starts only when a call waits for it, so the run's
   * `concurrency` limits them too.
   * @default {the number of cores}
   */
  processes?: number;
  /** The seconds that one try may take, a fresh process's start included. By default, any time. */
  timeout?: number;
  /**
   * How many crashes or timeouts at a point make it a failed evaluation.
   * @default {3}
   */
  tries?: number;
  /** Text that starts each answer's line, for a program whose other prints look like answers. */
  prefix?: string;
  /** The program's working directory; by default, this process's. */
  cwd?: string | URL;
  /** Variables that are added to the program's environment. */
  env?: Readonly<Record<string, string>>;
  /** Given each line of the program that is not an answer. By default, `console.error`. */
  onOutput?: (line: string) => void;
}

/** The options with their defaults filled in, and paths for URLs. */
export interface Settings extends Required<Omit<SimulatorOptions, "command" | "cwd">> {
  command: string[];
  cwd?: string;
}

const FIELDS = ["command", "processes", "timeout", "tries", "prefix", "cwd", "env", "onOutput"];
const MAX_PROCESSES = 1024;
const MAX_TRIES = 100;

export function settingsOf(options: SimulatorOptions): Settings {
  checkObject("options", options);
  checkKeys("options", options, FIELDS);
  const { command, timeout = Infinity, tries = 3, prefix = "", cwd, env = {}, onOutput } = options;
  const { processes = Math.min(availableParallelism(), MAX_PROCESSES) } = options;
  if (!Array.isArray(command) || !command[0]) {
    const rule = 'be a list of a program and its arguments, such as ["python3", "model.py"]';
    throw new TypeError(broken("command", rule, command));
  }
  if (timeout !== Infinity) checkNumber("timeout", timeout, 0.001, MAX_TIMEOUT_SECONDS);
  if (typeof prefix !== "string" || /[\r\n]/.test(prefix)) {
    throw new TypeError(broken("prefix", "be text without a line end", prefix));
  }
  checkObject("env", env);
  for (const [name, value] of Object.entries(env)) {
    if (typeof value !== "string") throw new TypeError(broken(`env.${name}`, "be a string", value));
  }
  checkOptionalFunction("onOutput", onOutput);
  return {
    command: Array.from(command, (word, i) => pathOf(`command[${i}]`, word)),
    processes: checkWholeNumber("processes", processes, 1, MAX_PROCESSES),
    timeout,
    tries: checkWholeNumber("tries", tries, 1, MAX_TRIES),
    prefix,
    cwd: cwd === undefined ? undefined : pathOf("cwd", cwd),
    // Python holds back what it prints to a pipe, and the run would wait for ever.
    env: { PYTHONUNBUFFERED: "1", ...env },
    onOutput: onOutput ?? ((line) => console.error("%s", line)),
  };
}

function pathOf(field: string, word: unknown): string {
  if (typeof word !== "string" && !(word instanceof URL)) {
    throw new TypeError(broken(field, "be a string or a URL", word));
  }
  return `${word}`.startsWith("file:///") ? fileURLToPath(word) : `${word}`;
}

function availableParallelism(): number {
  // Node 20 has no navigator, and Deno asks for a permission before it tells node:os.
  return globalThis.navigator?.hardwareConcurrency ?? cpus().length;
}
