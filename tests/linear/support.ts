import { parseAuxiliary } from "../../lib/linear/files/auxiliary.ts";
import { parseMps } from "../../lib/linear/files/mps.ts";
import { assemble, readProgram } from "../../lib/linear/files/read.ts";
import { tempFolder } from "../experiment/support.ts";

/** The leader builds up to 4 depots for 3 each. The follower ships what it can, by truck first. */
export const MPS = `NAME depots
ROWS
 N cost
 L fleet
 L room
 G least
COLUMNS
 M1 'MARKER' 'INTORG'
 depots cost 3 room -2
 trucks cost -4 fleet 2
 trucks room 1
 M2 'MARKER' 'INTEND'
 vans cost 2 fleet 1
 vans room 1 least 1
RHS
 RHS fleet 7 least 0
BOUNDS
 UP BOUND depots 4
 UP BOUND trucks 5
ENDATA
`;
export const AUX = "N 2\nM 2\nLC 1\nLC 2\nLR 0\nLR 1\nLO 5\nLO 2\nOS -1\n";

/** A knapsack of three items, of which the leader can take away one. */
export const KNAPSACK = {
  mps: `NAME knapsack
ROWS
 N profit
 L weight
COLUMNS
 M1 'MARKER' 'INTORG'
 a weight 4
 b weight 3
 c weight 2
 M2 'MARKER' 'INTEND'
RHS
 RHS weight 6
ENDATA
`,
  aux:
    "N 3 M 4\nLC 3 LC 4 LC 5\nLR 1 LR 2 LR 3 LR 4\nLO 9 LO 5 LO 3\nOS -1\nIC 1 IC 1 IC 1\nIB 1\n",
};

export function parse({ mps = MPS, aux = AUX } = {}) {
  return assemble(
    parseMps({ path: "p.mps", text: mps }),
    parseAuxiliary({ path: "p.aux", text: aux }),
  );
}

/** Saves `files`, by name, and gives the path of the first to `use`. */
export async function withFiles(files, use = readProgram) {
  using folder = tempFolder();
  for (const [name, content] of Object.entries(files)) {
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    Deno.writeFileSync(`${folder.path}/${name}`, bytes);
  }
  return await use(`${folder.path}/${Object.keys(files)[0]}`);
}
