// How every command starts and ends: Ctrl-C, one line for an error, and the exit code.
import { oneLine } from "../report/escape.ts";

/** The shell's codes for a process that a signal ended. */
const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 };
/** `deno task` forwards the Ctrl-C that the terminal has already sent, so one arrives twice. */
const ECHO_MS = 500;

/** An error of a command that was stopped by a signal. */
class Interrupted extends Error {
  constructor(message: string, readonly exitCode: number) {
    super(message);
  }
}

/**
 * A signal that Ctrl-C aborts with `Interrupted`. So does SIGTERM, by which a service manager or a
 * cluster's scheduler asks for the machine back. A second one calls `insist`, or ends the process.
 */
export function onInterrupt(message: string, insist?: () => void): AbortSignal {
  const controller = new AbortController();
  let first: number | undefined;
  for (const name of ["SIGINT", "SIGTERM"] as const) {
    if (name === "SIGTERM" && Deno.build.os === "windows") continue;
    Deno.addSignalListener(name, () => {
      first ??= performance.now();
      if (performance.now() - first > ECHO_MS) insist ? insist() : Deno.exit(EXIT_CODES[name]);
      controller.abort(new Interrupted(message, EXIT_CODES[name]));
    });
  }
  return controller.signal;
}

/** Runs `main`, and turns whatever it throws into one line on standard error. */
export async function runCommand(name: string, main: () => void | Promise<void>): Promise<void> {
  try {
    await main();
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    console.error("%s", `${name}: ${oneLine(withoutPasswords(message).replace(/\s*\n\s*/g, " "))}`);
    // A thread that is stuck in a user's function must not keep the process.
    Deno.exit(error instanceof Interrupted ? error.exitCode : 1);
  }
}

/**
 * An error may quote a queue's URL that was typed in the wrong place, perhaps cut short or made
 * into a path, so the whole of such a URL is hidden.
 */
function withoutPasswords(message: string): string {
  return message.replace(
    /\brediss?:(?:.*@[^\s"]*|[^\s"]*(?="\.\.\.)|\S*\?[^\s"]*)/gi,
    "redis://...",
  );
}

/** Prints a result. Given alone, text with a percent sign would be read as a format. */
export function print(text: string): void {
  console.log("%s", printable(text));
}

/** JSON leaves some control characters as they are, and takes this spelling of them too. */
export function printable(text: string): string {
  const spelt = (character: string) =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return text.replace(/[^\P{Cc}\n]/gu, spelt);
}
