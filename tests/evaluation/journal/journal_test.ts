// Resuming a run.
import { Journal } from "../../../lib/evaluation/journal/journal.ts";
import { solve, verify } from "../../../mod.ts";
import { unreliable } from "../../../problems/mod.ts";
import { assert, assertEquals, assertRejects, assertThrows } from "../../deps.ts";
import { basic, BRIEF, f, specifier, ticks, totalOf, wrapped } from "../../support.ts";
import { entriesOf, tempJournal } from "./support.ts";

const keyOf = ({ level, x, y }) => JSON.stringify([level, x, y]);

for (const options of BRIEF) {
  const test = (name, check, ignore = false) =>
    Deno.test(`a journal (${options.method}) ${name}`, { ignore }, async () => {
      using journal = tempJournal();
      await check(journal, await solve(basic(), options));
    });

  test("records each call, and replays a finished run with none", async (journal, unbroken) => {
    const { result, calls } = await journal.run(options);
    const text = journal.read();
    assertEquals([result, entriesOf(text).map(keyOf)], [unbroken, calls.map(keyOf)]);
    assertEquals(await journal.run({ ...options, seed: undefined }), { result, calls: [] });
    assertEquals(journal.read(), text);
  });

  test("resumes after an exception", async (journal, unbroken) => {
    let count = 0;
    const crashing = wrapped(basic(), (call) => ++count > 300 ? null.value : call());
    await assertRejects(() => journal.run(options, crashing), Error, "threw");
    const { result, calls } = await journal.run(options);
    assertEquals([result, calls.length], [unbroken, totalOf(unbroken) - 300]);
  });

  test("resumes after processes are killed", async (journal, unbroken) => {
    const script = `${journal.path}/run.ts`;
    Deno.writeTextFileSync(
      script,
      `import { solve } from ${specifier("mod.ts")};
      import { basic, ticks, wrapped } from ${specifier("tests/support.ts")};
      let calls = 0;
      const problem = wrapped(basic(), async (call) => {
        if (++calls === Number(Deno.args[0])) Deno.kill(Deno.pid, "SIGKILL");
        await ticks(calls * 7 % 11);
        return call();
      });
      const options = ${JSON.stringify({ ...options, journal: journal.file, concurrency: 4 })};
      console.log(JSON.stringify({ result: await solve(problem, options), calls }));`,
    );
    const run = (lastCall) =>
      new Deno.Command(Deno.execPath(), { args: ["run", "-RW", "--allow-run", script, lastCall] })
        .output();
    for (const lastCall of ["20", "150"]) assertEquals((await run(lastCall)).signal, "SIGKILL");
    const recorded = entriesOf(journal.read()).length;
    assert(recorded >= 170 - 2 * 4, `only the calls in flight may be lost; ${recorded} are kept`);
    assertEquals(JSON.parse(new TextDecoder().decode((await run("0")).stdout)), {
      result: unbroken,
      calls: totalOf(unbroken) - recorded,
    });
  }, Deno.build.os === "windows");

  test("lets a larger budget continue a run that ran out", async (journal, unbroken) => {
    for (const level of ["leader", "follower"]) {
      journal.write("");
      const maxEvaluations = { [level]: Math.floor(unbroken[level].evaluations / 2) };
      const first = await journal.run({ ...options, maxEvaluations });
      const second = await journal.run(options);
      assertEquals([first.result.stop, second.result], ["budget", unbroken]);
      // The rest went into checking the first run's answer.
      const reused = totalOf(unbroken) - second.calls.length;
      assert(reused >= 0.5 * first.calls.length, `${reused} of ${first.calls.length} reused`);
    }
  });

  test("replays noise, failures and respond at any concurrency", async (journal) => {
    let count = 0;
    const noisy = wrapped(unreliable(basic({ integers: [0] })), async (call) => {
      await ticks(count++ * 7 % 11);
      return call() + 1e-3 * Math.sin(count);
    });
    const responding = basic({}, { respond: ([x]) => x < 0 ? null : [x > 3 ? NaN : x] });
    for (const problem of [noisy, responding]) {
      journal.write("");
      const budgeted = { ...options, maxEvaluations: { follower: 2000 } };
      const { result } = await journal.run({ ...budgeted, concurrency: 5 }, problem);
      assertEquals(await journal.run(budgeted, problem), { result, calls: [] });
    }
  });

  test("does not keep a failure that an abort caused", async (journal, unbroken) => {
    const controller = new AbortController();
    let count = 0;
    const interrupted = wrapped(basic(), async (call) => {
      if (++count < 300) return call();
      await new Promise((resolve) => setTimeout(resolve, 2));
      setTimeout(() => controller.abort());
      return NaN;
    });
    await journal.run({ ...options, signal: controller.signal }, interrupted);
    assertEquals((await journal.run(options)).result, unbroken);
  });
}

Deno.test("a journal serves other seeds and methods, and verify", async () => {
  using journal = tempJournal();
  for (const options of [BRIEF[0], { seed: "other" }, BRIEF[1]]) {
    assertEquals((await journal.run(options)).result, await solve(basic(), options));
  }
  assertEquals((await journal.run({})).calls, []);
  let calls = 0;
  const problem = basic({}, { objective: (x, y) => (calls++, f(x, y)) });
  const check = () => verify(problem, { x: [2], y: [0] }, { journal: `${journal.path}/a/b.jsonl` });
  const first = await check();
  assertEquals([await check(), calls], [first, first.evaluations]);
});

Deno.test("a journal in use is refused", { ignore: Deno.build.os === "windows" }, async () => {
  using journal = tempJournal();
  const [started, release] = [Promise.withResolvers(), Promise.withResolvers()];
  const held = wrapped(basic(), (call) => (started.resolve(), release.promise.then(call)));
  const first = journal.run(BRIEF[0], held);
  await started.promise;
  await assertRejects(() => journal.run(), Error, "another run is using it");
  release.resolve();
  assertEquals(await first.then(({ result }) => result), (await journal.run()).result);
});

Deno.test("a full journal refuses before the call that it could not keep", () => {
  const lines = [];
  const file = { path: "j", append: (line) => lines.push(line) };
  const journal = new Journal(file, new Map(), 1, { pacer: {} }, 1);
  const query = { level: "leader", x: [0], y: [0] };
  journal.recall(query, () => ({ objective: 1, constraints: [], equalities: [] }));
  assertThrows(() => journal.recall(query, () => null.value), Error, "journal j: it is full, at 1");
  assertEquals(lines.length, 1);
});
