// Checks the points that a user gives: as lists or, where variables have names, as objects.
import type { Box } from "../numerics/box.ts";
import type { Start } from "../options.ts";
import { broken, checkNumber, checkWholeNumber } from "./check.ts";
import { MAX_BOUND } from "./check_level.ts";
import { labelsOf, type Layout, listed } from "./names.ts";
import type { Shape } from "./shape.ts";

/** Checks that `point` lies in `box`, and copies it. */
export function checkPoint(
  field: string,
  given: unknown,
  { low, high, integers }: Box,
  layout?: Layout,
): number[] {
  const isNamed = layout && !Array.isArray(given);
  const point = isNamed ? listed(field, given, layout) : given;
  const labels = isNamed ? labelsOf(layout) : [];
  if (!Array.isArray(point) || point.length !== low.length) {
    throw new TypeError(broken(field, `be a list of length ${low.length}`, point));
  }
  return Array.from(point, (value, j) => {
    const check = integers.includes(j) ? checkWholeNumber : checkNumber;
    return check(
      isNamed ? `${field}.${labels[j]}` : `${field}[${j}]`,
      value,
      Math.max(low[j], -MAX_BOUND),
      Math.min(high[j], MAX_BOUND),
    );
  });
}

/** The starts as a list, checked against the boxes. A follower with its own solver needs no guess. */
export function checkStartPoints(
  start: Start | Start[] = [],
  shape: Shape,
  name = "start",
): Start[] {
  return [start].flat().map(({ x, y }, k) => {
    const prefix = Array.isArray(start) ? `${name}[${k}].` : name && `${name}.`;
    return {
      x: checkPoint(`${prefix}x`, x, shape.leader, shape.names?.x),
      ...y && !shape.responds && { y: checkPoint(`${prefix}y`, y, shape.follower, shape.names?.y) },
    };
  });
}
