import { Cma, defaultPopulation } from "../../lib/numerics/cma.ts";
import { Random } from "../../lib/numerics/random.ts";
import { assert, assertEquals } from "../deps.ts";
import { assertClose, difference, forSeeds, inner, listOf, normals } from "./support.ts";

function minimise(cma, objective, generations, random, repair = (point) => point) {
  for (let g = 0; g < generations && cma.reach > 1e-9; g++) {
    cma.tell(cma.ask(random).map(repair).sort((a, b) => objective(a) - objective(b)));
  }
}

Deno.test("defaultPopulation is 4 + floor(3 ln n)", () => {
  assertEquals([1, 2, 10, 100].map(defaultPopulation), [4, 6, 10, 17]);
});

Deno.test("Cma.ask first draws around the mean with deviation sigma", () => {
  const cma = new Cma([3, -1], 0.5, 4000);
  const offsets = cma.ask(new Random(1)).map((point) => difference(point, [3, -1]));
  const [a, b] = listOf(2, (k) => offsets.map((offset) => offset[k]));
  assertEquals([offsets.length, cma.reach], [4000, 0.5]);
  assertClose([inner(a, a), inner(b, b), inner(a, b)].map((s) => s / 4000), [0.25, 0.25, 0], 0.03);
});

Deno.test("Cma.tell moves the mean to the better half, with logarithmic weights", () => {
  const cma = new Cma([0], 1, 4);
  cma.tell([[1], [-1], [2], [3]]);
  assertClose(cma.mean, Math.log(2) / Math.log(2.5 * 1.25));
});

Deno.test("Cma.tell does not follow a point repaired to far outside its reach", () => {
  const cma = new Cma([0], 1e-3, 4);
  cma.tell(Array(4).fill([1]));
  assert(cma.mean[0] > 0 && cma.mean[0] < 0.01, `${cma.mean}`);
});

Deno.test("Cma learns a slanted valley with a condition number of a million", async () => {
  await forSeeds((random, size) => {
    const [centre, across] = [normals(random, size), listOf(size, () => size ** -0.5)];
    const valley = (point) => {
      const offset = difference(point, centre);
      return inner(offset, offset) + 1e6 * inner(across, offset) ** 2;
    };
    const cma = new Cma(Array(size).fill(0), 1, 10);
    minimise(cma, valley, 400, random);
    assertClose(cma.mean, centre, 1e-6);
  }, { least: 2, most: 5, runs: 8 });
});

Deno.test("Cma widens a sigma that is far too small", async () => {
  await forSeeds((random, size) => {
    const cma = new Cma(Array(size).fill(1), 1e-6, 10);
    minimise(cma, (point) => inner(point, point), 200, random);
    assertClose(cma.mean, Array(size).fill(0), 1e-2);
  }, { least: 6, most: 8, runs: 4 });
});

Deno.test("Cma converges when every point is pressed onto a plane", async () => {
  await forSeeds((random) => {
    const cma = new Cma([1, 1, 1], 0.5, 10);
    minimise(cma, (point) => inner(point, point), 400, random, (point) => point.with(0, 1));
    assertClose(cma.mean, [1, 0, 0], 1e-6);
  }, { runs: 5 });
});
