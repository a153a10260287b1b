// Dates and times as TOML writes them (RFC 3339), to and from milliseconds since 1970. The host's time zone has no part.

export const SECOND = 1000;
export const MINUTE: number = 60 * SECOND;
export const HOUR: number = 60 * MINUTE;
export const DAY: number = 24 * HOUR;

/** What is wrong with a time that someone wrote, ready to show. */
export class TimeError extends Error {
  override readonly name = "TimeError";
}

/** What the text says and no more: the day or the offset can be missing. */
export interface WrittenTime {
  /** Days since 1970 began. */
  readonly day?: number;
  readonly sinceMidnight: number;
  readonly offsetMinutes?: number;
}

const DATE = /^(\d{4})-(\d\d)-(\d\d)(?:$|[T ](?=\d))/i;
const TIME = /^(\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?(Z|[+-]\d\d:\d\d)?$/i;
const MONTH_LENGTHS: readonly number[] = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** Undefined if the text has another form. One of the right form that no calendar has is a `TimeError`. */
export function parseDateTime(text: string): WrittenTime | undefined {
  const date = DATE.exec(text);
  const time = TIME.exec(text.slice(date?.[0].length) || (date ? "00:00" : ""));
  if (!time) return undefined;
  const [, hours, minutes, seconds = "0", fraction = "", offset] = time;
  if (Number(hours) > 23 || Number(minutes) > 59 || Number(seconds) > 59) {
    throw new TimeError(`${text} is not a time of day: a day runs from 00:00:00 to 23:59:59`);
  }
  if (/[1-9]/.test(fraction.slice(3))) throw new TimeError("a time cannot be finer than a millisecond");
  const milliseconds = Number(fraction.slice(0, 3).padEnd(3, "0"));
  return {
    day: date ? dayOf(text, date.slice(1).map(Number)) : undefined,
    sinceMidnight: Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND + milliseconds,
    offsetMinutes: offset === undefined ? undefined : parseOffset(offset),
  };
}

/** Minutes ahead of UTC. */
export function parseOffset(text: string): number {
  if (/^(Z|UTC|[+-]00:00)$/i.test(text)) return 0;
  const match = /^([+-])([01]\d|2[0-3]):([0-5]\d)$/.exec(text);
  if (!match) throw new TimeError('an offset is "Z", or hours and minutes from UTC, as in "+01:00" or "-08:00"');
  return (match[1] === "-" ? -1 : 1) * (Number(match[2]) * 60 + Number(match[3]));
}

export function formatDateTime(instant: number, offsetMinutes: number): string {
  const local = instant + offsetMinutes * MINUTE;
  const day = Math.floor(local / DAY);
  const time = local - day * DAY;
  const seconds = digits((time % MINUTE) / SECOND) + (time % SECOND ? `.${digits(time % SECOND, 3)}` : "");
  const sign = offsetMinutes < 0 ? "-" : "+";
  const offset = offsetMinutes === 0 ? "Z" : sign + hoursAndMinutes(Math.abs(offsetMinutes) * MINUTE);
  return `${formatDay(day)}T${hoursAndMinutes(time)}:${seconds}${offset}`;
}

function dayOf(text: string, [year, month, day]: readonly number[]): number {
  const lengths = monthLengths(year);
  if (!(day >= 1 && day <= lengths[month - 1])) throw new TimeError(`${text} is not a day of the calendar`);
  return lengths.slice(0, month - 1).reduce((sum, length) => sum + length, firstDayOf(year) + day - 1);
}

function formatDay(day: number): string {
  // The mean length of a year gives a guess that is out by one at most.
  let year = 1970 + Math.floor(day / 365.2425) + 1;
  while (firstDayOf(year) > day) year--;
  const lengths = monthLengths(year);
  let [month, rest] = [0, day - firstDayOf(year)];
  while (rest >= lengths[month]) rest -= lengths[month++];
  return `${digits(year, 4)}-${digits(month + 1)}-${digits(rest + 1)}`;
}

function firstDayOf(year: number): number {
  return 365 * (year - 1970) + leapYearsBefore(year) - leapYearsBefore(1970);
}

function leapYearsBefore(year: number): number {
  return Math.ceil(year / 4) - Math.ceil(year / 100) + Math.ceil(year / 400);
}

function monthLengths(year: number): readonly number[] {
  return MONTH_LENGTHS.with(1, MONTH_LENGTHS[1] + leapYearsBefore(year + 1) - leapYearsBefore(year));
}

function hoursAndMinutes(milliseconds: number): string {
  return `${digits(milliseconds / HOUR)}:${digits((milliseconds % HOUR) / MINUTE)}`;
}

function digits(value: number, width = 2): string {
  return String(Math.floor(value)).padStart(width, "0");
}
