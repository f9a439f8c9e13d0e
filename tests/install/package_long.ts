// The tarball of `deno pack`, as a user of Node meets it.
import config from "../../deno.json" with { type: "json" };
import { assert, assertEquals, assertStringIncludes } from "../deps.ts";
import { ROOT, succeed } from "../processes.ts";
import {
  ECHO,
  EXTENDED,
  extending,
  installTest,
  PROGRAMMED,
  programming,
  SIMULATED,
  simulating,
  SOLVED,
  solving,
} from "./support.ts";

const TYPESCRIPT = "typescript@5.9.3";

installTest("the tarball installs with npm, and solves on Node with types", async (context) => {
  const { write, options } = context;
  const tarball = `${options.cwd}/package.tgz`;
  await succeed(Deno.execPath(), ["pack", "--allow-dirty", "--output", tarball], { cwd: ROOT });
  write("package.json", '{ "type": "module" }');
  await succeed("npm", ["install", "--no-audit", "--no-fund", tarball, TYPESCRIPT], options);
  const installed = Array.from(Deno.readDirSync(`${options.cwd}/node_modules`), ({ name }) => name);
  assert(!installed.includes("bullmq"));

  write("main.ts", solving(config.name));
  write(
    "more.ts",
    `import { solve, verify } from "${config.name}";
    import { getProblem } from "${config.name}/problems";
    const problem = getProblem("P1");
    for (const method of ["adaptive", "nested-de"] as const) {
      const options = { method, seed: 1, maxEvaluations: { follower: 5000 }, journal: method + ".jsonl" };
      const [first, resumed] = [await solve(problem, options), await solve(problem, options)];
      console.log(first.x[0] === resumed.x[0], (await verify(problem, first)).gap >= 0);
    }`,
  );
  write("echo.py", ECHO);
  write("simulated.ts", simulating(config.name, `${config.name}/simulator`));
  write("linear.ts", programming(config.name, `${config.name}/linear`));
  write("extended.ts", extending(config.name));
  const tsc = ["node_modules/typescript/bin/tsc", "--strict", "--module", "nodenext"];
  await succeed(
    "node",
    [...tsc, "--target", "es2022", "main.ts", "more.ts", "extended.ts"],
    options,
  );
  // These two have types that are `Disposable`.
  await succeed("node", [...tsc, "--target", "esnext", "simulated.ts", "linear.ts"], options);
  assertEquals((await succeed("node", ["main.js"], options)).out, SOLVED);
  assertEquals((await succeed("node", ["more.js"], options)).out, "true true\ntrue true\n");
  assert(Deno.statSync(`${options.cwd}/adaptive.jsonl`).size > 0);
  const onNode = async (file) => (await succeed("node", [file], options)).out;
  const onDeno = async (...args) => (await succeed(Deno.execPath(), ["run", ...args], options)).out;
  assertEquals(await onNode("extended.js"), EXTENDED);
  write("reported.ts", extending(config.name, `${config.name}/report`));
  assertEquals(await onDeno("reported.ts"), EXTENDED);
  assertEquals(await onNode("simulated.js"), SIMULATED);
  assertEquals(await onDeno("--allow-run", "simulated.js"), SIMULATED);
  assertStringIncludes(await onNode("linear.js"), "1.000 1.000 solveLinearFile needs Deno");
  assertEquals(await onDeno("-R", "linear.js"), PROGRAMMED);

  // The experiment runner needs Deno, and its worker must have been compiled with the rest.
  write(
    "experiment.js",
    `import { runExperiment } from "${config.name}/experiment";
    const [{ leader }] = await runExperiment([{ problem: "P1", options: {}, seed: 1 }]);
    console.log(leader.value.toFixed(1));`,
  );
  assertEquals(await onDeno("-R", "experiment.js"), "100.0\n");
});

installTest(
  "the browser bundle solves without Deno's or Node's modules",
  async ({ write, options }) => {
    const bundle = `${options.cwd}/bilevel.mjs`;
    await succeed(Deno.execPath(), [
      "bundle",
      "--platform",
      "browser",
      "--output",
      bundle,
      "mod.ts",
    ], { cwd: ROOT });
    assertEquals(Deno.readTextFileSync(bundle).match(/^import .*|observablehq/gm), null);
    write("main.mjs", extending("./bilevel.mjs").replace(": unknown[]", ""));
    assertEquals((await succeed("node", ["main.mjs"], options)).out, EXTENDED);
  },
);

installTest("deno publish passes its dry run", async () => {
  const args = ["publish", "--dry-run", "--allow-dirty"];
  assertStringIncludes(
    (await succeed(Deno.execPath(), args, { cwd: ROOT })).err,
    "Dry run complete",
  );
});
