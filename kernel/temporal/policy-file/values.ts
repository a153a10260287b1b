// The kinds of value in a policy file, apart from times.

import { RELATIONS } from "../interval.ts";
import { Mode, type Modes } from "../modes.ts";
import { ANY, subfield, WITHIN } from "../phi.ts";
import { quote } from "./error.ts";
import type { Field, Kind } from "./field.ts";
import { nearest } from "./nearest.ts";

export const textValue: Kind<string> = {
  example: '"NAME"',
  read: (field) => (typeof field.value === "string" ? field.value : field.refuse("expected a string in quotes")),
};

const MODE_LETTERS: ReadonlyMap<string, Modes> = new Map(Object.entries(Mode));

export const modesValue: Kind<Modes> = {
  example: '"r"',
  read(field: Field): Modes | undefined {
    if (typeof field.value !== "string") return field.refuse('expected letters in quotes, as in "r" or "rw"');
    let modes = 0;
    for (const letter of field.value) {
      const mode = MODE_LETTERS.get(letter);
      if (mode === undefined) return field.refuse(`${quote(letter)} is not a mode; the modes are r, w and x`);
      if (modes & mode) return field.refuse(`${quote(letter)} is there twice`);
      modes |= mode;
    }
    return modes || field.refuse("expected at least one of r, w and x");
  },
};

const RELATION_NAMES: ReadonlyMap<string, number> = new Map([
  ...RELATIONS.map((relation) => [relation, subfield(relation)] as const),
  ["within", WITHIN],
  ["any", ANY],
]);

/** The paper's Table 2, by bit. */
const SYMBOLS: readonly string[] = ["=", "fi", "f", "si", "s", "mi", "m", "oi", "o", "di", "d", ">", "<"];

function readRelation(field: Field): number | undefined {
  if (typeof field.value !== "string") return field.refuse('expected the name of a relation in quotes, as in "during"');
  const name = field.value.toLowerCase();
  const bits = SYMBOLS.includes(name) ? 1 << SYMBOLS.indexOf(name) : RELATION_NAMES.get(name);
  if (bits !== undefined) return bits;
  const guess = nearest(name, RELATION_NAMES.keys());
  const advice = guess
    ? `did you mean ${quote(guess)}?`
    : `the names are ${[...RELATION_NAMES.keys()].join(", ")}, and the symbols ${SYMBOLS.join(" ")}`;
  return field.refuse(`unknown relation ${quote(field.value)}; ${advice}`);
}

/** One relation, or a list of them. */
export const subfieldValue: Kind<number> = {
  example: '"any"',
  read(field: Field): number | undefined {
    const sets = (field.items() ?? [field]).map(readRelation);
    if (sets.length === 0) return field.refuse('the list is empty; name at least one relation, or "any"');
    return sets.every((bits) => bits !== undefined) ? sets.reduce((all, bits) => all | bits) : undefined;
  },
};
