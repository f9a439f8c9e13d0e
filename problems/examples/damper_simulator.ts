// The simulator of damper.ts, a program of its own. It answers each line of JSON on standard
// input with the amplitude.
import process from "node:process";
import { createInterface } from "node:readline";

/** The damper's mass over the structure's. */
const MASS_RATIO = 0.1;

/**
 * How far an undamped structure with a tuned mass damper sways under a harmonic force, over how far
 * the same force would push it at rest. Frequencies are relative to the structure's own.
 */
export function amplitude(tuning: number, damping: number, frequency: number): number {
  const [spring, inertia] = [tuning ** 2, frequency ** 2];
  const dashpot = 2 * damping * tuning * frequency;
  return Math.hypot(spring - inertia, dashpot) / Math.hypot(
    (1 - inertia) * (spring - inertia) - MASS_RATIO * spring * inertia,
    dashpot * (1 - inertia - MASS_RATIO * inertia),
  );
}

if (import.meta.main) {
  for await (const line of createInterface({ input: process.stdin })) {
    const { x: [tuning, damping], y: [frequency] } = JSON.parse(line);
    console.log(JSON.stringify({ objective: amplitude(tuning, damping, frequency) }));
  }
}
