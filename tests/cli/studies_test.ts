// What the command says of workers and of noise.
import { assert, assertEquals, assertMatch } from "../deps.ts";
import { project } from "./support.ts";

Deno.test("solve names --batch when most workers would idle", async () => {
  using folder = project();
  folder.write("export default basic({}, { respond: (x) => x });");
  const warned = [];
  for (const flags of [["--concurrency", "16"], ["--concurrency", "16", "--batch", "16"], []]) {
    const { code, err } = await folder.start("--budget", "20", ...flags).ended;
    warned.push(code === 0 && /most workers will often idle.* set --batch to 16/.test(err));
  }
  assertEquals(warned, [true, false, false]);
});

Deno.test("solve prints a noisy value's standard error, and the result's warnings", async () => {
  using folder = project();
  folder.write(`let calls = 0;
    export default basic({ constraints: (_, [y]) => [y - 0.5] }, { respond: ([x]) => [x + 0.1 * Math.sin(++calls ** 2)] });`);
  const { out } = await folder.start("--budget", "80", "--no-verify").ended;
  assertMatch(out, /^leader .*, standard error 0\.\d+/m);
  assertMatch(out, /^warning +The leader's constraints are noisy/m);
  assert(!("standardError" in (await folder.solve("--budget", "80", "--noisy", "no")).leader));
});
