// The part "pricing" of `bench:linear`: tolls and storage, beside their proved optima.
import type { Table } from "../../lib/report/table.ts";
import { type Progress, solve } from "../../mod.ts";
import market from "../../problems/examples/storage.json" with { type: "json" };
import network from "../../problems/examples/toll_network.json" with { type: "json" };
import { randomStorageMarket, storageBidding } from "../../problems/pricing/storage.ts";
import { randomTollNetwork, tollPricing } from "../../problems/pricing/tolls.ts";
import { count, shareAtLeast, type TargetRow } from "./comparison.ts";
import { bestProfit, bestRevenue } from "./pricing_references.ts";

const SECONDS = 60;
/** Of the generated instances, which were not used in tuning. */
const INSTANCES = [101, 102, 103, 104, 105];
const NEAR = 0.02;

const secondsSince = (began: number) => Number(((performance.now() - began) / 1000).toFixed(1));

export async function pricing([seed]: number[]): Promise<[Table, ...TargetRow[]]> {
  const labels = ["the example", ...INSTANCES];
  const cases = [
    ...[network, ...INSTANCES.map((k) => randomTollNetwork(k))].map((data, k) => ({
      name: `Tolls, ${labels[k]}`,
      problem: tollPricing(data),
      prove: () => bestRevenue(data),
    })),
    ...[market, ...INSTANCES.map((k) => randomStorageMarket(k))].map((data, k) => ({
      name: `Storage, ${labels[k]}`,
      problem: storageBidding(data),
      prove: () => bestProfit(data),
    })),
  ];
  const runs: { share: number; row: Table["rows"][number] }[] = [];
  for (const { name, problem, prove } of cases) {
    let began = performance.now();
    const [optimum, proof] = [prove(), secondsSince(began)];
    let near: number | null = null;
    const onProgress = ({ feasible, leader }: Progress) => {
      if (feasible && leader.value >= (1 - NEAR) * optimum) near ??= secondsSince(began);
    };
    began = performance.now();
    const { feasible, leader } = await solve(problem, {
      seed,
      onProgress,
      signal: AbortSignal.timeout(1000 * SECONDS),
    });
    const share = feasible ? leader.value / optimum : 0;
    runs.push({
      share,
      row: [name, optimum, proof, Number((100 * share).toFixed(2)), near, secondsSince(began)],
    });
  }
  const within = (error: number) => count(runs, ({ share }) => share >= 1 - error);
  return [
    {
      title: `Stated followers, with at most ${SECONDS} s each`,
      columns: ["Model", "Optimum", "Proved in, s", "Ours, %", "Within 2%, s", "End, s"],
      rows: runs.map(({ row }) => row),
    },
    shareAtLeast("pricing: within 2%", within(NEAR), runs.length, 80),
    shareAtLeast("pricing: within 10%", within(0.1), runs.length, 100),
  ];
}
