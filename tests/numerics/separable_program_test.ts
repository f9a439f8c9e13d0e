import { Random } from "../../lib/numerics/random.ts";
import { solveSeparable } from "../../lib/numerics/separable_program.ts";
import { plus } from "../../lib/numerics/vector.ts";
import { assertEquals } from "../deps.ts";

Deno.test("solveSeparable() finds just the optima that enumeration does", () => {
  const random = new Random("separable");
  const list = (count, make) => Array.from({ length: count }, make);
  for (let round = 0; round < 200; round++) {
    const rows = random.below(4);
    const term = () => list(1 + rows, () => random.below(13) - 6);
    const [terms, constants] = [
      list(1 + random.below(5), () => list(2 + random.below(3), term)),
      term(),
    ];
    const feasible = terms.reduce(
      (ways, settings) =>
        ways.flatMap(({ chosen, sums }) =>
          settings.map((term, k) => ({ chosen: [...chosen, k], sums: plus(sums, term) }))
        ),
      [{ chosen: [], sums: constants }],
    ).filter(({ sums }) => sums.slice(1).every((sum) => sum <= 0));
    const least = Math.min(...feasible.map(({ sums }) => sums[0]));
    const tolerances = constants.map(() => 1e-9);
    const { optima, isProved } = solveSeparable({ terms, constants, tolerances }, {
      optima: 2000,
      nodes: 1e5,
    });
    assertEquals([optima.sort(), isProved], [
      feasible.filter(({ sums }) => sums[0] === least).map(({ chosen }) => chosen).sort(),
      true,
    ]);
  }
});
