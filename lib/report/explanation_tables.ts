// An explanation's limits, switches and tie, in words.
import type { Explanation } from "../explain/explanation.ts";
import { counted } from "./format.ts";
import { precise } from "./result_text.ts";
import type { Table } from "./table.ts";

const MOST_ROWS = 200;
const MOST_NAMED = 4;
const KINDS = { jump: "jumps", kink: "bends", edge: "starts or stops existing" };

function cut(table: Table): Table {
  const left = table.rows.length - MOST_ROWS;
  return left > 0
    ? {
      ...table,
      rows: table.rows.slice(0, MOST_ROWS),
      note: `${counted(left, "more row")} not shown.`,
    }
    : table;
}

export function limitsTable({ limits }: Explanation): Table {
  const rows = limits.toSorted((a, b) => Number(b.binds) - Number(a.binds)).map((
    { name, level, kind, value, binds },
  ) => [
    name,
    level,
    kind === "bound" ? "at the bound" : binds ? "binds" : "has room",
    value,
  ]);
  return cut({
    title: "Constraints and bounds",
    columns: ["Limit", "Level", "State", "Value"],
    rows,
    note: limits.some(({ binds }) => binds)
      ? undefined
      : "No constraint binds, and no variable is at a bound.",
  });
}

export function switchesTable({ sweeps, names }: Explanation): Table {
  const rows = sweeps.flatMap(({ index, switches }) =>
    switches.map(({ between, kind, limits }) => [
      names.x[index],
      ...between,
      KINDS[kind],
      limits.slice(0, MOST_NAMED).join("; ") +
      (limits.length > MOST_NAMED ? `; and ${limits.length - MOST_NAMED} more` : ""),
    ])
  );
  return cut({
    title: "Where the response switches",
    columns: ["Variable", "From", "To", "The response", "Binds on one side only"],
    rows,
    note: rows.length === 0 ? "The sweeps met no switch." : undefined,
  });
}

function tieText({ tie }: Explanation): string {
  if (!tie) {
    return "Not known. It takes one objective, exact values, a solve to spare, and a follower with functions or with breakTie.";
  }
  if (!tie.feasible) {
    return `With ties broken the other way, the leader's constraints are broken, and its value is ${
      precise(tie.value)
    }.`;
  }
  if (tie.loss === 0) {
    return "No other response was found that is as good for the follower and differs for the leader.";
  }
  return `With ties broken the other way, the leader gets ${precise(tie.value)}, which is ${
    precise(Math.abs(tie.loss))
  } ${tie.loss > 0 ? "worse" : "better"}.`;
}

/** An answer just short of a jump rests on no tie, but is as fragile as one that does. */
function jumpRows({ sweeps, names, x }: Explanation): string[][] {
  return sweeps.flatMap(({ index, points, switches, scale }) =>
    switches.filter(({ kind, between }) =>
      kind === "jump" && scale !== "whole" && between.includes(x[index])
    ).map(({ between }) => {
      const { at, values } = points.find(({ at }) => at !== x[index] && between.includes(at))!;
      const outcome = values.length > 0 ? `gets ${values.map(precise).join(", ")}` : "has no value";
      return [
        "jump",
        `The answer lies beside a jump of the response. At ${names.x[index]} = ${
          precise(at)
        }, the leader ${outcome}.`,
      ];
    })
  );
}

export function findingsTable(explanation: Explanation): Table {
  const { solves: { made, allowed, reused }, evaluations, sweeps, x, complete } = explanation;
  return {
    title: "Ties, and what this explanation took",
    columns: [],
    rows: [
      ["ties", tieText(explanation)],
      ...jumpRows(explanation),
      [
        "solves",
        `${made} new of ${allowed} allowed, and ${reused} from the run${
          complete ? "" : "; it was cut short"
        }`,
      ],
      [
        "evaluations",
        `${evaluations.leader} of the leader, ${evaluations.follower} of the follower`,
      ],
      ["sweeps", `${sweeps.length} of ${counted(x.length, "variable")}`],
    ],
  };
}
