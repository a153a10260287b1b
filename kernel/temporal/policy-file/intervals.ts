// The value of an `interval` key, whose ends are ticks, durations or dates.

import { LAST_TICK } from "../../../machine/clock.ts";
import { DURATION_RULE, parseDuration } from "../duration.ts";
import { formatTime, parseTime, TimeError, tickAfter } from "../human-time.ts";
import { FOREVER, formatInterval, type Interval } from "../interval.ts";
import type { PolicyClock } from "../policy.ts";
import { quote } from "./error.ts";
import type { Field, Kind } from "./field.ts";

/** Without a `clock`, the `[clock]` table has an error, and the times that depend on it get no errors of their own. */
export function intervalValue(clock: PolicyClock | undefined): Kind<Interval> {
  return { example: '[0, "forever"]', read: (field) => readInterval(field, clock) };
}

function readInterval(field: Field, clock: PolicyClock | undefined): Interval | undefined {
  const ends = field.items();
  if (ends?.length !== 2) return field.refuse('expected a start and an end, as in [10, 20] or [10, "forever"]');
  const start = readStart(ends[0], clock);
  const end = readEnd(ends[1], ends[0], start, clock);
  if (start === undefined || end === undefined) return undefined;
  if (start < end) return { start, end };
  const inTicks = ends.every(({ value }) => typeof value === "number");
  const shown = inTicks ? formatInterval({ start, end }) : `[${formatTime(start, clock)}, ${formatTime(end, clock)})`;
  return field.refuse(
    `${shown} ${start > end ? "ends before it starts" : "is empty, because the end is not included"}`,
  );
}

function readStart(field: Field, clock: PolicyClock | undefined): number | undefined {
  const text = field.text() ?? "";
  if (isForever(text) || isLength(text)) return field.refuse(`${quote(text)} can only be the end`);
  return readTime(field, clock);
}

function readEnd(field: Field, first: Field, start?: number, clock?: PolicyClock): number | undefined {
  const text = field.text() ?? "";
  if (isForever(text)) return FOREVER;
  if (isLength(text)) {
    if (start === undefined || !clock) return undefined;
    return field.attempt(() => endAfter(start, text, clock));
  }
  const end = readTime(field, clock);
  // [09:30:00, "90m"] reads as ninety minutes long, which it would be only if it began at the epoch.
  if (start && end !== undefined && isDate(first) && !isDate(field) && text !== "") {
    return field.refuse(`${quote(text)} would count from tick 0; write ${quote(`+${text}`)} to count from the start`);
  }
  return end;
}

function readTime(field: Field, clock: PolicyClock | undefined): number | undefined {
  const { value } = field;
  if (typeof value === "number" || typeof value === "bigint") return readTick(field, value);
  const text = field.text();
  if (text === undefined) return field.refuse("expected a tick, a duration in quotes or a date");
  if (/^(\d+|0x[\da-f]+)$/i.test(text)) {
    return field.refuse(`${quote(text)} has no unit; write a tick without quotes, or a duration such as "90m"`);
  }
  return clock && field.attempt(() => parseTime(text, clock, "exact"));
}

function readTick(field: Field, value: number | bigint): number | undefined {
  if (value < 0) return field.refuse(`${value} is negative; time begins at tick 0`);
  if (value > LAST_TICK) return field.refuse(`${value} is after the last tick, ${LAST_TICK}; an end can be "forever"`);
  return Number.isInteger(value) ? Number(value) : field.refuse(`${value} is not a whole number of ticks`);
}

function isLength(text: string): boolean {
  return /^\+\d/.test(text);
}

function endAfter(start: number, text: string, clock: PolicyClock): number {
  const length = parseDuration(text.slice(1));
  if (length === undefined) throw new TimeError(`${quote(text)} is not a length of time: ${DURATION_RULE}`);
  return tickAfter(length, text, clock, "exact", start);
}

function isForever(text: string): boolean {
  return text.toLowerCase() === "forever";
}

function isDate(field: Field): boolean {
  return /^\d+[-:]/.test(field.text() ?? "");
}
