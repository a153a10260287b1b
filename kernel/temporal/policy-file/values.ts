// The kinds of value in a policy file, as schemas that check one and convert it.
// A schema's description is an example, which the error for a missing value shows.

import { z } from "zod";
import { LAST_TICK } from "../../../machine/clock.ts";
import { FOREVER, formatInterval, type Interval, RELATIONS } from "../interval.ts";
import { Mode, type Modes } from "../modes.ts";
import { ANY, subfield, WITHIN } from "../phi.ts";
import { quote } from "./error.ts";
import { nearest } from "./nearest.ts";

export const textValue: z.ZodType<string> = z.string("expected a string in quotes").describe('"NAME"');

const startTick = z.unknown().transform(toTick);
const endTick = z.unknown().transform((value, context) => (value === "forever" ? FOREVER : toTick(value, context)));

function toTick(value: unknown, context: z.RefinementCtx): number {
  if (value === "forever") return refuse(context, '"forever" can only be the end');
  if (typeof value === "string") {
    return refuse(context, `${quote(value)} is not a tick; write a number without quotes or, as the end, "forever"`);
  }
  if (typeof value !== "number" && typeof value !== "bigint") return refuse(context, "a tick is a whole number");
  if (value < 0) return refuse(context, `${value} is negative; time begins at tick 0`);
  if (value > LAST_TICK)
    return refuse(context, `${value} is after the last tick, ${LAST_TICK}; an end can be "forever"`);
  if (!Number.isInteger(value)) return refuse(context, `${value} is not a whole number of ticks`);
  return Number(value);
}

export const intervalValue: z.ZodType<Interval> = z
  .tuple([startTick, endTick], 'expected a start and an end, as in [10, 20] or [10, "forever"]')
  .transform(([start, end], context) => {
    const shown = formatInterval({ start, end });
    if (start > end) return refuse(context, `${shown} ends before it starts`);
    if (start === end) return refuse(context, `${shown} is empty, because the end is not included`);
    return { start, end };
  })
  .describe('[0, "forever"]');

const MODE_LETTERS: ReadonlyMap<string, Modes> = new Map(Object.entries(Mode));

export const modesValue: z.ZodType<Modes> = z
  .string('expected letters in quotes, as in "r" or "rw"')
  .transform((letters, context) => {
    let modes = 0;
    for (const letter of letters) {
      const mode = MODE_LETTERS.get(letter);
      if (mode === undefined) return refuse(context, `${quote(letter)} is not a mode; the modes are r, w and x`);
      if (modes & mode) return refuse(context, `${quote(letter)} is there twice`);
      modes |= mode;
    }
    return modes || refuse(context, "expected at least one of r, w and x");
  })
  .describe('"r"');

const RELATION_NAMES: ReadonlyMap<string, number> = new Map([
  ...RELATIONS.map((relation) => [relation, subfield(relation)] as const),
  ["within", WITHIN],
  ["any", ANY],
]);

const relationName = z
  .string('expected the name of a relation in quotes, as in "during"')
  .transform((name, context) => {
    const bits = RELATION_NAMES.get(name);
    if (bits !== undefined) return bits;
    const guess = nearest(name, RELATION_NAMES.keys());
    const advice = guess ? `did you mean ${quote(guess)}?` : `the names are ${[...RELATION_NAMES.keys()].join(", ")}`;
    return refuse(context, `unknown relation ${quote(name)}; ${advice}`);
  });

/** One name, or a list of them. */
export const subfieldValue: z.ZodType<number> = z
  .preprocess(
    (value) => (Array.isArray(value) ? value : [value]),
    z.array(relationName).min(1, 'the list is empty; name at least one relation, or "any"'),
  )
  .transform((sets) => sets.reduce((all, bits) => all | bits))
  .describe('"any"');

function refuse(context: z.RefinementCtx, message: string): never {
  context.issues.push({ code: "custom", message, input: context.value });
  return z.NEVER;
}
