// A worst-case design whose simulator is a subprocess. The designer tunes a mass damper so that a
// structure sways least; the follower is the world, which shakes it at the worst frequency.
import type { Problem } from "../../lib/problem.ts";
import { simulator } from "../../lib/simulator/mod.ts";

const script = import.meta.resolve("./damper_simulator.ts");
const evaluate = simulator({ command: [Deno.execPath(), "run", "--quiet", "--no-config", script] });

const damper: Problem = {
  name: "damper",
  // The damper's own frequency and its damping ratio.
  leader: { bounds: [[0.7, 1.2], [0.05, 0.5]], evaluate },
  follower: { sense: "max", bounds: [[0.6, 1.4]], evaluate },
};

export default damper;
