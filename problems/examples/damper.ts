// A worst-case design whose simulator is a subprocess. The designer tunes a mass damper so that a
// structure sways least; the follower is the world, which shakes it at the worst frequency.
import type { Point, Problem } from "../../lib/problem.ts";
import { lineProcess } from "./line_process.ts";

const script = import.meta.resolve("./damper_simulator.ts");
const ask = lineProcess(Deno.execPath(), ["run", "--quiet", "--no-config", script]);

async function simulate(design: Point, [frequency]: Point): Promise<number> {
  return Number(await ask([...design, frequency].join(" ")));
}

const damper: Problem = {
  name: "damper",
  // The damper's own frequency and its damping ratio.
  leader: { bounds: [[0.7, 1.2], [0.05, 0.5]], objective: simulate },
  follower: { sense: "max", bounds: [[0.6, 1.4]], objective: simulate },
};

export default damper;
