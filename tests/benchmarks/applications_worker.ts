// One run on an application, by us or by a peer.
import { answerPool } from "../../lib/experiment/worker_pool.ts";
import { type Point, solve } from "../../mod.ts";
import { composedValue } from "../../problems/applications/application.ts";
import { loadApplication, type SuiteApplication, withNoise } from "../../problems/mod.ts";
import { type PeerMethod, runPeer } from "./applications_peers.ts";

export interface ApplicationJob {
  problem: string;
  folder?: string;
  seed: number;
  /** The most follower solves. */
  budget?: number;
  peer?: PeerMethod;
  cost?: number;
  batch?: number;
  /** With `batch`, ends the run after this many rounds of solves. */
  rounds?: number;
  /** The level of `withNoise`. */
  noise?: number;
  /** In seconds. */
  cap?: number;
}

export interface OwnRun {
  /** The true value of the answer's x, or null if there is no answer. */
  value: number | null;
  x: number[];
  solves: number;
  rounds: number;
  /** The distance of the reported value from the true one, in standard errors, where it has one. */
  surprise?: number;
  /** The time outside the follower's solves. */
  seconds: number;
  /** The result's `stop`, or the error. */
  stop: string;
}

async function runOwn(
  problem: SuiteApplication,
  seen: SuiteApplication,
  job: ApplicationJob,
): Promise<OwnRun> {
  const [began, counts] = [performance.now(), { solves: 0, rounds: 0 }];
  const outOfRounds = new AbortController();
  let [inFlight, solving] = [0, 0];
  // A round lasts for as long as any solve is in flight.
  const respond = async (x: Point) => {
    if (inFlight++ === 0 && counts.rounds++ === job.rounds) outOfRounds.abort();
    if (outOfRounds.signal.aborted) return null;
    counts.solves++;
    if (job.batch) await new Promise((resolve) => setTimeout(resolve));
    solving -= performance.now();
    const y = seen.follower.respond(x);
    solving += performance.now();
    inFlight--;
    return y;
  };
  const spent = () => ({
    solves: counts.solves,
    rounds: Math.min(counts.rounds, job.rounds ?? Infinity),
    seconds: (performance.now() - began - solving) / 1000,
  });
  try {
    const { x, stop, leader } = await solve({
      leader: seen.leader,
      follower: { respond, cost: job.cost },
    }, {
      seed: job.seed,
      batch: job.batch,
      maxEvaluations: { follower: job.budget },
      signal: AbortSignal.any([
        outOfRounds.signal,
        AbortSignal.timeout(Math.ceil(1000 * job.cap!)),
      ]),
    });
    const value = composedValue(problem, x);
    const surprise = leader.standardError && Math.abs(leader.value - value) / leader.standardError;
    return { ...spent(), value, x, surprise, stop: outOfRounds.signal.aborted ? "budget" : stop };
  } catch (error) {
    return { ...spent(), value: null, x: [], stop: String(error) };
  }
}

answerPool(async (job: ApplicationJob) => {
  const { peer: method, seed, budget = Infinity, batch: workers = 1, noise: level } = job;
  const problem = await loadApplication(job.problem, { folder: job.folder });
  const noisy = level === undefined ? undefined : withNoise(problem, { level, seed });
  return method
    ? runPeer(problem, { method, seed, budget, workers }, noisy)
    : runOwn(problem, noisy ?? problem, job);
});
