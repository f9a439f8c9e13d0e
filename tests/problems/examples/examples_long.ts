import { solve } from "../../../mod.ts";
import damper from "../../../problems/examples/damper.ts";
import { amplitude } from "../../../problems/examples/damper_simulator.ts";
import permits from "../../../problems/examples/permits.ts";
import * as references from "../../../problems/examples/references.ts";
import tolls, { routeTimes } from "../../../problems/examples/tolls.ts";
import { assert, assertAlmostEquals, assertEquals } from "../../deps.ts";

async function assertSolves(problem, reference) {
  const result = await solve(problem, { seed: 1, concurrency: 8 });
  assert(result.feasible);
  assertAlmostEquals(result.leader.value, reference.value, 1e-4 * reference.value);
  reference.x.forEach((value, j) => assertAlmostEquals(result.x[j], value, 0.01 * value));
  return result;
}

Deno.test("tolls reaches the reference, with no driver able to gain by switching", async () => {
  const { x, y } = await assertSolves(tolls, references.tollsReference());
  const [motorway, bridge, free] = routeTimes(y);
  assertAlmostEquals(motorway + x[0], free, 1e-3);
  assertAlmostEquals(bridge + x[1], free, 1e-3);
});

Deno.test("permits reaches the optimum of the enumeration", async () => {
  const reference = references.permitsReference();
  // 30 tonnes of glass pay 14 each, and 60 permits of each kind cost 1 and 1.5.
  assertAlmostEquals(reference.value, 30 * 14 - 60 * 2.5, 1e-9);
  await assertSolves(permits, reference);
});

Deno.test("damper reaches the reference, and reports the true worst case", async () => {
  const { x, leader } = await assertSolves(damper, references.damperReference());
  for (let frequency = 0.6; frequency <= 1.4; frequency += 1e-4) {
    assert(amplitude(...x, frequency) <= leader.value * (1 + 1e-5));
  }
});

Deno.test("amplitude has the limits of a damper at rest, undamped and locked", () => {
  assertEquals([amplitude(0.9, 0.2, 0), amplitude(0.9, 0, 0.9)], [1, 0]);
  assertAlmostEquals(amplitude(0.9, 1e9, 0.5), 1 / (1 - 1.1 * 0.25), 1e-6);
});
