// Wrong: it joins windows that overlap, and forgets those that only touch.

import { FOREVER, type Interval } from "timps";
import type { Recurrence } from "./recurrence.ts";

/** The first run of ticks in windows that ends after `tick`. Windows that overlap are one run. */
function runFrom({ first, length, period, count }: Recurrence, tick: number): Interval | undefined {
  const end = first + (count - 1) * period + length;
  if (tick >= end) return undefined;
  if (length > period) return { start: first, end };
  const ended = Math.max(0, Math.floor((tick - first - length) / period) + 1);
  const start = first + ended * period;
  return { start, end: start + length };
}

/** The first tick from `now` on that is not allowed. */
export function expiry(rule: Recurrence, subject: Interval, now: number): number {
  const run = runFrom(rule, now);
  if (!run || now < run.start || now < subject.start || now >= subject.end) return now;
  return Math.min(run.end, subject.end);
}

/** The first tick from `now` on that is allowed, or `FOREVER` if there is none. */
export function nextOpening(rule: Recurrence, subject: Interval, now: number): number {
  const from = Math.max(now, subject.start);
  const opening = Math.max(from, runFrom(rule, from)?.start ?? FOREVER);
  return opening < subject.end ? opening : FOREVER;
}
