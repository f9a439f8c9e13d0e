import type { RunRecord } from "../../lib/experiment/mod.ts";
import { runKey } from "../../lib/experiment/spec.ts";
import { readRecords } from "../../lib/experiment/store.ts";

/** Settings under which a run takes milliseconds. */
export const QUICK = {
  method: "nested-de",
  leaderGenerations: 3,
  followerGenerations: 10,
} as const;

let made = 0;

/** A made-up record of P1, whose optimum is 100. */
export function fakeRecord(changes = {}): RunRecord {
  const { value = 100, violation = 0, cost = 1000, gap = 0, beta = 0, ...rest } = changes;
  return {
    key: `key ${made++}`,
    problem: "P1",
    options: { method: "nested-de", beta },
    seed: made,
    version: 1,
    x: [10],
    y: [10],
    feasible: violation === 0,
    stop: "converged",
    leader: { value, violation, evaluations: 60, failures: 0 },
    follower: { value: 0, violation: 0, evaluations: cost, failures: 0, response: "solved" },
    seconds: 1,
    check: { gap, version: 1 },
    ...rest,
  };
}

export function withoutTime({ seconds: _, ...record }: RunRecord) {
  return record;
}

/** A folder that is removed when it goes out of scope. */
export function tempFolder() {
  const path = Deno.makeTempDirSync();
  return {
    path,
    file: `${path}/runs.jsonl`,
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}

export const RESULTS = `${import.meta.dirname}/../../notebooks/results`;

/** The recorded runs of `specs`. It never computes one. */
export async function recorded(specs): Promise<RunRecord[]> {
  const records = await readRecords(`${RESULTS}/nested_de.jsonl`);
  const keys = await Promise.all(specs.map(runKey));
  const missing = specs.find((_, i) => !records.has(keys[i]));
  if (missing) {
    throw new Error(`not recorded: ${JSON.stringify(missing)}; run: deno task notebooks`);
  }
  return keys.map((key) => records.get(key));
}

export const MODULES = `${import.meta.dirname}/../fixtures/modules`;

/** Writes a module whose leader's objective is `body`. With the default, the optimum is 2. */
export function writeModule(path: string, body = "(x - 2) ** 2 + y ** 2", head = ""): string {
  Deno.writeTextFileSync(
    path,
    `${head}
    export default {
      leader: { bounds: [[-3, 4]], objective: ([x], [y]) => ${body} },
      follower: { bounds: [[-5, 5]], objective: ([x], [y]) => (y - x) ** 2 },
    };`,
  );
  return path;
}
