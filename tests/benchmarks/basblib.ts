// The continuous problems of BASBLib (R. Paulavičius; CC0 1.0), from a module that the user has.
import { moduleUrl } from "../../lib/input/load_problem.ts";
import type { TestLevel, TestProblem } from "../../problems/mod.ts";

type Rows = TestLevel["constraints"];

/** An entry of the module's export `basblib`: capitals are the leader's, and `Fs` is its optimum. */
interface Entry {
  xb: number[][];
  yb: number[][];
  F: TestLevel["objective"];
  f: TestLevel["objective"];
  G?: Rows;
  g?: Rows;
  H?: Rows;
  h?: Rows;
  senseU: TestLevel["sense"];
  senseL: TestLevel["sense"];
  xs: number[];
  ys: number[];
  Fs: number;
  fs: number;
}

/** The published optima have few digits. */
export const BASBLIB_ERROR = 1e-3;

export async function loadBasblib(path: string): Promise<Record<string, TestProblem>> {
  const { basblib }: { basblib?: Record<string, Entry> } = await import(moduleUrl(path).href);
  if (!basblib) throw new TypeError(`${path} must export basblib`);
  return Object.fromEntries(
    Object.entries(basblib).map(([name, entry]) => [name, {
      name,
      source: "BASBLib",
      leader: {
        bounds: entry.xb,
        sense: entry.senseU,
        objective: entry.F,
        constraints: entry.G,
        equalities: entry.H,
      },
      follower: {
        bounds: entry.yb,
        sense: entry.senseL,
        objective: entry.f,
        constraints: entry.g,
        equalities: entry.h,
      },
      optimum: { x: entry.xs, y: entry.ys, leader: entry.Fs, follower: entry.fs },
    }]),
  );
}
