// Between the lists that the solver sees and the named values that a user does.
import type { Box } from "../numerics/box.ts";
import type { NamedValues, Point } from "../problem.ts";
import type { NamedPair } from "../result.ts";
import { broken, checkKeys, checkObject, show } from "./check.ts";

type Value = number | string | boolean;

/** A level's variables, in the order of its list. One with a `length` is a vector. */
export type Layout = readonly { name: string; length?: number; choices?: readonly Value[] }[];

export interface Names {
  readonly x: Layout;
  readonly y: Layout;
  /** What was declared of a follower that is only a solver, whose level has no bounds. */
  readonly responseBox?: Box;
}

/** The key under which a problem holds its names. A copy of the problem keeps it. */
export const NAMES: unique symbol = Symbol.for("bilevel-de names");

/** A copy whose levels were replaced by ones of other sizes has lost its names. */
export function namesOf(problem: object, leader: Box, follower: Box): Names | undefined {
  const names: Names | undefined = Reflect.get(problem, NAMES);
  const fits = (layout: Layout, { low, isOpen }: Box) =>
    isOpen || labelsOf(layout).length === low.length;
  return names && fits(names.x, leader) && fits(names.y, follower) ? names : undefined;
}

/** The name of each entry of the list, such as `flow[1]`. */
export function labelsOf(layout: Layout): string[] {
  return layout.flatMap(({ name, length }) =>
    length === undefined ? name : Array.from({ length }, (_, k) => `${name}[${k}]`)
  );
}

export function byName(point: Point, layout: Layout): NamedValues {
  let next = 0;
  return Object.fromEntries(layout.map(({ name, length, choices }) => {
    const take = () => choices ? choices[point[next++]] : point[next++];
    return [name, length === undefined ? take() : Array.from({ length }, take)];
  }));
}

export function namedPair({ x, y }: { x: Point; y: Point }, names: Names): NamedPair {
  return { x: byName(x, names.x), y: byName(y, names.y) };
}

/** Some systems save an accent as a character of its own, which looks the same. */
function indexOfChoice(choices: readonly Value[], item: unknown): number {
  const index = choices.indexOf(item as Value);
  if (index >= 0 || typeof item !== "string") return index;
  return choices.findIndex((choice) =>
    typeof choice === "string" && choice.normalize() === item.normalize()
  );
}

/** The list of named `values`. */
export function listed(field: string, values: unknown, layout: Layout): number[] {
  checkObject(field, values);
  checkKeys(field, values as object, layout.map(({ name }) => name));
  return layout.flatMap(({ name, length, choices }) => {
    const numberOf = (item: unknown, place: string) => {
      const index = choices ? indexOfChoice(choices, item) : -1;
      if (index >= 0) return index;
      if (!choices && typeof item === "number") return item;
      throw new TypeError(
        broken(place, choices ? `be one of ${show(choices)}` : "be a number", item),
      );
    };
    const [value, place] = [Reflect.get(values as object, name), `${field}.${name}`];
    // R writes a number as a list of one, and MATLAB the other way round.
    if (length === undefined) {
      return numberOf(Array.isArray(value) && value.length === 1 ? value[0] : value, place);
    }
    if (length === 1 && typeof value !== "object") return numberOf(value, place);
    const list = Array.isArray(value) || ArrayBuffer.isView(value)
      ? Array.from(value as ArrayLike<unknown>)
      : undefined;
    if (list?.length !== length) {
      throw new TypeError(broken(place, `be a list of length ${length}`, value));
    }
    return list.map((item, k) => numberOf(item, `${place}[${k}]`));
  });
}

/** The place of an evaluation, for a message. A call of `respond` has no `y`. */
export function showPair(x: Point, y?: Point, names?: Names): string {
  const shown = (point: Point, layout?: Layout) => show(layout ? byName(point, layout) : point);
  return `x = ${shown(x, names?.x)}${y ? `, y = ${shown(y, names?.y)}` : ""}`;
}

/** The names of the values of `y`, where the follower has them as a `linearFollower` does. */
export function responseNames(problem: object): string[] | undefined {
  const { columns, duals } = Object(Object(Reflect.get(problem, "follower")).names);
  if (!Array.isArray(columns) || !Array.isArray(duals)) return undefined;
  return [...columns.map(String), ...duals.map((row) => `dual of ${row}`)];
}
