// The `[clock]` table.

import { DAY, parseDateTime, parseOffset } from "../calendar.ts";
import { DURATION_RULE, formatDuration, parseDuration } from "../duration.ts";
import { instantOf, PLAIN_CLOCK } from "../human-time.ts";
import type { PolicyClock } from "../policy.ts";
import type { Field, Kind } from "./field.ts";
import type { Section } from "./section.ts";

const LONGEST_TICK = DAY;

/** Undefined if the table has an error. */
export function readClock(section: Section): PolicyClock | undefined {
  const isSound = section.allowKeys(["epoch", "tick", "offset"]);
  const tickMilliseconds = section.has("tick") ? section.optional("tick", tickValue) : PLAIN_CLOCK.tickMilliseconds;
  const offsetMinutes = section.optional("offset", offsetValue);
  if (section.has("offset") && offsetMinutes === undefined) return undefined;
  const epoch = section.optional("epoch", epochValue(offsetMinutes));
  if (!isSound || tickMilliseconds === undefined || (section.has("epoch") && epoch === undefined)) return undefined;
  return { epoch, tickMilliseconds, offsetMinutes };
}

const tickValue: Kind<number> = {
  example: '"1s"',
  read: (field) =>
    field.attempt(() => {
      const length = parseDuration(field.text() ?? "");
      if (length === undefined) return field.refuse(`expected the length of a tick in quotes; ${DURATION_RULE}`);
      if (length > 0 && length <= LONGEST_TICK) return length;
      return field.refuse(`a tick lasts from 1ms to ${formatDuration(LONGEST_TICK)}`);
    }),
};

const offsetValue: Kind<number> = {
  example: '"+01:00"',
  read: (field) => field.attempt(() => parseOffset(field.text() ?? "")),
};

function epochValue(offsetMinutes: number | undefined): Kind<number> {
  const example = "2030-06-01T09:00:00Z";
  const read = (field: Field): number | undefined => {
    const text = field.text() ?? "";
    const written = parseDateTime(text);
    if (written?.day === undefined) return field.refuse(`expected the date and time of tick 0, as in ${example}`);
    return instantOf(written, text, { ...PLAIN_CLOCK, offsetMinutes });
  };
  return { example, read: (field) => field.attempt(() => read(field)) };
}
