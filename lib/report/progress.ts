// An experiment's progress in words, for terminals and notebooks alike.
import type { ExperimentProgress } from "../experiment/mod.ts";
import { counted, formatNumber, formatSeconds } from "./format.ts";

/** Before this, the workers' start would dominate the estimate. */
const SECONDS_BEFORE_ESTIMATE = 2;

export function progressText({ done, total, reused, seconds }: ExperimentProgress): string {
  if (done === total) {
    const kept = reused > 0 ? `, ${formatNumber(reused)} taken from the file` : "";
    return `${counted(total, "run")} computed in ${formatSeconds(seconds)}${kept}`;
  }
  const left = done > 0 && seconds >= SECONDS_BEFORE_ESTIMATE
    ? `, about ${formatSeconds(seconds / done * (total - done))} left`
    : "";
  return `${formatNumber(done)} of ${counted(total, "run")}${left}`;
}

export function progressBar({ done, total }: ExperimentProgress, width = 30): string {
  const filled = total === 0 ? width : Math.floor(width * done / total);
  return "█".repeat(filled) + "░".repeat(width - filled);
}
