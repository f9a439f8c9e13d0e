// The layers of docs/architecture.md.
import { assert, assertEquals } from "./deps.ts";
import { filesIn, linkTarget, readText } from "./tree.ts";

/** From the top down. A part may import from the layers below its own. */
const LAYERS = [
  ["tests"],
  ["notebooks"],
  ["lib/cli"],
  ["lib/queue", "lib/report"],
  ["lib/experiment"],
  ["problems"],
  ["mod.ts"],
  ["lib/linear", "lib/simulator"],
  ["lib/explain"],
  ["lib/solve.ts", "lib/solve_front.ts", "lib/verify.ts", "lib/define_problem.ts"],
  ["lib/open_run.ts"],
  ["lib/adaptive", "lib/nested_de"],
  ["lib/search"],
  ["lib/evaluation"],
  ["lib/input"],
  ["lib/de"],
  ["lib/numerics", "lib/std.ts", "lib/method_versions.ts"],
];
/** The public types. Any part may import them, and they import nothing but types. */
const TYPES = ["lib/options.ts", "lib/problem.ts", "lib/result.ts", "lib/variables.ts"];

const IMPORT = /^(?:import|export)( type)?\s(?:[^;"]*?\bfrom )?"([^"]+)";/gm;

const files = ["mod.ts", ...["lib", "problems", "tests/benchmarks", "notebooks"].flatMap(filesIn)]
  .filter((file) => file.endsWith(".ts"));
const imports = files.flatMap((from) =>
  Array.from(readText(from).matchAll(IMPORT), ([, isType, specifier]) => {
    const isLocal = specifier.startsWith(".");
    return { from, to: isLocal ? linkTarget(from, specifier) : specifier, isLocal, isType };
  })
);

const partOf = (file) => /^(lib\/)?[^/]+/.exec(file)[0];
const depthOf = (file) => LAYERS.findIndex((layer) => layer.includes(partOf(file)));

/** All that `entry` imports, directly or not. */
function reachedFrom(entry, among = imports) {
  const reached = new Set(among.filter(({ from }) => from === entry).map(({ to }) => to));
  for (const file of reached) {
    for (const { from, to } of among) if (from === file) reached.add(to);
  }
  return [...reached];
}

Deno.test("every source file is in a layer", () => {
  assertEquals(files.filter((file) => depthOf(file) < 0 && !TYPES.includes(file)), []);
});

Deno.test("imports point down the layers", () => {
  const upward = imports.filter(({ from, to, isLocal, isType }) => {
    if (TYPES.includes(from)) return !isType;
    if (!isLocal || TYPES.includes(to) || partOf(from) === partOf(to)) return false;
    return depthOf(to) <= depthOf(from);
  });
  assertEquals(upward, []);
});

Deno.test("no module loads itself through others", () => {
  const loads = imports.filter(({ isType }) => !isType);
  assertEquals(files.filter((file) => reachedFrom(file, loads).includes(file)), []);
});

Deno.test("the solver imports no test problem, and no package but seedrandom", () => {
  const reached = reachedFrom("mod.ts");
  assert(
    reached.includes("lib/nested_de/surrogate.ts") && reached.includes("lib/search/local/sqp.ts"),
  );
  assertEquals(reached.filter((file) => partOf(file) === "problems"), []);
  const packages = reached.filter((file) => file.startsWith("npm:"));
  assertEquals(packages.filter((name) => !name.startsWith("npm:seedrandom@")), []);
});

Deno.test("the test problems load no HiGHS, which needs a permission", () => {
  assert(reachedFrom("lib/linear/mod.ts").some((file) => file.startsWith("npm:highs@")));
  assertEquals(reachedFrom("problems/mod.ts").filter((file) => file.startsWith("npm:highs@")), []);
});
