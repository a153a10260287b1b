// The directives that put data, space and alignment in the current section.

import { ByteWriter } from "../../machine/elf/bytes.ts";
import { SourceError } from "../diagnostics.ts";
import { Limit } from "../limits.ts";
import type { Deferred } from "../symbols.ts";
import type { Operand } from "../syntax.ts";
import { bytesIn, type Context, countIn, type Directive, directive, stringIn } from "./directive.ts";

const WIDEST_INTEGER = 8;

export function zero({ site }: Context): Deferred {
  return { expression: { kind: "number", value: 0n }, site };
}

export function integers(width: number): Directive {
  return directive("VALUE...", (context, operands) => {
    const { object, site } = context;
    for (const operand of operands) {
      const count = operand.kind === "value" && operand.copies ? countIn(context, operand.copies) : 1;
      object.section.add({ kind: "integers", size: count * width, width, ...object.defer(operand, site) });
    }
  });
}

function addBytes({ object, site }: Context, bytes: Uint8Array): void {
  object.section.add({ kind: "bytes", size: bytes.length, bytes, site });
}

export function strings(terminator: readonly number[]): Directive {
  return directive('"TEXT"...', (context, operands) => {
    for (const operand of operands) addBytes(context, Uint8Array.from([...bytesIn(operand), ...terminator]));
  });
}

/** Numbers of any length, as debugging data has them. In a section that is dropped their values do not matter. */
export function leb128(kind: "signedLeb128" | "unsignedLeb128"): Directive {
  return directive("VALUE...", (context, operands) => {
    if (!context.object.section.attributes.loaded) return;
    for (const operand of operands) {
      const value = kind === "signedLeb128" ? exactIn(context, operand) : countIn(context, operand);
      addBytes(context, new ByteWriter()[kind](value).finish());
    }
  });
}

function exactIn({ object, site }: Context, operand: Operand): number {
  const value = Number(object.constant(operand, site));
  if (Number.isSafeInteger(value)) return value;
  throw new SourceError("this is more than the limit of 53 bits", { span: operand });
}

function repeat(context: Context, count: Operand, width: number, value?: Operand): void {
  const { object, site } = context;
  const size = countIn(context, count) * width;
  object.section.add({ kind: "integers", size, width, ...(value ? object.defer(value, site) : zero(context)) });
}

export const SPACE: Directive = directive("SIZE, [BYTE]", (context, [size, value]) => repeat(context, size, 1, value));

export const FILL: Directive = directive("COUNT, [WIDTH], [VALUE]", (context, [count, width, value]) =>
  repeat(context, count, width ? countIn(context, width, WIDEST_INTEGER) : 1, value),
);

export const ORG: Directive = directive("OFFSET, [BYTE]", (context, [offset, value]) => {
  const { object, site } = context;
  const fill = value ? object.defer(value, site) : zero(context);
  object.section.addTail({ kind: "advance", target: object.defer(offset, site), fill, gap: 0 });
});

export const INCLUDE_BYTES: Directive = directive('"FILE"', (context, [name]) =>
  addBytes(context, context.reader.find(stringIn(name), context.site).bytes),
);

export function boundaryInBytes(context: Context, operand: Operand): number {
  const boundary = Math.max(1, countIn(context, operand, Limit.alignment));
  if (boundary & (boundary - 1)) throw new SourceError(`${boundary} is not a power of two`, { span: operand });
  return boundary;
}

function boundaryAsPower(context: Context, operand: Operand): number {
  const power = countIn(context, operand);
  if (2 ** power <= Limit.alignment) return 2 ** power;
  const hint = "the operand is a power of two; `.balign` takes a number of bytes";
  throw new SourceError(`2^${power} is more than the limit of ${Limit.alignment}`, { span: operand, hint });
}

function alignment(first: string, boundaryIn: typeof boundaryInBytes): Directive {
  return directive(`${first}, [BYTE], [LONGEST GAP]`, (context, [amount, fill, longest]) => {
    const { object, site } = context;
    const boundary = boundaryIn(context, amount);
    object.section.addTail({
      kind: "alignment",
      boundary,
      fill: fill && object.defer(fill, site),
      longest: (longest && countIn(context, longest)) || boundary,
      site,
    });
  });
}

export const ALIGN_TO_BYTES: Directive = alignment("BYTES", boundaryInBytes);
export const ALIGN_TO_POWER: Directive = alignment("POWER OF TWO", boundaryAsPower);
