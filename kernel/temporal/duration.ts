// Lengths of time such as "90m" and "1h30m", to and from milliseconds.

import { DAY, HOUR, MINUTE, SECOND, TimeError } from "./calendar.ts";

const UNITS: Readonly<Record<string, number>> = { w: 7 * DAY, d: DAY, h: HOUR, m: MINUTE, s: SECOND, ms: 1 };

/** Largest unit first. Only in lower case, since "1M" could be meant as a month. */
const DURATION = new RegExp(`^${Object.keys(UNITS).reduce((all, unit) => `${all}(?:(\\d+) ?${unit} ?)?`, "")}$`);

export const DURATION_RULE = 'a duration is whole numbers of w, d, h, m, s and ms, in that order, as in "1h30m"';

/** Undefined if the text is no duration. */
export function parseDuration(text: string): number | undefined {
  const counts = text === "" ? undefined : DURATION.exec(text)?.slice(1);
  if (!counts) return undefined;
  const total = Object.values(UNITS).reduce((sum, length, index) => sum + length * Number(counts[index] ?? 0), 0);
  if (!Number.isSafeInteger(total)) throw new TimeError("the duration is too long to count in milliseconds");
  return total;
}

export function formatDuration(milliseconds: number): string {
  let [text, rest] = ["", milliseconds];
  for (const [unit, length] of Object.entries(UNITS)) {
    if (unit === "w" || rest < length) continue;
    text += `${Math.floor(rest / length)}${unit}`;
    rest %= length;
  }
  return text || "0s";
}
