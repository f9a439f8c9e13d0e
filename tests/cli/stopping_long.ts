// However `solve` is stopped, it ends soon, prints its best pair and leaves a sound journal.
import { delay } from "../../lib/std.ts";
import { assertAlmostEquals, assertEquals, assertStringIncludes } from "../deps.ts";
import { BLOCK, project, spoiledModule } from "./support.ts";

const ignore = Deno.build.os === "windows";

// A wrapper may turn a simulator's death into a penalty.
for (const [value, callMs] of [["NaN", 5], ["1e9", 3000]]) {
  Deno.test(`solve does not record the ${value} that Ctrl-C causes`, { ignore }, async () => {
    using folder = project();
    folder.write(spoiledModule(value, callMs));
    assertEquals((await folder.start("--journal", folder.journal).ended).code, 130);
    assertEquals(Deno.readTextFileSync(folder.journal).match(/"NaN"|:1000000000\b/), null);
    assertEquals(await folder.solve("--journal", folder.journal), await folder.solve());
  });
}

const BLOCKING = `let calls = 0;
  export default basic({ objective(x, y) {
    if (++calls === 25 && first("block")) console.error("blocked"), ${BLOCK};
    return F(x, y);
  } }, { respond: (x) => x });`;

async function assertResumes(folder, out) {
  const { stop, leader, x, y } = JSON.parse(out);
  assertEquals([stop, leader.evaluations, y], ["aborted", 25, x]);
  assertAlmostEquals(leader.value, 2, 0.5);
  assertEquals(await folder.solve("--journal", folder.journal), await folder.solve());
}

Deno.test("--timeout ends solve while a function blocks", async () => {
  using folder = project();
  folder.write(BLOCKING);
  await using run = folder.start("--journal", folder.journal, "--format", "json", "--timeout", "2");
  const { code, out, err } = await run.ends();
  assertEquals(code, 0);
  assertStringIncludes(err, "a function is still running");
  await assertResumes(folder, out);
});

Deno.test("a second Ctrl-C ends solve while a function blocks", { ignore }, async () => {
  using folder = project();
  folder.write(BLOCKING);
  await using run = folder.start("--journal", folder.journal, "--format", "json");
  await run.says("blocked");
  run.kill("SIGINT");
  await delay(800);
  run.kill("SIGINT");
  const { code, out } = await run.ends();
  assertEquals(code, 130);
  await assertResumes(folder, out);
});

Deno.test("--timeout ends solve while the module blocks as it loads", async () => {
  using folder = project();
  folder.write(BLOCK);
  await using run = folder.start("--timeout", "0.1");
  const { code, err } = await run.ends();
  assertEquals(code, 1);
  assertStringIncludes(err, "--timeout passed before any pair was evaluated");
});
