// The adaptive method beside the paper's and beside other solvers.
import { PEERS, SUITES } from "../../problems/mod.ts";
import { judge, type RunRecord, summarise } from "../../lib/experiment/mod.ts";
import { COLOURS, type Figure, figure, type LegendEntry } from "../../lib/report/figure.ts";
import { formatNumber } from "../../lib/report/format.ts";
import { Plot } from "../../lib/report/plot.ts";
import { logScale } from "../../lib/report/scales.ts";
import type { Table } from "../../lib/report/table.ts";

const LOOSE_ERROR = 1e-2;
const BETA_COLOURS = [COLOURS.green, COLOURS.sky, COLOURS.orange, COLOURS.purple];
const BLIND_PEER = PEERS.find((peer) => peer.solver === "BL-CMA-ES" && peer.blind)!;

/** The records of each method and β, with a colour. The adaptive method comes first. */
function seriesOf(records: readonly RunRecord[]): (LegendEntry & { runs: RunRecord[] })[] {
  const groups = [
    ...Map.groupBy(records, ({ options }) => options.method === "nested-de" ? options.beta! : -1),
  ];
  return groups.sort(([a], [b]) => a - b).map(([beta, runs], i) => ({
    label: beta < 0 ? "adaptive" : `nested DE, β = ${beta}`,
    colour: beta < 0
      ? COLOURS.blue
      : BETA_COLOURS[(i + BETA_COLOURS.length - 1) % BETA_COLOURS.length],
    runs,
  }));
}

/** The share of `count` that the sorted `costs` reach, as the corners of a staircase. */
function staircase(costs: number[], count: number, [left, right]: number[]): number[][] {
  const sorted = costs.toSorted((a, b) => a - b);
  return [[left, 0], ...sorted.map((cost, i) => [cost, 100 * (i + 1) / count]), [
    right,
    100 * sorted.length / count,
  ]];
}

/** The share of runs that have stopped with a good answer, against the evaluations allowed. */
export function successFigure(records: readonly RunRecord[]): Figure {
  const cost = (run: RunRecord) => run.leader.evaluations + run.follower.evaluations;
  const sets = { "P1-P19": SUITES.standard, "SMD1-6": SUITES.smd };
  const shown = records.filter((run) => Object.values(sets).flat().includes(run.problem));
  const x = logScale(shown.map(cost), 1, 7);
  const series = seriesOf(records);
  const criteria = {
    "solved": (run: RunRecord) => judge(run).solved,
    "within 1% and not false": (run: RunRecord) =>
      run.feasible && judge(run).error! <= LOOSE_ERROR && !judge(run).false,
  };
  const line = (points: number[][], stroke: string, strokeDasharray?: string) =>
    Plot.line(points, { stroke, strokeDasharray, strokeWidth: 2, curve: "step-after" });
  const panels = Object.entries(sets).flatMap(([name, problems]) =>
    Object.entries(criteria).map(([criterion, holds]) => {
      const marks = series.map(({ runs, colour }) => {
        const own = runs.filter((run) => problems.includes(run.problem));
        return line(staircase(own.filter(holds).map(cost), own.length, x.domain), colour);
      });
      const theirs = BLIND_PEER.rows.filter((row) => problems.includes(row.problem));
      const costs = theirs.map((row) => row.leaderEvaluations! + row.followerEvaluations!);
      if (theirs.length > 0) {
        marks.push(line(staircase(costs, theirs.length, x.domain), COLOURS.grey, "4 3"));
      }
      return { title: `${name}: ${criterion}`, plot: { x, y: { domain: [0, 100] }, marks } };
    })
  );
  return figure({
    title: "Runs that have stopped by themselves with a good answer",
    xLabel: "evaluations of both levels",
    yLabel: "share of runs (%)",
    columns: 2,
    legend: [...series, {
      label: "BL-CMA-ES, medians measured elsewhere",
      colour: COLOURS.grey,
      shape: "dashes",
    }],
    panels,
  });
}

/** Each problem's median follower evaluations, for each method. */
export function costFigure(records: readonly RunRecord[], problems: readonly string[]): Figure {
  const series = seriesOf(records.filter((run) => problems.includes(run.problem)));
  const ours = series.flatMap(({ runs, colour }) =>
    summarise(runs).map((row) => ({ problem: row.problem, cost: row.llfeMedian, colour }))
  );
  const peers = PEERS.filter((peer) => peer.solver.startsWith("BL")).map((peer) => ({
    label: `${peer.solver}, ${peer.blind ? "blind" : "told the optimum"}`,
    colour: peer.solver === "BL-CMA-ES" ? COLOURS.grey : COLOURS.vermilion,
    shape: peer.blind ? "diamond" as const : "hollow diamond" as const,
    rows: peer.rows.filter((row) => problems.includes(row.problem)),
  })).filter(({ rows }) => rows.length > 0);
  const costs = [
    ...ours.map((dot) => dot.cost),
    ...peers.flatMap(({ rows }) => rows.map((row) => row.followerEvaluations!)),
  ];
  const marks = [
    ...peers.map(({ rows, colour, shape }) =>
      Plot.dot(rows, {
        x: "problem",
        y: "followerEvaluations",
        symbol: "diamond2",
        r: 4.5,
        [shape === "diamond" ? "fill" : "stroke"]: colour,
      })
    ),
    Plot.dot(ours, { x: "problem", y: "cost", fill: "colour", r: 4 }),
  ];
  return figure({
    title: "The median cost of a run, whether or not it solves the problem",
    xLabel: "problem",
    yLabel: "follower evaluations",
    legend: [...series.map((entry) => ({ ...entry, shape: "dot" as const })), ...peers],
    panels: [{ plot: { x: { domain: problems, grid: true }, y: logScale(costs, 1, 7), marks } }],
  });
}

/** Where each peer's figures come from, and its cost beside ours on the problems that it gives. */
export function peersTable(records: readonly RunRecord[]): Table {
  const ours = new Map(summarise(records).map((row) => [row.problem, row.llfeMedian]));
  const rows = PEERS.map((peer) => {
    const shared = peer.rows.filter((row) => row.followerEvaluations && ours.has(row.problem));
    const ratios = shared.map((row) => row.followerEvaluations! / ours.get(row.problem)!);
    const [least, most] = [Math.min(...ratios), Math.max(...ratios)].map((ratio) =>
      formatNumber(Number(ratio.toPrecision(2)))
    );
    const cheaper = shared.filter((_, i) => ratios[i] < 1).map((row) => row.problem);
    const wrong = peer.rows.filter((row) => row.error! > 1e-4).map((row) => row.problem);
    return [
      peer.solver,
      peer.origin,
      peer.stoppingRule,
      `${least} to ${most}`,
      cheaper.join(", ") || null,
      wrong.join(", ") || null,
    ];
  });
  return {
    title: "Other solvers' follower evaluations over ours",
    columns: [
      "Solver",
      "Figures",
      "Stopping rule",
      "Their cost over ours",
      "Cheaper on",
      "Known to miss",
    ],
    rows,
    note:
      "No peer was rerun here. One that is told the optimum never pays to find out that it has arrived.",
  };
}
