// SciPy's methods on an application's composed function F(x, y(x)). Python asks for values over a pipe.
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { type Application, composedValue } from "../../problems/applications/application.ts";

export const PEER_METHODS = ["COBYQA", "L-BFGS-B", "Powell"] as const;
export type PeerMethod = typeof PEER_METHODS[number];

export interface PeerRun {
  scipy: string;
  /** Each new best value, with the number of solves made by then. */
  records: [solves: number, value: number][];
  /** The best point. */
  x: number[];
}

const SCRIPT = new URL("applications_scipy.py", import.meta.url);

export async function runPeer(
  problem: Application,
  method: PeerMethod,
  seed: number,
  budget: number,
): Promise<PeerRun> {
  const { bounds, sense } = problem.leader;
  const sign = sense === "max" ? -1 : 1;
  const python = new Deno.Command("python3", {
    args: ["-c", await Deno.readTextFile(SCRIPT), method, `${bounds.length}`, `${seed}`],
    // The matrices are small, and threads would only fight over them.
    env: { OPENBLAS_NUM_THREADS: "1" },
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const input = python.stdin.getWriter();
  const run: PeerRun = { scipy: "", records: [], x: [] };
  let [solves, least] = [0, Infinity];
  for await (const line of createInterface({ input: Readable.from(python.stdout) })) {
    if (run.scipy === "") run.scipy = line;
    else if (solves === budget) await input.close();
    else {
      const shares: number[] = JSON.parse(line);
      const x = bounds.map(([low, high], i) => low + shares[i] * (high - low));
      const value = composedValue(problem, x);
      solves++;
      if (sign * value < least) {
        least = sign * value;
        run.records.push([solves, value]);
        run.x = x;
      }
      await input.write(new TextEncoder().encode(`${sign * value}\n`));
    }
  }
  if (!(await python.status).success) {
    throw new Error(`${method} failed; the peers need python3 with SciPy 1.14 or later`);
  }
  return run;
}
