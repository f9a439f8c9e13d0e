// `deno task bench:several`: fronts beside Optuna and pymoo, fronts over searched followers, and games.
import { parseArguments } from "../../lib/cli/arguments.ts";
import { print, runCommand } from "../../lib/cli/command.ts";
import { median } from "../../lib/experiment/statistics.ts";
import { type Table, toMarkdown, toText } from "../../lib/report/table.ts";
import { type Point, solve, solveFront } from "../../mod.ts";
import {
  cournot,
  FRONTS,
  type FrontTestProblem,
  GAMES,
  randomFront,
  randomGame,
} from "../../problems/mod.ts";
import {
  atMost,
  chosen,
  count,
  seedsOf,
  shareAtLeast,
  type TargetRow,
  targetsTable,
} from "./comparison.ts";
import { scaledIgd } from "./front_quality.ts";
import { converse } from "./python_peer.ts";
import { regretsOnGrid } from "./regrets.ts";

const SEEDS = "101-105";
/** The generated problems, none of which the method was developed on. */
const GENERATED = [101, 102, 103, 104, 105, 106];
/** A follower that gains more than this, as a share of its value or in all, was not at its best. */
const FALSE_GAP = 1e-6;
const MOST_IGD: Record<number, number> = { 2: 0.02, 3: 0.06 };
const MOST_ERROR = 1e-3;
const PEERS = new URL("fronts_peers.py", import.meta.url);
const HELP = `Usage: deno task bench:several [--parts LIST] [--seeds LIST] [--markdown]

  --parts LIST  Some of: respond (needs python3 with optuna and pymoo), searched, games
  --seeds LIST  (${SEEDS})
  --markdown    Print the tables as Markdown`;

type Part = (seeds: number[]) => Promise<[Table, TargetRow[]]>;

const fronts = () => [...FRONTS, ...GENERATED.map(randomFront)];

async function eachSeed<T>(seeds: number[], run: (seed: number) => Promise<T>): Promise<T[]> {
  const runs: T[] = [];
  for (const seed of seeds) runs.push(await run(seed));
  return runs;
}

const versions = new Set<string>();

/** The objectives of a peer's solves, in order; undefined for one that breaks a constraint. */
async function peerSolves(
  { leader, response }: FrontTestProblem,
  method: string,
  seed: number,
  budget: number,
): Promise<(Point | undefined)[]> {
  const outputs = (x: Point) =>
    [leader.objectives!(x, response(x)), leader.constraints?.(x, response(x)) ?? []] as Point[];
  const [objectives, constraints] = outputs(leader.bounds.map(([low]) => low)).map(({ length }) =>
    length
  );
  const solves: (Point | undefined)[] = [];
  const task = { method, seed, bounds: leader.bounds, objectives, constraints };
  await converse(PEERS, task, ({ version, points }) => {
    if (version) versions.add(version);
    if (!points) return undefined;
    if (solves.length >= budget) return "end";
    const rows = points.map(outputs);
    solves.push(
      ...rows.map(([values, limits]) => limits.every((limit) => limit <= 0) ? values : undefined),
    );
    return rows.map((row) => row.flat());
  });
  return solves;
}

/** A peer is credited with all its solves that no other beats, and not only with its last population. */
function undominated(solves: (Point | undefined)[]): Point[] {
  const feasible = solves.filter((values) => !!values);
  const beats = (a: Point, b: Point) =>
    a.every((value, k) => value <= b[k]) && a.some((value, k) => value < b[k]);
  return feasible.filter((values) => !feasible.some((other) => beats(other, values)));
}

const respond: Part = async (seeds) => {
  const rows: [string, ...number[]][] = [];
  for (const problem of fronts()) {
    const igd = scaledIgd(problem.front());
    const runs = await eachSeed(seeds, async (seed) => {
      const ours = async (follower: number) => {
        const { points } = await solveFront({
          leader: problem.leader,
          follower: { respond: problem.response },
        }, { seed, maxEvaluations: { follower } });
        return igd(points.map(({ values }) => values));
      };
      const [tpe, nsga] = [
        await peerSolves(problem, "TPE", seed, 100),
        await peerSolves(problem, "NSGA-II", seed, 1000),
      ];
      return [
        await ours(100),
        igd(undominated(tpe)),
        await ours(300),
        igd(undominated(nsga.slice(0, 300))),
        igd(undominated(nsga)),
      ];
    });
    rows.push([problem.name, ...runs[0].map((_, j) => median(runs.map((run) => run[j])))]);
  }
  const medians = rows[0].slice(1).map((_, j) => median(rows.map((row) => row[j + 1] as number)));
  const table = {
    title: "Fronts through respond: the median IGD after so many solves",
    columns: ["Problem", "Ours, 100", "TPE, 100", "Ours, 300", "NSGA-II, 300", "NSGA-II, 1,000"],
    rows: [...rows, ["Median", ...medians]],
    note: [...versions].join(", "),
  };
  return [table, [
    atMost("IGD at 100 solves over TPE's", medians[0] / medians[1], 0.5),
    atMost("IGD at 300 solves over NSGA-II's at 1,000", medians[2] / medians[4], 1),
  ]];
};

const searched: Part = async (seeds) => {
  const [rows, all]: [Table["rows"][number][], { isNear: boolean; falsePoints: number }[]] = [
    [],
    [],
  ];
  for (const problem of fronts()) {
    const igd = scaledIgd(problem.front());
    const value = (x: Point, y: Point) => problem.follower.objective!(x, y) as number;
    const runs = await eachSeed(seeds, async (seed) => {
      const { points, stop, leader, follower } = await solveFront(problem, { seed });
      const distance = igd(points.map(({ values }) => values));
      const verified = points.filter(({ response }) => response === "verified");
      return {
        figures: [
          distance,
          points.length,
          verified.length,
          leader.evaluations,
          follower.evaluations,
        ],
        isNear: stop === "converged" && distance <= MOST_IGD[points[0].values.length],
        falsePoints: count(
          verified,
          ({ x, y }) => value(x, y) - value(x, problem.response(x)) > FALSE_GAP,
        ),
      };
    });
    all.push(...runs);
    rows.push([
      problem.name,
      ...runs[0].figures.map((_, j) => median(runs.map(({ figures }) => figures[j]))),
    ]);
  }
  const columns = ["Problem", "IGD", "Points", "Verified", "Leader FE", "Follower FE"];
  return [{ title: "Fronts over a searched follower, without a budget: medians", columns, rows }, [
    shareAtLeast(
      "Searched: stops near the front",
      count(all, ({ isNear }) => isNear),
      all.length,
      90,
    ),
    atMost(
      "Searched: false verified points",
      all.reduce((sum, { falsePoints }) => sum + falsePoints, 0),
      0,
    ),
  ]];
};

const games: Part = async (seeds) => {
  const [rows, all]: [Table["rows"][number][], { isSolved: boolean; isFalse: boolean }[]] = [
    [],
    [],
  ];
  for (const game of [...GAMES, ...[2, 10, 20].map(cournot), ...GENERATED.map(randomGame)]) {
    const runs = await eachSeed(seeds, async (seed) => {
      const result = await solve(game, { seed });
      const { feasible, leader, follower, followers } = result;
      const error = (leader.value - game.optimum.value) / Math.max(1, Math.abs(game.optimum.value));
      const hasRegret = regretsOnGrid(game, result).some((regret, k) =>
        regret > FALSE_GAP * Math.max(1, Math.abs(followers![k].value))
      );
      const isFalse = feasible && follower.response === "verified" &&
        (hasRegret || error < -MOST_ERROR);
      return {
        isFalse,
        isSolved: feasible && !isFalse && Math.abs(error) <= MOST_ERROR,
        leader,
        follower,
      };
    });
    all.push(...runs);
    const cost = (level: "leader" | "follower") =>
      median(runs.map((run) => run[level].evaluations));
    rows.push([
      game.name,
      game.followers.length,
      count(runs, ({ isSolved }) => isSolved),
      cost("leader"),
      cost("follower"),
    ]);
  }
  const columns = ["Game", "Followers", `Solved of ${seeds.length}`, "Leader FE", "Follower FE"];
  return [{ title: "Games, without a budget: median evaluations", columns, rows }, [
    shareAtLeast("Games: solved", count(all, ({ isSolved }) => isSolved), all.length, 95),
    atMost("Games: false", count(all, ({ isFalse }) => isFalse), 0),
  ]];
};

const PARTS = { respond, searched, games };

await runCommand("bench:several", async () => {
  const { values, switches } = parseArguments(Deno.args, {
    values: ["parts", "seeds"],
    switches: ["markdown"],
  });
  if (switches.help) return print(HELP);
  const show = (table: Table) => print(`${(switches.markdown ? toMarkdown : toText)(table)}\n`);
  const [seeds, targets]: [number[], TargetRow[]] = [seedsOf(values.seeds ?? SEEDS), []];
  for (const name of chosen("--parts", values.parts, ["respond", "searched", "games"] as const)) {
    const [table, rows] = await PARTS[name](seeds);
    show(table);
    targets.push(...rows);
  }
  show(targetsTable(targets));
  if (targets.some((row) => row.includes("MISSED"))) Deno.exitCode = 1;
});
