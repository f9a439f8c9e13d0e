// The Sioux Falls design instance, read from two text files that the user supplies.

import { broken, checkNumber, checkWholeNumber, show } from "../../lib/input/check.ts";
import type { Application } from "./application.ts";
import type { Trip } from "./equilibrium.ts";
import { designLevels, type NetworkDesign } from "./network_design.ts";

const LINKS_FILE = "sioux_cndp_net.txt";
const DEMAND_FILE = "sioux_cndp_demand.txt";
const COLUMNS = [
  "init_node",
  "term_node",
  "free_flow_time",
  "b",
  "capacity",
  "power",
  "d",
] as const;
const MAX_ADDED = 25;
/** The investment is this, times the column d, times the square of the added capacity. */
const PRICE_UNIT = 0.001;
const MAX_BYTES = 1_000_000;
const MAX_VALUE = 1e9;

interface Line {
  /** The file and the line's number, for errors. */
  place: string;
  cells: string[];
}

function decode(bytes: Uint8Array): string {
  const mark = bytes[0] << 8 | bytes[1];
  const encoding = mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding).decode(bytes);
}

/** The lines that hold anything. Only the last column may be empty, so any white space separates. */
async function readLines(path: string): Promise<Line[]> {
  const info = await Deno.stat(path).catch((cause) => {
    if (!(cause instanceof Deno.errors.NotFound || cause instanceof Deno.errors.NotADirectory)) {
      throw cause;
    }
    const hint = `the folder must hold ${LINKS_FILE} and ${DEMAND_FILE}`;
    throw new Error(`there is no file ${path}; ${hint}`, { cause });
  });
  if (!info.isFile || info.size > MAX_BYTES) {
    const received = info.isFile ? `${info.size} bytes` : "no plain file";
    throw new RangeError(
      `${path} must be a file of at most ${MAX_BYTES} bytes; received ${received}`,
    );
  }
  const lines = decode(await Deno.readFile(path)).split(/\r\n?|\n/)
    .map((text, i) => ({ place: `${path}, line ${i + 1}`, cells: text.trim().split(/\s+/) }))
    .filter(({ cells }) => cells[0] !== "");
  if (lines.length === 0) throw new RangeError(`${path} is empty`);
  return lines;
}

/** The number that a cell spells, or else the cell, for a check to refuse by name. */
function parse(cell: string): number | string {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(cell) ? Number(cell) : cell;
}

function tripsOf(lines: Line[]): Trip[] {
  return lines.flatMap(({ place, cells }, i) => {
    if (cells.length !== lines.length) {
      const rule =
        `have a demand for each of the ${lines.length} nodes, as the file has a line for each`;
      throw new RangeError(broken(place, rule, cells.length));
    }
    return cells.map((cell, j) => ({
      from: i + 1,
      to: j + 1,
      demand: checkNumber(`${place}: demand ${j + 1}`, parse(cell), 0, MAX_VALUE),
    }));
  }).filter(({ from, to, demand }) => from !== to && demand > 0);
}

function linkOf({ place, cells }: Line, index: number, nodes: number) {
  if (cells.length !== COLUMNS.length && cells.length !== COLUMNS.length + 1) {
    const rule = `have the link's number, ${COLUMNS.slice(0, -1).join(", ")} and perhaps d`;
    throw new RangeError(broken(place, rule, cells.join(" ")));
  }
  const [number, from, to, time, b, capacity, power, d] = cells.map(parse);
  if (number !== index + 1) {
    throw new RangeError(broken(`${place}: the link's number`, `be ${index + 1}`, number));
  }
  if (power !== 4) throw new RangeError(broken(`${place}: power`, "be 4", power));
  const freeTime = checkNumber(`${place}: free_flow_time`, time, 0, MAX_VALUE);
  const link = {
    from: checkWholeNumber(`${place}: init_node`, from, 1, nodes),
    to: checkWholeNumber(`${place}: term_node`, to, 1, nodes),
    freeTime,
    congestion: freeTime * checkNumber(`${place}: b`, b, 0, MAX_VALUE),
    capacity: checkNumber(`${place}: capacity`, capacity, 1 / MAX_VALUE, MAX_VALUE),
  };
  return { link, price: PRICE_UNIT * checkNumber(`${place}: d`, d ?? 0, 0, MAX_VALUE) };
}

/** The network in `folder`. A link may grow if it has a d above 0. */
export async function readDesign(folder: string): Promise<NetworkDesign> {
  if (typeof folder !== "string" || folder === "") {
    throw new TypeError(broken("folder", "be the path of the Sioux Falls files", folder));
  }
  const [heading, ...lines] = await readLines(`${folder}/${LINKS_FILE}`);
  const names = heading.cells.join(" ");
  if (!names.toLowerCase().endsWith(COLUMNS.join(" "))) {
    throw new RangeError(broken(heading.place, `name the columns ${COLUMNS.join(", ")}`, names));
  }
  const demands = await readLines(`${folder}/${DEMAND_FILE}`);
  const trips = tripsOf(demands);
  const rows = lines.map((line, i) => linkOf(line, i, demands.length));
  const projects = rows.flatMap(({ price }, link) => price > 0 ? [{ link, price }] : []);
  if (projects.length === 0) {
    throw new RangeError(`no link in ${show(LINKS_FILE)} has a d above 0, so none may grow`);
  }
  return { links: rows.map(({ link }) => link), trips, projects, maxAdded: MAX_ADDED, exponent: 2 };
}

/** 24 nodes and 76 links, of which 10 may grow. It needs permission to read `folder`. */
export async function siouxFalls(folder: string): Promise<Application> {
  return {
    name: "sioux-falls",
    source: "Suwansirikul, Friesz and Tobin, 1987",
    ...designLevels(await readDesign(folder)),
  };
}
