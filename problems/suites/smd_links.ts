// The sums of squares that tie an SMD follower's block d to the leader's block b. Each has its own
// loop: one loop that calls a term function costs some 20 ns more once it has seen several terms.

import type { Point } from "../../lib/problem.ts";
import type { Split } from "./smd_size.ts";

export type Link = (x: Point, y: Point) => number;

export const tanLink = ({ p, q, r }: Split): Link => (x, y) => {
  let sum = 0;
  for (let i = 0; i < r; i++) sum += (x[p + i] - Math.tan(y[q + i])) ** 2;
  return sum;
};

export const logLink = ({ p, q, r }: Split): Link => (x, y) => {
  let sum = 0;
  for (let i = 0; i < r; i++) sum += (x[p + i] - Math.log(y[q + i])) ** 2;
  return sum;
};

export const squareTanLink = ({ p, q, r }: Split): Link => (x, y) => {
  let sum = 0;
  for (let i = 0; i < r; i++) sum += (x[p + i] ** 2 - Math.tan(y[q + i])) ** 2;
  return sum;
};

export const magnitudeLogLink = ({ p, q, r }: Split): Link => (x, y) => {
  let sum = 0;
  for (let i = 0; i < r; i++) sum += (Math.abs(x[p + i]) - Math.log(1 + y[q + i])) ** 2;
  return sum;
};

export const magnitudeSquareLink = ({ p, q, r }: Split): Link => (x, y) => {
  let sum = 0;
  for (let i = 0; i < r; i++) sum += (Math.abs(x[p + i]) - y[q + i] ** 2) ** 2;
  return sum;
};

export const identityLink = ({ p, q, r, s }: Split): Link => (x, y) => {
  let sum = 0;
  for (let i = 0; i < r; i++) sum += (x[p + i] - y[q + s + i]) ** 2;
  return sum;
};

export const cubeLink = ({ p, q, r }: Split): Link => (x, y) => {
  let sum = 0;
  for (let i = 0; i < r; i++) sum += (x[p + i] - y[q + i] ** 2 * y[q + i]) ** 2;
  return sum;
};

export const shiftedLogLink = ({ p, q, r }: Split): Link => (x, y) => {
  let sum = 0;
  for (let i = 0; i < r; i++) sum += (x[p + i] - Math.log(1 + y[q + i])) ** 2;
  return sum;
};
