// `%hi`, `%lo`, `%pcrel_hi` and `%pcrel_lo`, which split a 32-bit value between two instructions.
//
//    31                  12 11          0
//   |      lui or auipc    | addi, lw, sw |     The low part is signed, so the high part is rounded to make up for it.

import { type Field, I_IMMEDIATE, S_IMMEDIATE, U_IMMEDIATE } from "../../machine/isa/operands.ts";
import { SourceError, type Span } from "../diagnostics.ts";
import type { ValueOperand } from "../syntax.ts";

const HIGH = { fields: [U_IMMEDIATE], users: "`lui` and `auipc`" };
const LOW = { fields: [I_IMMEDIATE, S_IMMEDIATE], users: "`addi`, loads, stores and the like" };
const RELOCATIONS = new Map(Object.entries({ hi: HIGH, lo: LOW, pcrel_hi: HIGH, pcrel_lo: LOW }));

export function checkRelocation(operand: ValueOperand, field: Field): void {
  const { relocation } = operand;
  if (relocation === undefined) return;
  const found = RELOCATIONS.get(relocation);
  if (!found) {
    const hint = `there are ${[...RELOCATIONS.keys()].map((name) => `%${name}`).join(", ")}`;
    throw new SourceError(`unknown operator \`%${relocation}\``, { span: operand, hint });
  }
  if (!found.fields.includes(field)) {
    const hint = `it is for ${found.users}`;
    throw new SourceError(`\`%${relocation}\` does not fit this instruction`, { span: operand, hint });
  }
}

/** A register's worth, which may be written signed or unsigned. The result is signed. */
export function requireWord(value: bigint, span?: Span): number {
  if (value >> 32n === 0n || value >> 32n === -1n) return Number(BigInt.asIntN(32, value));
  throw new SourceError(`${value} does not fit in 32 bits`, { span, hint: "the range is -2147483648 to 4294967295" });
}

export function highPart(word: number): number {
  return (word + 0x800) >>> 12;
}

export function lowPart(word: number): number {
  return (word << 20) >> 20;
}
