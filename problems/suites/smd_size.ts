import { checkKeys, checkObject, checkWholeNumber } from "../../lib/input/check.ts";

/** The lengths of the blocks of an SMD problem, where x = (a, b) and y = (c, d). */
export interface SmdSplit {
  /** The length of a. */
  p: number;
  /** The length of c, not counting `s`. */
  q: number;
  /** The length of b and of d, through which the levels interact. */
  r: number;
  /**
   * Further entries of c, along which the follower is indifferent. Only SMD6 has them.
   * @default {0}
   */
  s?: number;
}

export type Split = Required<SmdSplit>;

export const PAPER_SIZE = 10;
const MIN_VARIABLES = 5;
const MAX_VARIABLES = 10_000;
// Rosenbrock's function and the cubic constraints need two variables.
const NEED_TWO_IN_C = [5, 8, 10, 12];

/** The rule of the authors' BLEAQ2 code, which gives their splits at 5, 10 and 20 variables. */
function splitEvenly(number: number, variables: number): Split {
  const leaders = Math.floor(variables / 2);
  const r = Math.floor(leaders / 2);
  const c = variables - leaders - r;
  const q = number === 6 ? Math.ceil(c / 2) - 1 : c;
  return { p: leaders - r, q, r, s: c - q };
}

export function checkedSplit(number: number, size: number | SmdSplit): Split {
  const field = `SMD${number} size`;
  if (typeof size !== "object") {
    return splitEvenly(number, checkWholeNumber(field, size, MIN_VARIABLES, MAX_VARIABLES));
  }
  checkObject(field, size);
  checkKeys(field, size, ["p", "q", "r", "s"]);
  const leastQ = number === 6 ? 0 : NEED_TWO_IN_C.includes(number) ? 2 : 1;
  return {
    p: checkWholeNumber(`${field}.p`, size.p, 1, MAX_VARIABLES),
    q: checkWholeNumber(`${field}.q`, size.q, leastQ, MAX_VARIABLES),
    r: checkWholeNumber(`${field}.r`, size.r, 1, MAX_VARIABLES),
    s: checkWholeNumber(`${field}.s`, size.s ?? 0, 0, number === 6 ? MAX_VARIABLES : 0),
  };
}

/** The shortest name that determines the split: "SMD1", "SMD1-20" or "SMD1-p2q4r1". */
export function smdName(number: number, { p, q, r, s }: Split): string {
  const variables = p + q + 2 * r + s;
  const even = splitEvenly(number, variables);
  const isEven = even.p === p && even.q === q && even.r === r;
  if (isEven && variables >= MIN_VARIABLES && variables <= MAX_VARIABLES) {
    return variables === PAPER_SIZE ? `SMD${number}` : `SMD${number}-${variables}`;
  }
  return `SMD${number}-p${p}q${q}r${r}${s > 0 ? `s${s}` : ""}`;
}

/** The inverse of `smdName`, in any letter case. */
export function parseSmdName(name: string): [number, number | SmdSplit] | undefined {
  const match = /^SMD(\d+)(?:-(\d+)|-p(\d+)q(\d+)r(\d+)(?:s(\d+))?)?$/i.exec(name);
  if (!match) return undefined;
  const [, number, variables = PAPER_SIZE, p, q, r, s = 0] = match;
  return [+number, p === undefined ? +variables : { p: +p, q: +q, r: +r, s: +s }];
}
