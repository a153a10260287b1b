// When access under recurring windows ends, and when it next begins.
// A tick is allowed if it lies in the subject's interval and in at least one window.

import { FOREVER, type Interval } from "timps";
import type { Recurrence } from "./recurrence.ts";

/** The first tick from `now` on that is not allowed. */
export function expiry(_rule: Recurrence, subject: Interval, _now: number): number {
  // YOUR CODE HERE.
  return subject.end;
}

/** The first tick from `now` on that is allowed, or `FOREVER` if there is none. */
export function nextOpening(_rule: Recurrence, _subject: Interval, _now: number): number {
  // YOUR CODE HERE.
  return FOREVER;
}
