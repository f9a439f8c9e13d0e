import { getProblem, PAPER_BEST_KNOWN, PAPER_ROWS, PEERS, SUITES } from "../../problems/mod.ts";
import { assert, assertEquals } from "../deps.ts";

Deno.test("PAPER_ROWS covers the paper's grid once", () => {
  const expected = SUITES.paper.flatMap((problem) =>
    (problem.startsWith("SMD") ? ["target-to-rand", "best"] : ["target-to-rand"])
      .flatMap((variant) => [0, 0.3, 0.5, 0.8].map((beta) => `${problem} ${variant} ${beta}`))
  );
  const cells = PAPER_ROWS.map(({ problem, variant, beta }) => `${problem} ${variant} ${beta}`);
  assertEquals(cells.toSorted(), expected.toSorted());
});

Deno.test("PAPER_ROWS has savings that follow from its medians, but for two printed cells", () => {
  const misfits = PAPER_ROWS.filter(({ problem, variant, beta, llfeMedian, llSavingsPercent }) => {
    const plain = PAPER_ROWS.find((r) => r.problem === problem && r.variant === variant && !r.beta);
    return beta > 0 && Math.abs(100 * (1 - llfeMedian / plain.llfeMedian) - llSavingsPercent) > 0.1;
  });
  assertEquals(misfits.map(({ problem, beta }) => [problem, beta]), [["P6", 0.8], ["P18", 0.5]]);
});

Deno.test("PAPER_BEST_KNOWN matches the optima, but for the follower's value in P19", () => {
  const misfits = SUITES.paper.flatMap((name) =>
    ["leader", "follower"]
      .filter((level) =>
        !(Math.abs(PAPER_BEST_KNOWN[name][level] - getProblem(name).optimum[level]) < 0.01)
      )
      .map((level) => `${name} ${level}`)
  );
  assertEquals(misfits, ["P19 follower"]);
});

Deno.test("PEERS names only known problems", () => {
  for (const { problem } of PEERS.flatMap(({ rows }) => rows)) assert(SUITES.all.includes(problem));
});
