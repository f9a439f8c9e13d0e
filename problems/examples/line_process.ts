import { createInterface } from "node:readline";
import { Readable } from "node:stream";

/**
 * A program that answers each line of input with a line of output. It starts at the first question
 * and stays up, which spares each evaluation a start, and it ends when this process does.
 */
export function lineProcess(command: string, args: string[]): (line: string) => Promise<string> {
  let running: ReturnType<typeof start> | undefined;
  let unanswered = 0;

  function start() {
    const child = new Deno.Command(command, { args, stdin: "piped", stdout: "piped" }).spawn();
    const answers = createInterface({ input: Readable.from(child.stdout) })[Symbol.asyncIterator]();
    return { child, answers, questions: child.stdin.getWriter() };
  }

  return async (line) => {
    const { child, answers, questions } = running ??= start();
    if (unanswered++ === 0) child.ref();
    try {
      // Answers come in the order of the questions, so several may be in flight.
      const asked = questions.write(new TextEncoder().encode(`${line}\n`));
      const [{ value, done }] = await Promise.all([answers.next(), asked]);
      if (done) throw new Error(`the simulator ended with code ${(await child.status).code}`);
      return value;
    } finally {
      // An idle program must not keep this one alive.
      if (--unanswered === 0) child.unref();
    }
  };
}
