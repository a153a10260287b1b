// What a directive is given to work with, and how it takes its operands.

import { type Report, type Site, SourceError } from "../diagnostics.ts";
import type { ObjectFile } from "../object-file.ts";
import type { LineReader } from "../reader.ts";
import { isNumeric } from "../symbols.ts";
import { type Operand, wordOf } from "../syntax.ts";

export interface Context {
  readonly object: ObjectFile;
  readonly reader: LineReader;
  readonly report: Report;
  readonly site: Site;
}

export interface Directive {
  /** Its operands, as an error shows them: `NAME, VALUE`. */
  readonly usage: string;
  readonly fewest: number;
  readonly most: number;
  readonly run: (context: Context, operands: readonly Operand[]) => void;
}

/** The usage also tells how many operands there may be: `[X]` can be left out, and `X...` can be repeated. */
export function directive(usage: string, run: Directive["run"]): Directive {
  const operands = usage.split(", ").filter((operand) => operand !== "");
  const fewest = operands.filter((operand) => !operand.startsWith("[")).length;
  return { usage, fewest, most: usage.includes("...") ? Number.POSITIVE_INFINITY : operands.length, run };
}

export function nameIn(operand: Operand): string {
  const name = wordOf(operand);
  if (name === undefined || name === "." || isNumeric(name)) {
    throw new SourceError("expected a symbol's name", { span: operand });
  }
  return name;
}

export function bytesIn(operand: Operand): Uint8Array {
  if (operand.kind !== "string") throw new SourceError("expected a string in double quotes", { span: operand });
  return operand.bytes;
}

export function stringIn(operand: Operand): string {
  return new TextDecoder().decode(bytesIn(operand));
}

/** A constant from 0 to `most`. */
export function countIn({ object, site }: Context, operand: Operand, most = Number.MAX_SAFE_INTEGER): number {
  const value = object.constant(operand, site);
  if (value < 0n) throw new SourceError(`this cannot be negative, but it is ${value}`, { span: operand });
  if (value > most) throw new SourceError(`${value} is more than the limit of ${most}`, { span: operand });
  return Number(value);
}
