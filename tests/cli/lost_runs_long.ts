// A thread of `bench` that dies costs one run.
import { readRecords } from "../../lib/experiment/store.ts";
import { assertEquals, assertMatch } from "../deps.ts";
import { launchTask } from "../processes.ts";
import { project } from "./support.ts";

const HOARD = "for (const kept = [];;) kept.push(new Array(1e6).fill(0.5))";
const env = { DENO_V8_FLAGS: "--max-old-space-size=128" };

for (
  const [fate, code, message] of [
    ["runs out of memory", HOARD, "ran out of memory"],
    ["runs out of memory after a wait", `await 0; ${HOARD}`, "ran out of memory"],
    ["closes itself", "self.close(); await new Promise(() => {})", "called close"],
  ]
) {
  Deno.test(`bench loses only the run whose thread ${fate}`, async () => {
    using folder = project();
    folder.write(`export default basic({ async objective(x, y) {
      if (first("death")) { ${code}; }
      return F(x, y);
    } }, { respond: (x) => x });`);
    const line = "--method adaptive --runs 3 --workers 1 --format json --out";
    const bench = () =>
      launchTask("bench", [folder.module, ...line.split(" "), folder.file], { env });
    await using first = bench();
    const { code: status, out, err } = await first.ends();
    assertMatch(
      err,
      new RegExp(`^bench: lost a run: .*p.ts, seed \\d: its thread .*${message}`, "m"),
    );
    assertEquals([status, JSON.parse(out)[0].runs], [1, 2]);
    assertEquals([(await bench().ended).code, (await readRecords(folder.file)).size], [0, 3]);
  });
}
