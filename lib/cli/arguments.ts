// Command-line flags, with errors in the words that the user typed.
import { broken, checkWholeNumber, nearestName, show } from "../input/check.ts";
import { MAX_WORKERS } from "../experiment/worker_pool.ts";
import { parseArgs } from "../std.ts";

/** A command's flags, without their dashes. `help` is always among the switches. */
export interface Grammar<V extends string, S extends string> {
  values: readonly V[];
  switches: readonly S[];
  /** Whether words without a flag are accepted. */
  words?: boolean;
}

export interface Arguments<V extends string, S extends string> {
  values: Partial<Record<V, string>>;
  switches: Record<S | "help", boolean>;
  words: string[];
}

export function parseArguments<V extends string, S extends string>(
  args: readonly string[],
  grammar: Grammar<V, S>,
): Arguments<V, S> {
  const switches = [...grammar.switches, "help" as const];
  const names: string[] = [...grammar.values, ...switches];
  checkSwitches(args, switches);
  const parsed: Record<string, string[] | boolean | undefined> = parseArgs(normalised(args), {
    string: [...grammar.values, "_"],
    collect: grammar.values,
    boolean: switches,
    alias: { help: "h" },
    unknown(arg: string, name?: string) {
      if (name === undefined && grammar.words) return true;
      const flag = arg.split("=")[0];
      const guess = nearestName(flag.replace(/^-+/, ""), names);
      const hint = guess ? `did you mean --${guess}?` : "see --help";
      const fault = name === undefined ? `${show(arg)} follows no option` : `no option ${flag}`;
      throw new TypeError(`${fault}; ${hint}`);
    },
  });
  const values: Partial<Record<V, string>> = {};
  for (const name of grammar.values) {
    const given = (parsed[name] ?? []) as string[];
    if (given.length > 1) throw new TypeError(broken(`--${name}`, "be given once", given));
    if (given[0] === "") throw new TypeError(`--${name} needs a value; see --help`);
    if (given.length === 1) values[name] = given[0];
  }
  return {
    values,
    switches: Object.fromEntries(switches.map((name) => [name, Boolean(parsed[name])])),
    words: parsed._,
  } as Arguments<V, S>;
}

/** The parser would read a value for a switch, and "--no-x=..." as an option of another name. */
function checkSwitches(args: readonly string[], switches: readonly string[]): void {
  args.forEach((arg, i) => {
    const [flag, value = /^(true|false)$/.exec(args[i + 1])?.[0]] = arg.split("=");
    if (value === undefined || !switches.some((name) => flag === `--${name}`)) return;
    throw new TypeError(broken(flag, "have no value: give it alone, or leave it out", value));
  });
}

/** The parser takes "-1" for a flag unless it is written "--beta=-1". */
function normalised(args: readonly string[]): string[] {
  const joined: string[] = [];
  // Users of npm put "--" first by habit, and the parser would ignore all that follows it.
  for (const arg of args.filter((arg) => arg !== "--")) {
    const isValue = /^-[\d.]/.test(arg) && /^--[^=]+$/.test(joined.at(-1) ?? "");
    joined.push(isValue ? `${joined.pop()}=${arg}` : arg);
  }
  return joined;
}

/** The items of a comma-separated value. */
export function listOf(flag: string, text: string): string[] {
  const items = text.split(",").map((item) => item.trim());
  if (items.includes("")) throw new TypeError(broken(flag, "have no empty item", text));
  return items;
}

/** The number that `text` spells, or else the text, for a check to refuse by name. */
export function numberOf(text: string): number | string {
  return text.trim() === "" || Number.isNaN(Number(text)) ? text : Number(text);
}

/** As {@linkcode numberOf}, for a flag that takes one number and no list. */
export function decimalOf(flag: string, text: string): number | string {
  if (!/^[-+]?[\d.]*,[\d.,]+$/.test(text)) return numberOf(text);
  throw new TypeError(broken(flag, "be one number, with a decimal point and no comma", text));
}

/** In much of the world "10.000" is ten thousand, so it must not pass for 10. */
export function wholeNumberOf(flag: string, text: string, low: number, high: number): number {
  if (/^\d+([.,' _]\d{3})+$/.test(text.trim())) {
    const rule = `have no separator of thousands, as in ${text.replace(/\D/g, "")}`;
    throw new TypeError(broken(flag, rule, text));
  }
  return checkWholeNumber(flag, numberOf(text), low, high);
}

/** The value of `--workers`, if it was given. */
export function workersOf(text: string | undefined): number | undefined {
  return text === undefined ? undefined : wholeNumberOf("--workers", text, 1, MAX_WORKERS);
}
