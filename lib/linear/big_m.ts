// A row such as f − M z ≤ 0 with a huge M lets a z of 1e-9 count as 0 and still open the row. Here M is
// cut down to what the other rows allow (coefficient tightening; Savelsbergh, 1994).
import type { Column, Range, Row } from "./program.ts";

/** A coefficient that is this many times the least of its row is a big M. */
const BIG = 1e6;
/** An M is only cut where it is this many times what is needed, so that ordinary rows stay as they are. */
const EXCESS = 100;
const ROUNDS = 5;

/** The places in `row` of whole-number columns whose coefficient is over `ratio` times its least. */
export function bigEntries(
  { indices, values }: Row,
  columns: readonly Column[],
  ratio = BIG,
): number[] {
  const least = values.reduce(
    (least, value) => Math.min(least, Math.abs(value) || least),
    Infinity,
  );
  return [...indices.keys()].filter((k) =>
    columns[indices[k]].integer && Math.abs(values[k]) > ratio * least
  );
}

/** The range of the row's terms but the one at `skipped`. Summed afresh, as taking a huge term off would leave its rounding. */
function restOf({ indices, values }: Row, ranges: readonly Range[], skipped: number): Range {
  let [lower, upper] = [0, 0];
  indices.forEach((j, k) => {
    if (k === skipped || values[k] === 0) return;
    const ends = [values[k] * ranges[j].lower, values[k] * ranges[j].upper];
    [lower, upper] = [lower + Math.min(...ends), upper + Math.max(...ends)];
  });
  return { lower, upper };
}

/**
 * The ranges that the `wanted` columns have at every optimum. The rows limit them, and so does the
 * objective: a column with a cost goes no further than some row needs. `chosen` are the costs of the
 * columns that the optimiser sets, and 0 for all others, whose ranges stay.
 */
function impliedRanges(
  columns: readonly Column[],
  rows: readonly Row[],
  wanted: ReadonlySet<number>,
  costs: readonly number[],
): Range[] {
  const ranges = columns.map(({ lower, upper }) => ({ lower, upper }));
  const entries = new Map([...wanted].map((j): [number, [Row, number][]] => [j, []]));
  for (const row of rows) {
    row.indices.forEach((j, k) => row.values[k] !== 0 && entries.get(j)?.push([row, k]));
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const [j, places] of entries) {
      const range = ranges[j];
      // The column can always be moved to this range without breaking a row.
      const needed = { lower: columns[j].lower, upper: columns[j].upper };
      for (const [row, k] of places) {
        const [rest, value] = [restOf(row, ranges, k), row.values[k]];
        const over = (end: number, part: number) =>
          Number.isFinite(end) ? (end - part) / value : end * value;
        const [widest, safest] = [[over(row.lower, rest.upper), over(row.upper, rest.lower)], [
          over(row.lower, rest.lower),
          over(row.upper, rest.upper),
        ]]
          .map((ends) => value > 0 ? ends : ends.reverse());
        [range.lower, range.upper] = [
          Math.max(range.lower, widest[0]),
          Math.min(range.upper, widest[1]),
        ];
        [needed.lower, needed.upper] = [
          Math.max(needed.lower, safest[0]),
          Math.min(needed.upper, safest[1]),
        ];
      }
      if (costs[j] > 0) range.upper = Math.min(range.upper, Math.ceil(needed.lower));
      if (costs[j] < 0) range.lower = Math.max(range.lower, Math.floor(needed.upper));
    }
  }
  return ranges;
}

/**
 * `rows` with each needlessly large M of a binary column cut down. The optima stay the same. `known`
 * are the rows that may be relied on, and the optimiser sets the columns from `firstChosen` on, at these `costs`.
 */
export function withTightBigM(
  rows: readonly Row[],
  columns: readonly Column[],
  { known = rows, costs = columns.map(({ cost }) => cost), firstChosen = 0 }: {
    known?: readonly Row[];
    costs?: readonly number[];
    firstChosen?: number;
  } = {},
): Row[] {
  const isBinary = (j: number) => columns[j].lower === 0 && columns[j].upper === 1;
  const candidates = rows.map((row) =>
    Number.isFinite(row.lower) === Number.isFinite(row.upper)
      ? []
      : bigEntries(row, columns, EXCESS ** 2).filter((k) => isBinary(row.indices[k]))
  );
  const members = new Set(rows.flatMap((row, i) => candidates[i].length > 0 ? row.indices : []));
  if (members.size === 0) return [...rows];
  const neighbours = known.flatMap(({ indices }) =>
    indices.some((j) => members.has(j)) ? indices : []
  );
  const wanted = new Set(neighbours.filter((j) => j >= firstChosen && !isBinary(j)));
  const ranges = impliedRanges(columns, known, wanted, costs);
  return rows.map((row, i) => candidates[i].reduce((row, k) => tightenedAt(row, k, ranges), row));
}

function tightenedAt(row: Row, k: number, ranges: readonly Range[]): Row {
  // As `side * row <= limit`, with the binary's coefficient `weight`.
  const side = Number.isFinite(row.upper) ? 1 : -1;
  const [limit, weight] = [side * (side > 0 ? row.upper : row.lower), side * row.values[k]];
  const rest = restOf(row, ranges, k);
  const closed = weight < 0 ? limit : limit - weight;
  const excess = side * (side > 0 ? rest.upper : rest.lower) - closed;
  // Twice what is needed, so that the open row never binds.
  const needed = Math.ceil(2 * Math.max(excess, 1));
  if (!(EXCESS * needed < Math.abs(weight))) return row;
  const open = weight < 0 ? closed : closed + needed;
  return {
    ...row,
    values: row.values.with(k, side * Math.sign(weight) * needed),
    [side > 0 ? "upper" : "lower"]: side * open,
  };
}
