// How every command starts and ends: Ctrl-C, one line for an error, and the exit code.

/** The shell's code for a process ended by Ctrl-C. */
const INTERRUPTED = 130;
/** `deno task` forwards the Ctrl-C that the terminal has already sent, so one arrives twice. */
const ECHO_MS = 500;

/** An error of a command that was stopped by Ctrl-C. */
class Interrupted extends Error {}

/** A signal that Ctrl-C aborts with `Interrupted`. A second Ctrl-C ends the process at once. */
export function onInterrupt(message: string): AbortSignal {
  const controller = new AbortController();
  let first: number | undefined;
  Deno.addSignalListener("SIGINT", () => {
    first ??= performance.now();
    if (performance.now() - first > ECHO_MS) Deno.exit(INTERRUPTED);
    controller.abort(new Interrupted(message));
  });
  return controller.signal;
}

/** Runs `main`, and turns whatever it throws into one line on standard error. */
export async function runCommand(name: string, main: () => void | Promise<void>): Promise<void> {
  try {
    await main();
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    console.error("%s", `${name}: ${withoutPasswords(message).replace(/\s*\n\s*/g, " ")}`);
    Deno.exitCode = error instanceof Interrupted ? INTERRUPTED : 1;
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
  console.log("%s", text);
}
