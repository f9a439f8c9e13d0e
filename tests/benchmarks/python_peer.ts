// A peer in Python, which asks for values over a pipe.
import { createInterface } from "node:readline";
import { Readable } from "node:stream";

export interface PeerMessage {
  version?: string;
  /** The point that it recommends. */
  answer?: number[];
  points?: number[][];
}

/** `hear` gives the values to send back, or "end" once the peer has had its budget. */
export async function converse(
  script: URL,
  task: { method: string },
  hear: (message: PeerMessage) => unknown[] | "end" | undefined,
): Promise<void> {
  const python = new Deno.Command("python3", {
    args: ["-c", await Deno.readTextFile(script), JSON.stringify(task)],
    // The matrices are small, and threads would only fight over them.
    env: { OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1", PYTHONWARNINGS: "ignore" },
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const input = python.stdin.getWriter();
  for await (const line of createInterface({ input: Readable.from(python.stdout) })) {
    const reply = hear(JSON.parse(line));
    if (reply === "end") await input.close();
    else if (reply) await input.write(new TextEncoder().encode(`${JSON.stringify(reply)}\n`));
  }
  if (!(await python.status).success) {
    throw new Error(`${task.method} failed; see --help for what the peers need`);
  }
}
