// Every kind of level gives one result: alone, with a journal, resumed from it, and on a queue.
import { queuedProblem } from "../../lib/queue/mod.ts";
import { solve } from "../../mod.ts";
import { project } from "../cli/support.ts";
import { assertAlmostEquals, assertEquals } from "../deps.ts";
import { specifier } from "../support.ts";
import { redisTest, serve } from "./support.ts";

/** Each has its optimum at 2. A function throws where it must not be called. */
const KINDS = {
  "infinite bounds": `basic({ bounds: [[-Infinity, Infinity]] }, { bounds: [[0, Infinity]] })`,
  "an empty leader": `basic(
    { bounds: [], objective: (_, [y]) => 2 * y },
    { objective: (_, y) => f([1], y) })`,
  "an empty follower": `basic({ objective: (x) => F(x, x) }, { bounds: [], objective: () => 0 })`,
  "logarithmic, domain and cost": `basic(
    { bounds: [[1e-6, 1e6]], logarithmic: [0], domain: ([x]) => [x - 3],
      objective: (x, y) => x[0] > 3 ? null.outside : F(x, y) },
    { cost: 100, domain: (_, [y]) => [-y],
      objective: (x, y) => x[0] > 3 || y[0] < 0 ? null.outside : f(x, y) })`,
  "a follower that is only respond": `{ ...basic(),
    follower: { cost: 1000, respond: ([x]) => x < -1 ? null : [x, 1, 2] } }`,
  "a stated follower with its own search": `{
    leader: { bounds: [[-3, 4]], objective: F },
    follower: (await import(${specifier("lib/linear/mod.ts")})).linearFollower({
      columns: [{ name: "y", cost: 1, lower: ([x]) => x }] }) }`,
  "a response of 100,000 values": `{ ...basic(),
    follower: { respond: ([x]) => new Float64Array(100_000).fill(x, 0, 1) } }`,
};

for (const [kind, code] of Object.entries(KINDS)) {
  redisTest(`the journal and the queue carry ${kind}`, async (context) => {
    const { queue } = context;
    const { module, journal, write } = project(context.folder);
    write(`export default ${code};`);
    const problem = (await import(module)).default;
    const maxEvaluations = kind.includes("100,000") ? { follower: 8 } : {};
    const options = { seed: 1, maxEvaluations };
    const plain = await solve(problem, options);
    assertAlmostEquals(plain.leader.value, 2, 1e-4);
    assertEquals(await solve(problem, { ...options, journal }), plain);

    const text = Deno.readTextFileSync(journal);
    Deno.writeTextFileSync(journal, text.slice(0, text.length / 2));
    await using _ = await serve({ queue, modules: [module] });
    await using queued = await queuedProblem(module, { queue, journal });
    assertEquals(await solve(queued, { ...options, journal, concurrency: 16 }), plain);
    const entriesIn = (lines) => lines.match(/^{"level".*/gm).sort();
    assertEquals(entriesIn(Deno.readTextFileSync(journal)), entriesIn(text));
  });
}
