// The paper's 25 problems in the forms that its authors ran. The facts are from the first author's
// code for their 2013 paper (github.com/jsangelo/blde); docs/problems.md lists them.

import { smd } from "./smd.ts";
import { P19_SLACK, STANDARD } from "./standard.ts";
import { squares } from "./terms.ts";
import { box, type TestLevel, type TestProblem } from "../test_problem.ts";

type Changes = Partial<Record<"leader" | "follower", Partial<TestLevel>>>;

const SUFFIX = "-as-run";
/** How far the authors close the open ends of tan and log. */
const MARGIN = 1e-12;

function bothIn(bounds: number[][]): Changes {
  return { leader: { bounds }, follower: { bounds } };
}

/** An SMD follower whose last two variables, the block d, have this range. */
function withD(low: number, high: number): Changes {
  return { follower: { bounds: [...box(3, -5, 10), ...box(2, low, high)] } };
}

const TAN_D = withD(-Math.PI / 2 + MARGIN, Math.PI / 2 - MARGIN);

// That code finds a follower's bound by the variable's index within its level, and so gets the
// leader's. Hence the boxes of P1, P2, P10, P16 and P17.
const CHANGES: Record<string, Changes> = {
  P1: bothIn([[0, 15]]),
  P2: {
    leader: { bounds: [[0, 100], [0, 15]] },
    follower: { bounds: [[0, 100], [0, 15]], constraints: (_x, y) => [y[0] - 10, y[1] - 10] },
  },
  // An inference: that lookup would give y the box [0, 50], which excludes the paper's result.
  P5: {},
  P10: {
    leader: { bounds: box(2, 0, 100) },
    follower: {
      bounds: box(2, 0, 100),
      constraints: (_x, y) => [0.5 - y[0], y[0] - 1.5, 0.5 - y[1], y[1] - 1.5],
    },
  },
  P15: {},
  P16: bothIn([[0, 8]]),
  P17: bothIn([[0, 8]]),
  SMD1: TAN_D,
  SMD2: withD(MARGIN, Math.E),
  SMD3: TAN_D,
  SMD4: {},
  SMD5: {},
  // Not the published SMD6: this follower has one best response, where that has a valley of them.
  SMD6: {
    follower: {
      objective: (x, y) =>
        squares(x, 0, 3) + squares(y, 0, 3) + (x[3] - y[3]) ** 2 + (x[4] - y[4]) ** 2,
    },
  },
};

function asRun(problem: TestProblem): TestProblem {
  const wide = ({ bounds }: TestLevel) => ({ bounds: box(bounds.length, 0, 100) });
  const changes = CHANGES[problem.name] ??
    { leader: wide(problem.leader), follower: wide(problem.follower) };
  return {
    ...problem,
    name: problem.name + SUFFIX,
    source: `${problem.source}; as run by Angelo, Krempser and Barbosa`,
    leader: { ...problem.leader, ...changes.leader },
    follower: { ...problem.follower, ...changes.follower },
  };
}

export const AS_RUN: readonly TestProblem[] = [
  ...STANDARD.map((problem) => problem.name === "P19" ? { ...P19_SLACK, name: "P19" } : problem),
  ...[1, 2, 3, 4, 5, 6].map((number) => smd(number)),
].map(asRun);

/** "P1" for both "P1" and "P1-as-run"; undefined for a problem that is not among the paper's. */
export function paperName(name: string): string | undefined {
  return AS_RUN.find((form) => form.name === name || form.name === name + SUFFIX)
    ?.name.slice(0, -SUFFIX.length);
}

/** "P1-as-run" for "P1". Any other name stays. */
export function asRunName(name: string): string {
  return paperName(name) === name ? name + SUFFIX : name;
}
