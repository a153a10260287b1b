// Turns a time that a person wrote into a tick, and a tick back into such a time, under a policy's clock.

import { LAST_TICK } from "../../machine/clock.ts";
import { DAY, formatDateTime, MINUTE, parseDateTime, SECOND, TimeError, type WrittenTime } from "./calendar.ts";
import { DURATION_RULE, formatDuration, parseDuration } from "./duration.ts";
import { FOREVER } from "./interval.ts";
import type { PolicyClock } from "./policy.ts";
import { quote } from "./policy-file/error.ts";

export { TimeError };

/** The clock of a policy that has no `[clock]` table. */
export const PLAIN_CLOCK: PolicyClock = { tickMilliseconds: SECOND };

/**
 * A question about a time has an answer in the tick that contains it. A bound on access must be exact: no rounding is
 * safe, since the same interval can grant what lies inside it to one subject and what lies outside it to another.
 */
export type Fit = "exact" | "containing";

/** Reads a tick, a duration since tick 0, a date or a time of day. Throws a `TimeError`. */
export function parseTime(text: string, clock: PolicyClock = PLAIN_CLOCK, fit: Fit = "containing"): number {
  if (/^(\d+|0x[\da-f]+)$/i.test(text)) return tickAfter(0, text, clock, fit, Number(text));
  const duration = parseDuration(text);
  if (duration !== undefined) return tickAfter(duration, text, clock, fit);
  const written = parseDateTime(text);
  if (written) return tickAfter(instantOf(written, text, clock) - epochOf(text, clock), text, clock, fit);
  throw new TimeError(
    `${quote(text)} is not a time: a tick is a whole number, ${DURATION_RULE}, and a date is like 2030-06-01T09:00:00Z`,
  );
}

/** When the tick begins: a date if the clock has an epoch, and otherwise the time since tick 0. */
export function formatTime(tick: number, clock: PolicyClock = PLAIN_CLOCK): string {
  if (tick === FOREVER) return "forever";
  const elapsed = tick * clock.tickMilliseconds;
  if (clock.epoch === undefined) return formatDuration(elapsed);
  return formatDateTime(clock.epoch + elapsed, clock.offsetMinutes ?? 0);
}

/** The tick at `elapsed` milliseconds after the tick `from` began. `text` is what messages call that time. */
export function tickAfter(elapsed: number, text: string, clock: PolicyClock, fit: Fit, from = 0): number {
  const tick = from + Math.floor(elapsed / clock.tickMilliseconds);
  if (tick < 0) throw new TimeError(`${text} is before the epoch, ${formatTime(0, clock)}`);
  if (tick > LAST_TICK) {
    throw new TimeError(`${text} is after the last tick, ${LAST_TICK} (${formatTime(LAST_TICK, clock)})`);
  }
  if (fit === "exact" && elapsed % clock.tickMilliseconds !== 0) {
    const choices = `${formatTime(tick, clock)} or ${formatTime(tick + 1, clock)}`;
    throw new TimeError(`${text} falls inside a tick of ${formatDuration(clock.tickMilliseconds)}; write ${choices}`);
  }
  return tick;
}

/** Milliseconds since 1970. A time of day alone is on the day of the epoch. */
export function instantOf(written: WrittenTime, text: string, clock: PolicyClock): number {
  const offsetMinutes = written.offsetMinutes ?? clock.offsetMinutes;
  if (offsetMinutes === undefined) {
    throw new TimeError(
      `${text} has no offset from UTC; write it in full, as in 2030-06-01T09:00:00+01:00, or add offset = "+01:00" to [clock]`,
    );
  }
  const offset = offsetMinutes * MINUTE;
  const day = written.day ?? Math.floor((epochOf(text, clock) + offset) / DAY);
  return day * DAY + written.sinceMidnight - offset;
}

export function epochOf(text: string, { epoch }: PolicyClock): number {
  if (epoch !== undefined) return epoch;
  throw new TimeError(
    `${text} needs the date of tick 0; give the policy a [clock] with a line such as epoch = 2030-06-01T09:00:00Z`,
  );
}
