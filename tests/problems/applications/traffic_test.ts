import { composedValue } from "../../../problems/applications/application.ts";
import { travelTime, userEquilibrium } from "../../../problems/applications/equilibrium.ts";
import { harkerFrieszDesign } from "../../../problems/applications/harker_friesz.ts";
import { siouxFalls } from "../../../problems/applications/sioux_falls.ts";
import { loadApplication } from "../../../problems/mod.ts";
import { assertEquals, assertRejects, assertThrows, fc } from "../../deps.ts";
import { assertClose } from "../assertions.ts";

/** The quickest times between all nodes, by Floyd and Warshall. */
function quickestTimes(links, times) {
  const nodes = [1, 2, 3, 4, 5, 6];
  const least = Array.from({ length: 7 }, () => Array(7).fill(Infinity));
  links.forEach(({ from, to }, a) => least[from][to] = times[a]);
  for (const k of nodes) {
    for (const i of nodes) {
      for (const j of nodes) least[i][j] = Math.min(least[i][j], least[i][k] + least[k][j]);
    }
  }
  return least;
}

Deno.test("userEquilibrium() carries all demand, and only on quickest routes", async () => {
  const design = harkerFrieszDesign("high");
  const { links, trips } = design;
  const additions = fc.array(fc.integer({ min: 0, max: 20 }), { minLength: 16, maxLength: 16 });
  await fc.assert(fc.property(additions, (added) => {
    const capacities = links.map(({ capacity }, a) => capacity + added[a]);
    const flows = userEquilibrium(design, capacities);
    const outflows = [1, 2, 3, 4, 5, 6].map((node) =>
      links.reduce((sum, { from, to }, a) => sum + flows[a] * ((from === node) - (to === node)), 0)
    );
    assertClose(outflows, [-10, 10, 0, 0, 0, 0]);
    const times = links.map((link, a) => travelTime(link, flows[a], capacities[a]));
    const least = quickestTimes(links, times);
    assertClose(
      flows.reduce((sum, flow, a) => sum + flow * times[a], 0),
      trips.reduce((sum, { from, to, demand }) => sum + demand * least[from][to], 0),
      1e-10,
    );
  }));
});

Deno.test("userEquilibrium() names a trip that has no route, and a link without capacity", () => {
  const links = [{ from: 1, to: 2, freeTime: 1, congestion: 1, capacity: 1 }];
  const trips = [{ from: 2, to: 1, demand: 1 }];
  assertThrows(() => userEquilibrium({ links, trips }, [1]), RangeError, "from node 2 to node 1");
  assertThrows(() => userEquilibrium({ links, trips }, [0]), RangeError, "capacities[0] must be");
});

/** A direct road that may grow, and a detour of two links that takes 2 at any flow. */
const NET = "\tinit_node\tterm_node\tfree_flow_time\tb\tcapacity\tpower\td\n" +
  "1\t1\t3\t1\t1\t2\t4\t500\n2\t1\t2\t1\t0\t9\t4\t\n3\t2\t3\t1\t0\t9\t4\t\n";
const DEMAND = "0\t0\t5\n0\t0\t0\n0\t0\t0\n";

async function withFiles(net, demand, use) {
  const folder = await Deno.makeTempDir();
  const write = (name, data) =>
    Deno.writeFile(`${folder}/${name}`, data.buffer ? data : new TextEncoder().encode(data));
  try {
    await write("sioux_cndp_net.txt", net);
    if (demand !== undefined) await write("sioux_cndp_demand.txt", demand);
    return await use(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

Deno.test("siouxFalls() reads a network, however an editor has saved it", async () => {
  const utf16 = (text) =>
    new Uint8Array(Uint16Array.from(`\ufeff${text}`, (c) => c.charCodeAt(0)).buffer);
  const windows = (text) => `\ufeff\r\n${text.replaceAll("\n", "\r\n")}\r\n`;
  for (const save of [(text) => text, windows, utf16, (text) => text.replaceAll("\t", "  ")]) {
    const problem = await withFiles(save(NET), save(DEMAND), siouxFalls);
    assertEquals(problem.leader.bounds, [[0, 25]]);
    // The direct road fills to its capacity, where it too takes 2.
    assertClose(problem.follower.respond([1]), [3, 2, 2]);
    assertClose(composedValue(problem, [2]), 5 * 2 + 0.5 * 2 ** 2);
  }
});

Deno.test("siouxFalls() names the line and the value that are wrong", async () => {
  const faults = [
    [NET, undefined, "the folder must hold sioux_cndp_net.txt and sioux_cndp_demand.txt"],
    ["", DEMAND, "sioux_cndp_net.txt is empty"],
    [NET.replace("capacity", "length"), DEMAND, "line 1 must name the columns"],
    [NET.replace("\t9\t", "\t9,5\t"), DEMAND, "line 3: capacity must be a number from"],
    [NET.replace("\t9\t4", "\t4"), DEMAND, "line 3 must have the link's number"],
    [NET.replace("\t4\t500", "\t2\t500"), DEMAND, "line 2: power must be 4; received 2"],
    [NET.replace("3\t2\t3", "3\t2\t4"), DEMAND, "term_node must be a whole number from 1 to 3"],
    [NET.replace("3\t2\t3", "4\t2\t3"), DEMAND, "line 4: the link's number must be 3"],
    [NET.replace("500", ""), DEMAND, "none may grow"],
    [NET, DEMAND.replace("5", "-5"), "line 1: demand 3 must be a number from 0"],
    [NET, DEMAND.replace("\t5", ""), "line 1 must have a demand for each of the 3 nodes"],
  ];
  for (const [net, demand, message] of faults) {
    await assertRejects(() => withFiles(net, demand, siouxFalls), Error, message);
  }
});

Deno.test("loadApplication() gives no best known value to another network", async () => {
  const load = (folder) => loadApplication("sioux-falls", { folder });
  await assertRejects(() => withFiles(NET, DEMAND, load), RangeError, "not the Sioux Falls");
});
