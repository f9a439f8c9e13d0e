import type { RunSpec } from "../experiment/mod.ts";
import { formatDuration } from "../std.ts";

/** The paper prints this many significant digits. */
export const DIGITS = 4;

/** Four significant digits, but whole numbers in full: counts are exact. */
export function formatNumber(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  const size = Math.abs(value);
  if (size >= 1e12 || (size > 0 && size < 1e-3)) {
    return value.toExponential(DIGITS - 1).replace(/\.?0+e/, "e");
  }
  if (size >= 10 ** (DIGITS - 1)) return Math.round(value).toLocaleString("en-US");
  return String(Number(value.toPrecision(DIGITS)));
}

/** Such as "2m 5s". */
export function formatSeconds(seconds: number): string {
  return formatDuration(Math.round(seconds) * 1000, { ignoreZero: true }) || "0s";
}

/** Such as "1 run" and "3,720 runs". */
export function counted(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function readingLabel({ options }: Pick<RunSpec, "options">): string {
  return options.reading === "as-run" ? "as run" : "as printed";
}
