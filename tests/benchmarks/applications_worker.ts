// One run on an application, by us or by a peer.
import { answerPool } from "../../lib/experiment/worker_pool.ts";
import { type Point, solve } from "../../mod.ts";
import { composedValue } from "../../problems/applications/application.ts";
import { loadApplication, type SuiteApplication } from "../../problems/mod.ts";
import { type PeerMethod, runPeer } from "./applications_peers.ts";

export interface ApplicationJob {
  problem: string;
  folder?: string;
  seed: number;
  /** The most follower solves. */
  budget?: number;
  peer?: PeerMethod;
  cost?: number;
  /** In seconds. */
  cap?: number;
}

export interface OwnRun {
  /** The true value of the answer's x, or null if there is no answer. */
  value: number | null;
  x: number[];
  solves: number;
  leaderEvaluations: number;
  /** The result's `stop`, or the error. */
  stop: string;
}

async function runOwn(problem: SuiteApplication, job: ApplicationJob): Promise<OwnRun> {
  let solves = 0;
  const respond = (x: Point) => {
    solves++;
    return problem.follower.respond(x);
  };
  try {
    const { x, stop, leader } = await solve({
      leader: problem.leader,
      follower: { respond, cost: job.cost },
    }, {
      seed: job.seed,
      maxEvaluations: { follower: job.budget },
      signal: AbortSignal.timeout(Math.ceil(1000 * job.cap!)),
    });
    const value = composedValue(problem, x);
    return { value, x, solves, leaderEvaluations: leader.evaluations, stop };
  } catch (error) {
    return { value: null, x: [], solves, leaderEvaluations: 0, stop: String(error) };
  }
}

answerPool(async (job: ApplicationJob) => {
  const problem = await loadApplication(job.problem, { folder: job.folder });
  return job.peer ? runPeer(problem, job.peer, job.seed, job.budget!) : runOwn(problem, job);
});
