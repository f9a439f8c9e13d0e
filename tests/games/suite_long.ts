import { GAMES, randomGame } from "../../problems/mod.ts";
import { assertSolves } from "./support.ts";

// Liu's first problem takes too long here, and is left to `bench:several`.
for (
  const game of [...GAMES.filter(({ name }) => name !== "liu-a"), randomGame(1), randomGame(2)]
) {
  Deno.test(`solve finds the optimum of ${game.name}`, async () => {
    await assertSolves(game, game.optimum.value);
  });
}
