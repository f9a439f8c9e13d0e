// From a pair of files to a bilevel program.
import { nearestName, show } from "../../input/check.ts";
import type { BilevelProgram, Row } from "../program.ts";
import { type Auxiliary, parseAuxiliary, type Reference } from "./auxiliary.ts";
import { withInterdiction } from "./interdiction.ts";
import { type Mps, parseMps } from "./mps.ts";
import { auxiliaryOf, isAuxiliary, isMps, mpsOf } from "./partner.ts";
import { FileError, readSource } from "./text.ts";

/** Beyond this many names, looking for a misspelt one takes longer than it is worth. */
const MAX_NAMES_TO_GUESS = 10_000;

/** Reads the pair that `path` is either file of. */
export async function readProgram(path: string, partner?: string): Promise<BilevelProgram> {
  const isFirstMps = isMps(path) ||
    (partner !== undefined && !isMps(partner) && isAuxiliary(partner));
  const given = await readSource(path);
  const auxiliary = parseAuxiliary(
    isFirstMps ? await readSource(partner ?? await auxiliaryOf(path)) : given,
  );
  return assemble(
    parseMps(isFirstMps ? given : await readSource(partner ?? await mpsOf(auxiliary))),
    auxiliary,
  );
}

export function assemble(file: Mps, auxiliary: Auxiliary): BilevelProgram {
  const { mps, links } = auxiliary.interdiction
    ? withInterdiction(file, auxiliary)
    : { mps: file, links: [] };
  const owned = resolve(mps, auxiliary);
  const costs = new Map(owned.columns.map((j, k) => [j, auxiliary.sign * auxiliary.costs[k]]));
  const followerRows = new Set([...owned.rows, ...links]);
  if (auxiliary.interdiction) {
    // The leader's columns come first, and its budget is the first row.
    const stray = auxiliary.columns[owned.columns.findIndex((j) => j < file.columns.length)] ??
      auxiliary.rows[owned.rows.indexOf(0)];
    if (stray) {
      const layout = "the leader's columns and its budget row come first";
      throw new FileError(
        auxiliary.path,
        stray.line,
        `${stray.text} is the leader's: in an interdiction problem ${layout}`,
      );
    }
    // The leader opposes the file's objective, or the follower's where the file has none.
    const hasObjective = file.columns.some(({ cost }) => cost !== 0);
    for (const [j, cost] of costs) {
      mps.columns[j].cost = hasObjective ? -file.sign * mps.columns[j].cost : -cost;
    }
  }
  const all = [...mps.columns.keys()];
  const [xs, ys] = [all.filter((j) => !costs.has(j)), all.filter((j) => costs.has(j))];
  const order = [...xs, ...ys];
  const place = new Map(order.map((j, k) => [j, k]));
  const renumber = (row: Row) => ({ ...row, indices: row.indices.map((j) => place.get(j)!) });
  const names = [...mps.columnIndex.keys()];
  return {
    columns: order.map((j) => ({ ...mps.columns[j], cost: mps.sign * mps.columns[j].cost })),
    ...file.warnings.length > 0 && { warnings: file.warnings },
    names: { x: xs.map((j) => names[j]), y: ys.map((j) => names[j]) },
    leader: {
      sign: mps.sign,
      offset: mps.sign * mps.offset,
      rows: mps.rows.filter((_, i) => !followerRows.has(i)).map(renumber),
    },
    follower: {
      sign: auxiliary.sign,
      costs: order.map((j) => costs.get(j) ?? 0),
      rows: mps.rows.filter((_, i) => followerRows.has(i)).map(renumber),
    },
  };
}

/** The follower's columns and rows. `LC` and `LR` are all names or all indices. */
function resolve(mps: Mps, { path, columns, rows }: Auxiliary) {
  const entries = [
    ...columns.map((word) => ({ word, kind: "column", index: mps.columnIndex })),
    ...rows.map((word) => ({ word, kind: "row", index: mps.rowIndex })),
  ];
  const isIndex = ({ text, isName }: Reference) => !isName && /^\d+$/.test(text);
  const byName = entries.map(({ word, index }) => index.get(word.text) ?? -1);
  const byIndex = entries.map(({ word, index }, k) =>
    word.isName
      ? byName[k]
      : isIndex(word) && Number(word.text) < index.size
      ? Number(word.text)
      : -1
  );
  const [nameMisses, indexMisses] = [byName, byIndex].map((list) =>
    list.filter((j) => j < 0).length
  );
  const differing = byName.findIndex((j, k) => j !== byIndex[k]);
  // The order of the rows means nothing, so readings that list the same ones agree.
  const rowsOf = (list: number[]) => list.slice(columns.length).sort().join();
  if (
    nameMisses + indexMisses === 0 && differing >= 0 &&
    (differing < columns.length || rowsOf(byName) !== rowsOf(byIndex))
  ) {
    const { word, kind } = entries[differing];
    const remedy = "list names under @VARSBEGIN and @CONSTRSBEGIN to settle it";
    throw new FileError(
      path,
      word.line,
      `ambiguous: ${word.text} is both the name of one ${kind} and the index of another; ${remedy}`,
    );
  }
  const chosen = indexMisses <= nameMisses ? byIndex : byName;
  const seen = new Set<string>();
  for (const [k, { word, kind, index }] of entries.entries()) {
    const fail = (cause: string) => new FileError(path, word.line, cause);
    if (chosen[k] < 0 && chosen === byIndex && isIndex(word)) {
      const counted = `${index.size} ${kind}s, counted from 0${
        kind === "row" ? " without the objective" : ""
      }`;
      throw fail(`the ${kind} index ${word.text} is out of range: the problem has ${counted}`);
    }
    if (chosen[k] < 0 && index.has(word.text)) {
      throw fail(`${show(word.text)} is a name, but LC and LR must be all names or all indices`);
    }
    if (chosen[k] < 0) {
      const guess = index.size < MAX_NAMES_TO_GUESS && word.text.length < 100 &&
        nearestName(word.text, [...index.keys()]);
      throw fail(
        `unknown ${kind} ${show(word.text)}: it is not in ${mps.path}${
          guess ? `; did you mean ${show(guess)}?` : ""
        }`,
      );
    }
    if (seen.has(kind + chosen[k])) throw fail(`the ${kind} ${show(word.text)} is listed twice`);
    seen.add(kind + chosen[k]);
  }
  return { columns: chosen.slice(0, columns.length), rows: chosen.slice(columns.length) };
}
