import { simulator } from "../../lib/simulator/mod.ts";
import { solve } from "../../mod.ts";
import carbonTax from "../../problems/examples/carbon_tax.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects, assertThrows } from "../deps.ts";
import { needs } from "../needs.ts";
import { launch, living, until } from "../processes.ts";
import { basic, BRIEF, specifier } from "../support.ts";
import { pythonTest } from "./support.ts";

const quiet = { onOutput() {} };
const SQUARE = 'say({"objective": (y[0] - x[0]) * (y[0] - x[0])})';

pythonTest("simulator gives the function's result, among stray prints", async (context) => {
  const { program, pids } = context;
  const lines = new Set();
  const command = program(
    `print("step", 1); print(x); say({"step": 1}); print("..", end="")
    ${SQUARE}`,
    'print("loading")',
  );
  const evaluate = simulator({ command, processes: 2, onOutput: (line) => lines.add(line) });
  const options = { ...BRIEF[1], concurrency: 8 };
  assertEquals(
    await solve(basic({}, { objective: undefined, evaluate }), options),
    await solve(basic({}, { objective: ([x], [y]) => (y - x) * (y - x) }), options),
  );
  assert(lines.has("loading") && lines.has("step 1"));
  // Each process that takes a first question is started twice.
  assert(pids().length <= 4);
  assertEquals(living(pids()), []);
});

pythonTest("simulator tries a point again after a crash and a hang", async ({ program, pids }) => {
  const command = program(`if first("crash"): os._exit(3)
    if first("hang"): time.sleep(600)
    say(x)`);
  await using respond = simulator({ command, timeout: 2, ...quiet });
  assertEquals(await respond([7]), [7]);
  assertEquals([pids().length, living(pids())], [3, []]);
});

pythonTest("a point that crashes at every try is a failed evaluation", async (context) => {
  const { program, folder } = context;
  const command = program(`if x[0] < 0: open("${folder.file}", "a").write("."); 1 / 0
    say(x * 2)`);
  await using model = simulator({ command, tries: 2, ...quiet });
  assertEquals([await model([-1], [0]), await model([1])], [{ objective: NaN }, [1, 1]]);
  assertEquals(Deno.readTextFileSync(folder.file), "..");
  const problem = basic({ bounds: [[-1, 4]] }, { bounds: [[-5, 5], [-5, 5]], respond: model });
  const options = { ...BRIEF[1], leaderGenerations: 1, journal: `${folder.path}/j` };
  const result = await solve(problem, options);
  assert(result.follower.failures > 0);
  assertEquals(await solve(problem, options), result);
});

pythonTest("a program that cannot start is an error that shows why", async ({ program }) => {
  for (
    const [command, message] of [
      [() => program("pass", "import no_such_package"), "No module named 'no_such_package'"],
      [() => program("pass", "sys.exit()"), "it cannot start: before any question it ended"],
      [() => ["no-such-program"], "it cannot start"],
      [() => ["echo [1] && true"], "it cannot start"],
    ]
  ) {
    await using model = simulator({ command: command(), tries: 1, ...quiet });
    await assertRejects(() => model([1]), Error, message);
  }
});

pythonTest("a program that never answers is an error", async ({ program }) => {
  await using model = simulator({
    command: program("print('done')"),
    tries: 1,
    timeout: 0.02,
    ...quiet,
  });
  for (let x = 1; x < 10; x++) assertEquals(await model([x]), [NaN]);
  await assertRejects(() => model([0]), Error, "it answered at none of 10 points");
});

pythonTest(
  "prints that look like answers are refused, unless there is a prefix",
  async (context) => {
    await using vague = simulator({ command: context.program('os.write(1, b"[1]\\n[2]\\n")') });
    await assertRejects(() => vague([1]), Error, 'each be the answer, "[1]" and "[2]"');
    const command = context.program('print(x); print("y:", [2])');
    await using marked = simulator({ command, prefix: "y:", ...quiet });
    assertEquals([await marked([1]), await marked([3])], [[2], [2]]);
  },
);

pythonTest("an edit of the program is seen by a journal, and during a run", async (context) => {
  const { program, folder } = context;
  const run = (body) =>
    solve(basic({}, { respond: simulator({ command: program(body) }) }), {
      ...BRIEF[1],
      journal: folder.file,
    });
  await run("say(x)");
  await assertRejects(() => run("say([0])"), Error, "it is another problem's");
  await using model = simulator({ command: program("say(x); break") });
  await model([1]);
  program("say([0])");
  await assertRejects(() => model([1]), Error, "it was edited during the run");
});

const HANG = `import subprocess
  note(subprocess.Popen(["sleep", "600"]).pid)
  time.sleep(600)`;

pythonTest("an aborted run ends its hung simulator, and what that started", async (context) => {
  const { program, pids } = context;
  const controller = new AbortController();
  const problem = basic({}, { respond: simulator({ command: program(HANG) }) });
  const running = solve(problem, { ...BRIEF[1], signal: controller.signal });
  await until(() => pids().length === 2);
  controller.abort(new Error("enough"));
  await assertRejects(() => running, Error, "enough");
  await until(() => living(pids()).length === 0);
});

for (const signal of ["SIGKILL", "SIGINT"]) {
  pythonTest(`no process outlives a ${signal} of its owner`, async ({ program, pids, folder }) => {
    Deno.writeTextFileSync(
      `${folder.path}/main.ts`,
      `import { simulator } from ${specifier("lib/simulator/mod.ts")};
      await simulator({ command: ${JSON.stringify(program(HANG))} })([1]);`,
    );
    await using owner = launch(Deno.execPath(), ["run", "--allow-run", `${folder.path}/main.ts`]);
    await until(() => pids().length === 2);
    await owner.kill(signal);
    await until(() => living(pids()).length === 0);
  });
}

pythonTest(
  "an idle simulator lets its owner end, with a narrow permission too",
  async (context) => {
    const { program, pids, folder } = context;
    Deno.writeTextFileSync(
      `${folder.path}/main.ts`,
      `import { simulator } from ${specifier("lib/simulator/mod.ts")};
    const command = ${JSON.stringify(program("say(x); time.sleep(600)"))};
    console.log(await simulator({ command })([1]));`,
    );
    for (const flag of ["--allow-run", "--allow-run=python3"]) {
      const { out, err } = await launch(Deno.execPath(), ["run", flag, `${folder.path}/main.ts`])
        .ended;
      assertEquals(out, "[ 1 ]\n", err);
      await until(() => living(pids()).length === 0);
    }
  },
);

Deno.test("simulator checks its options at once", () => {
  const command = ["a"];
  for (
    const [options, message] of [
      [{ command: "python3 model.py" }, "command must be a list of a program and its arguments"],
      [{ command: [] }, "command must be a list"],
      [{ command: ["a", 1] }, "command[1] must be a string or a URL; received 1"],
      [{ command, processes: 0 }, "processes must be a whole number from 1"],
      [{ command, timeout: "5" }, "timeout must be a number"],
      [{ command, tries: 1.5 }, "tries must be a whole number"],
      [{ command, env: { N: 1 } }, "env.N must be a string"],
      [{ command, timout: 1 }, 'did you mean "timeout"'],
    ]
  ) assertThrows(() => simulator(options), Error, message);
});

const hasScipy = await Promise.try(() =>
  launch("python3", ["-c", "import importlib.util as u; assert u.find_spec('scipy')"]).ended
).then(({ code }) => code === 0, () => false);

Deno.test(needs("SciPy", hasScipy, "the Python example reaches its optimum"), async () => {
  // Where all plants run, each makes 1/3 + (the mean price - its own) / 4.
  const { x: [tax], y: [coal], leader } = await solve(carbonTax, { seed: 1 });
  const slope = 10 * (1.16 - 1.4 ** 2 / 3) / 4;
  assertAlmostEquals(tax, slope, 1e-2);
  assertAlmostEquals(coal, 1 / 3 + (1 + (1.4 / 3 - 1) * tax) / 4, 1e-5);
  assertAlmostEquals(leader.value, 10 * (1.4 / 3 + 1 / 4) - slope ** 2 / 2, 1e-4);
});
