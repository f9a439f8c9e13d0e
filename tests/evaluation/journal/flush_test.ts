import fs from "node:fs";
import { assert } from "../../deps.ts";
import { until } from "../../processes.ts";
import { basic, BRIEF, wrapped } from "../../support.ts";
import { tempJournal } from "./support.ts";

/** Notes how long the file was at its last flush. */
function watchFlushes() {
  const { fdatasyncSync } = fs;
  const watch = { size: 0, [Symbol.dispose]: () => fs.fdatasyncSync = fdatasyncSync };
  fs.fdatasyncSync = (descriptor) => {
    fdatasyncSync(descriptor);
    watch.size = fs.fstatSync(descriptor).size;
  };
  return watch;
}

const options = { ...BRIEF[1], maxEvaluations: { follower: 10 } };

Deno.test("a journal is flushed while the next call takes its time", async () => {
  using journal = tempJournal();
  using flushed = watchFlushes();
  let calls = 0;
  const problem = wrapped(basic(), async (call) => {
    if (++calls === 5) await until(() => flushed.size === journal.read().length);
    return call();
  });
  await journal.run(options, problem);
  assert(calls > 5);
});

Deno.test("a slow call's line is flushed before the next call, which may block", async () => {
  using journal = tempJournal();
  using flushed = watchFlushes();
  const unflushed = [];
  const problem = wrapped(basic(), (call) => {
    unflushed.push(journal.read().length - flushed.size);
    if (unflushed.length === 5) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1050);
    return call();
  });
  await journal.run(options, problem);
  assert(unflushed[5] === 0, `${unflushed}`);
});
