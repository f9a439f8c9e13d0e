/** A solver's medians on one problem. A figure that its source does not give is absent. */
export interface PeerRow {
  /** The problem's canonical name. */
  problem: string;
  /** The number of leader evaluations. */
  leaderEvaluations?: number;
  /** The number of follower evaluations. */
  followerEvaluations?: number;
  /** The distance of the leader's value from the optimum. */
  error?: number;
  /** What the numbers alone would hide. */
  note?: string;
}

/** Another solver's figures, from one source and under one stopping rule. */
export interface Peer {
  /** The solver's name. */
  solver: string;
  /** Neither kind is rerun by this project's benchmarks. */
  origin: "published" | "measured elsewhere";
  /** Who produced the figures, and how. */
  source: string;
  /** When a run ends. */
  stoppingRule: string;
  /** Whether the runs were known to stop without being told the optimum. Only those compare fairly. */
  blind: boolean;
  /** What the rows do not hold. */
  note?: string;
  /** The figures, by problem. */
  rows: readonly PeerRow[];
}

const SUPPLEMENT = "He, Zhou and Chen, 2019, supplement (repository hxyokokok/BLCMAES)";
const SCIPY = {
  origin: "measured elsewhere",
  source: "SciPy 1.10",
  stoppingRule: "the optimisers' own tolerances",
  blind: true,
} as const;

/**
 * Other solvers' costs on the test problems.
 *
 * ```ts
 * import { PEERS } from "../mod.ts";
 *
 * const fairComparisons = PEERS.filter((peer) => peer.blind);
 * ```
 */
export const PEERS: readonly Peer[] = [
  {
    solver: "BL-CMA-ES",
    origin: "published",
    source: SUPPLEMENT,
    stoppingRule: "stops within 1e-6 of the known optimum",
    blind: false,
    note: "No accuracy is given for TP1-TP10. SMD1-6 at 20 variables take 166,000 to 225,000 " +
      "follower evaluations.",
    rows: [
      { problem: "SMD1", leaderEvaluations: 725, followerEvaluations: 75_700 },
      { problem: "SMD2", leaderEvaluations: 697, followerEvaluations: 76_700 },
      { problem: "SMD3", leaderEvaluations: 730, followerEvaluations: 72_600 },
      { problem: "SMD4", leaderEvaluations: 723, followerEvaluations: 76_700 },
      { problem: "SMD5", leaderEvaluations: 906, followerEvaluations: 85_500 },
      { problem: "SMD6", leaderEvaluations: 839, followerEvaluations: 81_200 },
      { problem: "SMD7", leaderEvaluations: 1230, followerEvaluations: 74_700 },
      { problem: "SMD8", leaderEvaluations: 3500, followerEvaluations: 249_000 },
      { problem: "SMD9", leaderEvaluations: 845, followerEvaluations: 79_900 },
      { problem: "SMD10", leaderEvaluations: 3500, followerEvaluations: 210_000 },
      { problem: "SMD11", leaderEvaluations: 3500, followerEvaluations: 193_000 },
      { problem: "SMD12", leaderEvaluations: 3500, followerEvaluations: 215_000 },
      { problem: "TP1", followerEvaluations: 76_800 },
      { problem: "TP2", followerEvaluations: 71_300 },
      { problem: "TP3", followerEvaluations: 110_000 },
      { problem: "TP4", followerEvaluations: 49_700 },
      { problem: "TP5", followerEvaluations: 62_100 },
      { problem: "TP6", followerEvaluations: 30_900 },
      { problem: "TP7", followerEvaluations: 109_000 },
      { problem: "TP8", followerEvaluations: 64_000 },
      { problem: "TP9", followerEvaluations: 59_200 },
      { problem: "TP10", followerEvaluations: 106_000 },
    ],
  },
  {
    solver: "BL-CMA-ES",
    origin: "measured elsewhere",
    source: "the authors' code in Octave, with the follower's loop vectorised; 5 seeds",
    stoppingRule: "its own rules, with the stop at the known optimum turned off",
    blind: true,
    rows: [
      { problem: "SMD1", leaderEvaluations: 1223, followerEvaluations: 99_100, error: 2e-12 },
      { problem: "SMD2", leaderEvaluations: 1237, followerEvaluations: 104_000, error: 2e-12 },
      { problem: "SMD3", leaderEvaluations: 1274, followerEvaluations: 100_000, error: 3e-12 },
      { problem: "SMD4", leaderEvaluations: 1264, followerEvaluations: 103_000, error: 1e-12 },
      { problem: "SMD5", leaderEvaluations: 1403, followerEvaluations: 109_000, error: 5e-9 },
      { problem: "SMD6", leaderEvaluations: 1390, followerEvaluations: 112_000, error: 7e-12 },
      { problem: "SMD7", leaderEvaluations: 1235, followerEvaluations: 75_600, error: 0.2 },
      { problem: "SMD8", leaderEvaluations: 3503, followerEvaluations: 241_000, error: 5e-5 },
      { problem: "SMD9", leaderEvaluations: 1381, followerEvaluations: 104_000, error: 2e-12 },
      { problem: "SMD10", leaderEvaluations: 3504, followerEvaluations: 217_000, error: 17 },
      { problem: "SMD11", leaderEvaluations: 3504, followerEvaluations: 195_000, error: 85 },
      { problem: "SMD12", leaderEvaluations: 3504, followerEvaluations: 210_000, error: 16 },
    ],
  },
  {
    solver: "BLEAQ-II",
    origin: "published",
    source: `reruns in ${SUPPLEMENT}`,
    stoppingRule: "stops within 1e-2 of the known optimum",
    blind: false,
    rows: [
      { problem: "SMD1", leaderEvaluations: 1680, followerEvaluations: 151_000 },
      { problem: "SMD2", leaderEvaluations: 2050, followerEvaluations: 132_000 },
      { problem: "SMD3", leaderEvaluations: 2210, followerEvaluations: 190_000 },
      { problem: "SMD4", leaderEvaluations: 2010, followerEvaluations: 89_100 },
      { problem: "SMD5", leaderEvaluations: 2100, followerEvaluations: 160_000 },
      { problem: "SMD6", leaderEvaluations: 2140, followerEvaluations: 24_100 },
      { problem: "SMD7", leaderEvaluations: 2410, followerEvaluations: 181_000 },
      { problem: "SMD8", leaderEvaluations: 4910, followerEvaluations: 350_000 },
      { problem: "SMD9", leaderEvaluations: 4390, followerEvaluations: 280_000 },
      { problem: "SMD10", leaderEvaluations: 4020, followerEvaluations: 235_000 },
      { problem: "SMD11", leaderEvaluations: 7770, followerEvaluations: 265_000 },
      { problem: "SMD12", leaderEvaluations: 5030, followerEvaluations: 225_000 },
    ],
  },
  {
    solver: "BLEAQ",
    origin: "published",
    source: `reruns in ${SUPPLEMENT}`,
    stoppingRule: "stops on reaching the known optimum; the accuracy is not given",
    blind: false,
    rows: [
      { problem: "TP1", followerEvaluations: 1600 },
      { problem: "TP2", followerEvaluations: 1320 },
      { problem: "TP3", followerEvaluations: 915 },
      { problem: "TP4", followerEvaluations: 3110 },
      { problem: "TP5", followerEvaluations: 1420 },
      { problem: "TP6", followerEvaluations: 1980 },
      { problem: "TP7", followerEvaluations: 26_400 },
      { problem: "TP8", followerEvaluations: 1330 },
      { problem: "TP9", followerEvaluations: 37_900 },
      { problem: "TP10", followerEvaluations: 164_000 },
    ],
  },
  {
    solver: "SciPy differential_evolution around L-BFGS-B",
    ...SCIPY,
    rows: [
      { problem: "SMD1", followerEvaluations: 150_000 },
      { problem: "SMD2", followerEvaluations: 189_000 },
      { problem: "SMD4", followerEvaluations: 324_000, note: "solved; one seed" },
      { problem: "SMD5", followerEvaluations: 611_000 },
    ],
  },
  {
    solver: "SciPy Powell around warm-started L-BFGS-B",
    ...SCIPY,
    rows: [
      { problem: "SMD1", followerEvaluations: 1800 },
      { problem: "SMD2", followerEvaluations: 3200 },
      { problem: "SMD4", error: 7.2, note: "below the optimum, with no warning, in 5 runs of 5" },
      { problem: "SMD5", followerEvaluations: 3800 },
    ],
  },
];
