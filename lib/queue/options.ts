import { checkNumber, checkOptionalFunction, MAX_TIMEOUT_SECONDS } from "../input/check.ts";

/** Where the queue is. */
export interface QueueOptions {
  /**
   * `redis://user:password@host:port/database`, or `rediss://` for TLS. Only the host is needed.
   * A password that the URL lacks is read from the environment variable `REDIS_PASSWORD`.
   */
  queue: string;
  /** Told of waits and outages, a line at a time. No line holds a password. */
  onNotice?: (text: string) => void;
}

/** Options of the end that sends jobs. */
export interface CoordinatorOptions extends QueueOptions {
  /**
   * The seconds that Redis may be silent, or have only workers that cannot do the jobs, before
   * that is an error. With no worker at all, the jobs wait for one. An evaluation that runs for
   * longer than this, and ten times as long as any before it, is sent to a second thread.
   * @default {20}
   */
  patience?: number;
}

export function checkSeconds(field: string, value: unknown): number {
  return checkNumber(field, value, 0.1, MAX_TIMEOUT_SECONDS);
}

export function noticeOf({ onNotice }: QueueOptions): (text: string) => void {
  checkOptionalFunction("onNotice", onNotice);
  return onNotice ?? (() => {});
}
