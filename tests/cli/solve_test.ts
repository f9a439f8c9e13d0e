import { SOLVE_HELP } from "../../lib/cli/solve_help.ts";
import { OPTION_FLAGS, solveOptions } from "../../lib/cli/solve_options.ts";
import { solve } from "../../mod.ts";
import { assert, assertEquals, assertMatch, assertStringIncludes, assertThrows } from "../deps.ts";
import { tempFolder } from "../experiment/support.ts";
import { launchTask } from "../processes.ts";
import { basic, specifier, totalOf } from "../support.ts";

/** Starts the command in `folder`, on a module that ends with `code`. */
function start(folder, code, line = "") {
  const imports = `import { basic, F, wrapped } from ${specifier("tests/support.ts")};`;
  Deno.writeTextFileSync(`${folder.path}/p.ts`, `${imports}\n${code}`);
  const script = `${import.meta.dirname}/../../lib/cli/solve.ts`;
  const args = ["run", "-RW", "--allow-run", script, ...`p.ts --seed 1 ${line}`.trim().split(" ")];
  const command = new Deno.Command(Deno.execPath(), { args, cwd: folder.path });
  return command.output().then(({ code, stdout, stderr }) => {
    const [out, err] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
    return { code, out, err };
  });
}

Deno.test("solve prints the answer, and ends though the module keeps a timer", async () => {
  using folder = tempFolder();
  const { code, out } = await start(folder, "setInterval(() => {}, 9); export default basic();");
  assertEquals(code, 0);
  assertMatch(out, /^leader +2 \(\d+ evaluations\)\n.*\nresponse +verified/m);
});

Deno.test("solve prints the API's result as JSON, whatever the module logs", async () => {
  using folder = tempFolder();
  const module = 'console.log("hello"); export default basic();';
  const { out, err } = await start(folder, module, "--format json --concurrency 2");
  assertEquals(JSON.parse(out), { ...await solve(basic(), { seed: 1 }), check: null });
  assertStringIncludes(err, "hello");
});

Deno.test("solve exposes a wrong respond, within the budget", async () => {
  using folder = tempFolder();
  const module = "export default basic({}, { respond: () => [0] });";
  const { out } = await start(folder, module);
  assertMatch(out, /^check +gap 4: the follower does better with y = \[2\]/m);
  const { follower } = await solve(basic({}, { respond: () => [0] }), { seed: 1 });
  const line = `--format json --budget follower=${follower.evaluations + 9}`;
  const { check } = JSON.parse((await start(folder, module, line)).out);
  assertEquals([check.evaluations, check.complete], [9, false]);
});

const ignore = Deno.build.os === "windows";

Deno.test("solve prints the best so far at Ctrl-C, and resumes", { ignore }, async () => {
  using folder = tempFolder();
  const unbroken = await solve(basic(), { seed: 1 });
  const late = Math.floor(0.75 * totalOf(unbroken));
  // The call that is interrupted never ends. Under `deno task`, one Ctrl-C arrives twice.
  const module = `let calls = 0;
    export default wrapped(basic(), (call) =>
      ++calls < ${late} ? call() : new Promise(() => {
        for (const wait of [0, 50]) setTimeout(() => Deno.kill(Deno.pid, "SIGINT"), wait);
      }));`;
  const first = await start(folder, module, "--journal j.jsonl");
  assertEquals(first.code, 130);
  assertMatch(first.out, /^run +stopped early/m);
  assertStringIncludes(first.err, "solve: interrupted; the same command resumes\n");
  const second = await start(folder, module, "--journal j.jsonl --format json");
  assertEquals(JSON.parse(second.out), { ...unbroken, check: null });
});

Deno.test("solve shows progress, and stops at --timeout", async () => {
  using folder = tempFolder();
  const module = `export default wrapped(basic(), (call) =>
    new Promise((resolve) => setTimeout(resolve, 20)).then(call));`;
  const { code, out, err } = await start(folder, module, "--timeout 0.5 --format json");
  assertEquals([code, JSON.parse(out).stop], [0, "aborted"]);
  assertMatch(err, /^\ds: no pair yet; \d+ leader, \d+ follower evaluations$/m);
});

Deno.test("solve refuses a journal after an edit of a constant in the module", async () => {
  using folder = tempFolder();
  const module = (k) =>
    `const k = ${k}; export default basic({ objective: (x, y) => k * F(x, y) });`;
  await start(folder, module(1), "--journal j.jsonl");
  const { code, err } = await start(folder, module(2), "--journal j.jsonl");
  assertEquals(code, 1);
  assertStringIncludes(err, "solve: journal j.jsonl: it is another problem's");
});

Deno.test("solve prints the best so far and the user's line when a function throws", async () => {
  using folder = tempFolder();
  const module = `let calls = 0; export default basic({ objective(x, y) {
    if (++calls > 20) throw new Error("no licence");
    return F(x, y);
  } });`;
  const { code, out, err } = await start(folder, module);
  assertEquals(code, 1);
  assertMatch(out, /^run +stopped by an error/m);
  assertMatch(err, /^solve: leader.objective threw at .*: no licence \(.*p.ts:3:\d+\)$/m);
});

Deno.test("the flags of solve become options, and are checked in the user's words", () => {
  const budget = (text) => solveOptions({ budget: text }).maxEvaluations;
  assertEquals(budget("1e3"), { leader: 1000, follower: 1000 });
  assertEquals(budget("follower=5, leader=2"), { leader: 2, follower: 5 });
  assertEquals(["7", "007", "a"].map((seed) => solveOptions({ seed }).seed), [7, "007", "a"]);
  for (
    const [flags, message] of [
      [{ budget: "5,000" }, '--budget must be N, or leader=N,follower=N; received "5,000"'],
      [{ budget: "leader=1,leader=2" }, "--budget must be N, or"],
      [{ budget: "upper=1" }, 'a level in --budget must be one of "leader", "follower"'],
      [{ budget: "0" }, "--budget must be a whole number from 1"],
      [
        { concurrency: "many" },
        '--concurrency must be a whole number from 1 to 1024; received "many"',
      ],
      [{ beta: "0" }, '--beta must come with --method "nested-de"'],
      [{ "journal-check": "never" }, "--journal-check must come with --journal"],
    ]
  ) assertThrows(() => solveOptions(flags), Error, message);
  for (const flag of OPTION_FLAGS) assert(SOLVE_HELP.includes(`--${flag} `), flag);
});

Deno.test("solve names the cause of a number or a switch that it cannot read", async () => {
  using folder = tempFolder();
  for (
    const [line, message] of [
      ["--budget 10.000", "--budget must have no separator of thousands, as in 10000"],
      ["--budget follower=10.000", "--budget must have no separator of thousands"],
      ["--effort 1,5", "--effort must be one number, with a decimal point and no comma"],
      ["--no-verify=false", "--no-verify must have no value"],
      ["--response-tolerance -1", "--response-tolerance must be a number from 0"],
    ]
  ) {
    const { code, out, err } = await start(folder, "export default basic();", line);
    assertEquals([code, out], [1, ""]);
    assertStringIncludes(err, message);
  }
});

Deno.test("solve warns of fields that it ignores, and prints no control character", async () => {
  using folder = tempFolder();
  const module = `export default basic({ objective() { throw new Error("\\x1b[2J\\x9b"); } }, {},
    { x0: [1], "\\x1b[2J\\x9b": 1 });`;
  const { out, err } = await start(folder, module);
  assertMatch(err, /^solve: warning: ignoring the problem's fields "x0", .* --start$/m);
  assertEquals((out + err).match(/[^\P{Cc}\n]/gu), null);
});

Deno.test("solve tells of rejected responses, and --response-tolerance admits them", async () => {
  using folder = tempFolder();
  const module = `export default basic({}, {
    constraints: ([x], [y]) => [x - y],
    respond: ([x]) => [Math.floor(1000 * x) / 1000],
  });`;
  const [, count, miss] = /^rejected +(\d+) responses missed .* by up to (\S+); --response-tol/m
    .exec((await start(folder, module, "--budget 30")).out);
  assert(count > 0 && miss > 1e-6 && miss <= 1e-3, `${count} by ${miss}`);
  const { out } = await start(folder, module, "--response-tolerance 1e-3");
  assertMatch(out, /^leader +(1\.99|2).*\n.*\nresponse .*\ncheck /m);
});

Deno.test("solve says that it cannot check a follower that is only respond", async () => {
  using folder = tempFolder();
  const module = "export default { ...basic(), follower: { respond: (x) => x } };";
  assertMatch((await start(folder, module)).out, /^follower +no objective.*\n.*\ncheck +none: /m);
});

Deno.test("solve takes either file of a linear problem, and names its columns", async () => {
  const run = (file, ...args) => launchTask("solve", [`problems/examples/${file}`, ...args]).ended;
  assertMatch((await run("permits.aux")).out, /^x +carbon = 60\n[^]*^leader +270 \(optimal\)/m);
  const { x, names, leader } = JSON.parse((await run("permits.mps", "--format", "json")).out);
  assertEquals([x, names.x, leader.value], [[60, 60], ["carbon", "water"], 270]);
  assertMatch(
    (await run("permits.mps", "problems/examples/permits.aux")).out,
    /^sense +the leader maximises, the follower m/m,
  );
  assertStringIncludes((await run("permits.aux", "--beta", "0")).err, "--beta is for a module");
  const { code, err } = await run("absent.aux");
  assertEquals([code, err.split("\n").filter((line) => line.includes("absent.aux")).length], [
    1,
    1,
  ]);
});

Deno.test("solve names the columns of a linear follower", async () => {
  const { out } = await launchTask("solve", ["problems/examples/permits.ts", "--budget", "9"])
    .ended;
  assertMatch(out, /^y +steel = .*\n +paper = .*\n +glass = /m);
});
