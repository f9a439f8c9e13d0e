import { marketOf, shiftFactors } from "../../../problems/applications/dispatch.ts";
import { assertThrows, fc } from "../../deps.ts";
import { assertClose } from "../assertions.ts";

/** Three equal lines. Two thirds of a transfer take the direct one. */
function triangle(limit, loads = [0, 0, 90]) {
  return {
    loads,
    lines: [[0, 1, 1000], [1, 2, 1000], [0, 2, limit]]
      .map(([from, to, limit]) => ({ from, to, limit, susceptance: 1 })),
    generators: [{ bus: 0, capacity: 100 }, { bus: 1, capacity: 100 }],
  };
}

Deno.test("shiftFactors() splits a transfer by Kirchhoff's laws", () => {
  assertClose(shiftFactors(triangle(50)).map((factors) => factors[2]), [-1 / 3, -1 / 3, -2 / 3]);
});

Deno.test("marketOf() has one price without congestion, and one above every bid with it", () => {
  const free = marketOf(triangle(1000))([10, 20]);
  assertClose([free.outputs, free.prices], [[90, 0], [10, 10, 10]]);
  const congested = marketOf(triangle(50))([10, 20]);
  assertClose([congested.outputs, congested.prices], [[60, 30], [10, 20, 30]]);
});

Deno.test("marketOf() prices each bus at the cost of more load there", async () => {
  const bid = fc.integer({ min: 0, max: 99 });
  await fc.assert(fc.property(bid, bid, fc.integer({ min: 0, max: 2 }), (first, second, bus) => {
    const loads = [7, 11, 80];
    const [before, after] = [loads, loads.with(bus, loads[bus] + 0.01)]
      .map((loads) => marketOf(triangle(41, loads))([first, second]));
    const cost = ({ outputs }) => first * outputs[0] + second * outputs[1];
    assertClose((cost(after) - cost(before)) / 0.01, before.prices[bus], 1e-6);
  }));
});

Deno.test("marketOf() refuses a load that cannot be served", () => {
  assertThrows(() => marketOf(triangle(10))([10, 20]), RangeError, "cannot serve the load");
});
