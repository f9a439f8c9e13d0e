// Other libraries on an application's composed function F(x, y(x)). Python asks for values over a pipe.
import { type Application, composedValue } from "../../problems/applications/application.ts";
import { converse } from "./python_peer.ts";

export type PeerMethod =
  | "COBYQA"
  | "L-BFGS-B"
  | "Powell"
  | "CMA-ES"
  | "Py-BOBYQA"
  | "TPE"
  | "GPSampler"
  | "(1+1)";

export interface PeerTask {
  method: PeerMethod;
  seed: number;
  /** The most solves. A round counts as `workers` of them, however many it uses. */
  budget: number;
  workers: number;
}

export interface PeerRun {
  version: string;
  /** Each new best value, with the number of solves made by then. */
  records: [solves: number, value: number][];
  /** The best point, or under noise the one that the peer recommends. */
  x: number[];
  seconds: number;
}

const SCRIPT = new URL("applications_peers.py", import.meta.url);

/** With `noisy`, the peer sees that, and has one record: the true value of its recommendation. */
export async function runPeer(
  problem: Application,
  task: PeerTask,
  noisy?: Application,
): Promise<PeerRun> {
  const { bounds, sense, integers = [], categorical = [], domain } = problem.leader;
  const sign = sense === "max" ? -1 : 1;
  // Each domain of the suite limits the number of variables that are 1.
  const mostChosen = domain ? -(await domain(bounds.map(() => 0), []))[0] : null;
  const whole = {
    ...task,
    bounds,
    integers,
    categorical,
    mostChosen,
    isNoisy: !!noisy,
  };
  const began = performance.now();
  const run: PeerRun = { version: "", records: [], x: [], seconds: 0 };
  let [solves, least] = [0, Infinity];
  await converse(SCRIPT, whole, ({ version, answer, points }) => {
    run.version = version ?? run.version;
    run.x = answer ?? run.x;
    if (!points) return undefined;
    if ((solves += task.workers) > task.budget) return "end";
    const values = points.map((x) => sign * composedValue(noisy ?? problem, x));
    if (!noisy && Math.min(...values) < least) {
      least = Math.min(...values);
      run.records.push([solves, sign * least]);
      run.x = points[values.indexOf(least)];
    }
    return values;
  });
  if (noisy) run.records = [[task.budget, composedValue(problem, run.x)]];
  return { ...run, seconds: (performance.now() - began) / 1000 };
}
