// A print must never be taken for an answer, and shift all later ones.
import { simulator } from "../../lib/simulator/mod.ts";
import { solve } from "../../mod.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertRejects,
  assertStringIncludes,
} from "../deps.ts";
import { launchTask } from "../processes.ts";
import { basic, specifier } from "../support.ts";
import { pythonTest } from "./support.ts";

const quiet = { onOutput() {} };
const SLOW = "time.sleep(0.05); say(x)";

pythonTest("a log that looks a little like an answer is passed over", async ({ program }) => {
  for (const stray of ["Loaded the grid. [7]", "42", "{}", "[[7]]"]) {
    for (
      const command of [
        () => program(SLOW, `print("${stray}")`),
        () => program(`print("${stray}"); ${SLOW}`),
      ]
    ) {
      await using respond = simulator({ command: command(), ...quiet });
      assertEquals(
        [await respond([1]), await respond([2]), await respond([3])],
        [[1], [2], [3]],
        stray,
      );
    }
  }
});

pythonTest(
  "a line at start-up that is a list stops the run, and reaches no journal",
  async ({ program, folder }) => {
    const respond = simulator({
      command: program(SLOW, 'time.sleep(0.2); print("[4.25]")'),
      ...quiet,
    });
    await assertRejects(
      () => solve(basic({}, { respond }), { seed: 1, journal: folder.file }),
      Error,
      '"[4.25]" and',
    );
    assert(!Deno.readTextFileSync(folder.file).includes("4.25"));
  },
);

pythonTest(
  "such a line is also seen where the solve outlasts the wait for the program's end",
  async ({ program }) => {
    await using respond = simulator({
      command: program("time.sleep(600)", 'print("[9.0]")'),
      ...quiet,
    });
    await assertRejects(() => respond([1]), Error, 'before any question it printed "[9.0]"');
  },
);

pythonTest(
  "a list that is printed at the start of a later solve is not its answer",
  async ({ program }) => {
    await using respond = simulator({
      command: program(`if x == [8]: say([0])\ntime.sleep(0.4); say(x)`),
      ...quiet,
    });
    for (const x of [1, 2, 3, 4, 5]) assertEquals(await respond([x]), [x]);
    await assertRejects(() => respond([8]), Error, '"[0]" and "[8]"');
  },
);

pythonTest("answers are read as R, MATLAB and NumPy write them", async ({ program }) => {
  const lines = [
    "1.5",
    "[[1], [2]]",
    '["NA"]',
    '["NaN"]',
    "{}",
    "[[1, 2]]",
    "-2e-3",
    "Solved. [4]",
    "\r 90%|## | 9/10 [00:01<00:00][5]",
  ];
  await using respond = simulator({
    command: program(`print(${JSON.stringify(lines)}[x[0]])`),
    ...quiet,
  });
  const answers = [];
  for (const k of lines.keys()) answers.push(await respond([k]));
  assertEquals(answers, [[1.5], [1, 2], [NaN], [NaN], null, [1, 2], [-0.002], [4], [5]]);
});

pythonTest(
  "a question without an answer shows the line that was passed over",
  async ({ program }) => {
    const lines = [];
    await using respond = simulator({
      command: program('print("[1. 2.]")'),
      timeout: 1,
      tries: 1,
      onOutput: (line) => lines.push(line),
    });
    assertEquals(await respond([1]), [NaN]);
    assertStringIncludes(lines.at(-1), 'the line "[1. 2.]" was passed over');
  },
);

pythonTest("a progress bar may be longer than any line", async ({ program }) => {
  const bar = 'for out in (sys.stdout, sys.stderr): out.write(("\\r" + "#" * 999) * 26000)';
  await using respond = simulator({ command: program(`${bar}\nprint(); say(x)`), ...quiet });
  assertEquals(await respond([1]), [1]);
});

pythonTest("a script is found beside the problem's module", async ({ program, folder }) => {
  program("say(x)");
  Deno.writeTextFileSync(
    `${folder.path}/problem.ts`,
    `import { simulator } from ${specifier("lib/simulator/mod.ts")};
    export default {
      leader: { bounds: [[-3, 4]], objective: ([x], [y]) => (x - 2) ** 2 + y ** 2 },
      follower: { respond: simulator({ command: ["python3", "model.py"] }) },
    };`,
  );
  const { out, err } = await launchTask("solve", [`${folder.path}/problem.ts`, "--format", "json"])
    .ended;
  assertAlmostEquals(JSON.parse(out).leader.value, 2, 1e-6, err);
});
