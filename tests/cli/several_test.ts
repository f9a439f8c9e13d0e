// The command on fronts, games and named problems, and its reports.
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertMatch,
  assertStringIncludes,
} from "../deps.ts";
import { launchTask } from "../processes.ts";
import { specifier } from "../support.ts";
import { project } from "./support.ts";

const HEAD = `import { defineProblem } from ${specifier("mod.ts")};
  import { cournot } from ${specifier("problems/mod.ts")};`;
const FRONT = `${HEAD} export default defineProblem({
  leader: { variables: { "=tax": [0, 99], kind: { choices: ["@a", "b"] } }, senses: ["max", "min"],
    objectives: (x, { output }) => [x["=tax"] * output - (x.kind === "b"), output] },
  follower: { variables: { output: {} }, respond: (x) => ({ output: (99 - x["=tax"]) / 4 }) },
});`;

Deno.test("solve prints a front as a table, as JSON and as CSV, and starts from one", async () => {
  using folder = project();
  folder.write(FRONT);
  const front = await folder.solve("--budget", "25", "--journal", folder.journal);
  const printed = async (...args) => (await folder.start("--budget", "25", ...args).ended).out;
  assertMatch(
    await printed(),
    new RegExp(`objective 1 \\(max\\).*=tax[^]*front +${front.points.length} points`),
  );
  const [heading, first, ...rest] = (await printed("--format", "csv")).trim().split("\n");
  assertEquals(heading, "objective 1 (max),objective 2 (min),'=tax,kind,output,response");
  assertStringIncludes(rest.at(-1), ",'@a,");
  const [{ values, x, y }] = front.points;
  assertEquals([first, rest.length + 1], [
    `${values},${x[0]},${["'@a", "b"][x[1]]},${y},solved`,
    front.points.length,
  ]);
  Deno.writeTextFileSync(`${folder.path}/front.json`, JSON.stringify(front));
  for (const earlier of [`${folder.path}/front.json`, folder.journal]) {
    const { points } = await folder.solve(
      "--start",
      earlier,
      "--budget",
      earlier === folder.journal ? "5" : "30",
    );
    assert(points.length >= front.points.length - 2, `${points.length} from ${earlier}`);
  }
});

Deno.test("solve takes a start by name", async () => {
  using folder = project();
  folder.write(FRONT);
  for (const start of ['{"=tax": 60, "kind": "b"}', "60,1"]) {
    assertEquals((await folder.solve("--start", start, "--budget", "1")).points[0].named.x, {
      "=tax": 60,
      kind: "b",
    });
  }
  const tolls = (start) =>
    launchTask("solve", ["problems/examples/tolls.ts", "--start", start, "--budget", "leader=1"])
      .ended;
  assertMatch(
    (await tolls("bridge=4, motorway=3")).out,
    /^x +motorway = 3\n +bridge = 4\ny +flow = \[/,
  );
  assertStringIncludes(
    (await tolls("motorway=3")).err,
    "--start.bridge must be a number; received undefined",
  );
});

Deno.test("solve prints each follower's regret; bench and nested DE refuse a game", async () => {
  using folder = project();
  folder.write(`${HEAD} export default cournot(2);`);
  const { out, err } = await folder.start().ended;
  assertMatch(out, /followers +0: -4.*, regret .*\n +1: -4/);
  assert(!err.includes("warning"), err);
  assertAlmostEquals((await folder.solve()).leader.value, -12, 1e-6);
  assertStringIncludes(
    (await folder.start("--method", "nested-de").ended).err,
    "followers must give way to one follower",
  );
  assertStringIncludes((await folder.start("--format", "csv").ended).err, "for one objective");
  assertStringIncludes(
    (await launchTask("bench", [folder.module, "--runs", "1"]).ended).err,
    "take one objective and one follower",
  );
});

Deno.test("--report explains a front, a game and linear files", async () => {
  using folder = project();
  const page = `${folder.path}/report.html`;
  const reported = async (run, ...parts) => {
    const { code, err } = await run.ended;
    assertEquals(code, 0, err);
    for (const part of parts) assertStringIncludes(Deno.readTextFileSync(page), part);
  };
  folder.write(FRONT);
  await reported(
    folder.start("--budget", "20", "--report", page, "--report-solves", "9"),
    "The points of the front",
    "objective 2 as each variable moves",
    "of 9 allowed",
  );
  await reported(folder.start("--budget", "20", "--report", page), "No sweeps were made");
  folder.write(`${HEAD} export default cournot(2);`);
  await reported(
    folder.start("--report", page),
    "regret",
    "Where the response switches",
    "Convergence",
  );
  await reported(
    launchTask("solve", ["problems/examples/permits.aux", "--report", page]),
    "270 (optimal)",
    "steel at its lower bound",
    "The response as each",
  );
});

Deno.test("--report refuses a bad path before any solve", async () => {
  using folder = project();
  folder.write(`export default basic({ objective: () => null.called });`);
  for (
    const [path, message] of [[folder.module, "ends in .html"], [
      `${folder.path}/gone/a.html`,
      "a folder that exists",
    ]]
  ) {
    assertStringIncludes((await folder.start("--report", path).ended).err, message);
  }
});
