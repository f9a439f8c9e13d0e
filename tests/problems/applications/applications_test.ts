import { Random } from "../../../lib/numerics/random.ts";
import { composedValue } from "../../../problems/applications/application.ts";
import {
  APPLICATIONS,
  DISCRETE_APPLICATIONS,
  featureSelection,
  loadApplication,
  pathInterdiction,
  productLine,
  ridgeTuning,
  roadWidening,
  stationSizing,
  strategicBidding,
  withNoise,
  worstCaseDesign,
} from "../../../problems/mod.ts";
import { assert, assertEquals, assertNotEquals, assertRejects, assertThrows } from "../../deps.ts";
import { assertClose } from "../assertions.ts";

for (
  const name of [...APPLICATIONS, ...DISCRETE_APPLICATIONS].filter((name) => name !== "sioux-falls")
) {
  Deno.test(`${name} has its best known value at its point, and no sample beats it`, async () => {
    const problem = await loadApplication(name);
    const {
      leader: { bounds, sense, integers = [], categorical = [], domain = () => [] },
      bestKnown: { x, value },
    } = problem;
    assertEquals(problem.name, name);
    assert(bounds.every(([low, high], i) => low <= x[i] && x[i] <= high));
    assertClose(composedValue(problem, x), value, 1e-7);
    const random = new Random(name);
    for (let k = 0; k < 200; k++) {
      const scale = 10 ** (-4 * random.uniform());
      const other = bounds.map(([low, high], i) => {
        const step = random.below(2) * scale * (high - low) * random.normal();
        const isWhole = [...integers, ...categorical].includes(i);
        const jump = random.below(bounds.length) < 2 ? random.below(high - low + 1) + low : x[i];
        return isWhole ? jump : Math.min(high, Math.max(low, x[i] + step));
      });
      if (domain(other)[0] > 0) continue;
      const gain = (sense === "max" ? 1 : -1) * (composedValue(problem, other) - value);
      assert(gain <= 1e-6 * value, `${other} gains ${gain}`);
    }
  });
}

Deno.test("a generator gives one problem for a seed, and another for the next", () => {
  for (
    const generator of [
      ridgeTuning,
      strategicBidding,
      worstCaseDesign,
      featureSelection,
      pathInterdiction,
      productLine,
      roadWidening,
      stationSizing,
    ]
  ) {
    const [first, again, next] = [4, 4, 5].map((seed) => {
      const problem = generator(2, { seed });
      return composedValue(problem, problem.leader.bounds.map(([low]) => low + 1));
    });
    assertEquals(first, again);
    assertNotEquals(first, next);
    assertThrows(() => generator(0), RangeError, "size must be a whole number from 1 to 100");
  }
});

Deno.test("ridgeTuning() shrinks a lone coefficient by the ridge formula", () => {
  // With w = m / (g + weight), 1 / w is linear in the weight.
  const inverse = (logWeight) => 1 / ridgeTuning(1).follower.respond([logWeight])[0];
  assertClose((inverse(2) - inverse(0)) / (inverse(1) - inverse(0)), 99 / 9);
});

Deno.test("worstCaseDesign() responds with the corner that costs most", () => {
  const problem = worstCaseDesign(3);
  const x = [0.3, -1, 2];
  const corners = [...Array(8).keys()].map((bits) => [1, 2, 4].map((bit) => bits & bit ? 1 : -1));
  const worst = Math.max(...corners.map((y) => problem.leader.objective(x, y)));
  assertEquals(composedValue(problem, x), worst);
});

Deno.test("stationSizing() serves all customers", () => {
  const { follower } = stationSizing(3);
  const x = [2, 5, 9, 3, 2, 1.5];
  const loads = follower.respond(x);
  assertClose(loads.reduce((a, b) => a + b), 18, 1e-9);
});

Deno.test("pathInterdiction() never shortens a trip by a delay", () => {
  const { follower } = pathInterdiction(14);
  const [free, delayed] = [0, 1].map((choice) => follower.respond(Array(14).fill(choice)));
  assert(free.every((time, k) => time > 0 && delayed[k] >= time + 3));
});

Deno.test("withNoise() keeps the mean, and scatters by its level", () => {
  const [problem, x] = [ridgeTuning(2), [0, 1]];
  const noisy = withNoise(problem, { level: 0.1 });
  const errors = Array.from(
    { length: 2000 },
    () => composedValue(noisy, x) / composedValue(problem, x) - 1,
  );
  assert(Math.abs(errors.reduce((a, b) => a + b) / 2000) < 0.01);
  assert(Math.abs(Math.hypot(...errors) / Math.sqrt(2000) - 0.1) < 0.01);
  assertThrows(
    () => withNoise(problem, { level: 2 }),
    RangeError,
    "level must be a number from 0 to 1",
  );
});

Deno.test("loadApplication() names what is wrong with its arguments", async () => {
  await assertRejects(() => loadApplication("ridge"), RangeError, "name must be one of");
  await assertRejects(() => loadApplication("sioux-falls"), TypeError, "folder must be the path");
});
