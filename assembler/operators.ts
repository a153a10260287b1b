// The operators of expressions, with the GNU assembler's ranks and meanings. Values are signed and 64 bits wide.

import { SourceError } from "./diagnostics.ts";

interface BinaryOperator {
  /** The higher rank binds tighter. */
  readonly rank: number;
  readonly apply: (a: bigint, b: bigint) => bigint;
}

function divisor(value: bigint): bigint {
  if (value === 0n) throw new SourceError("division by zero");
  return value;
}

function shiftCount(value: bigint): bigint {
  if (value < 0n || value > 63n) throw new SourceError(`cannot shift by ${value}`, { hint: "the range is 0 to 63" });
  return value;
}

function comparison(holds: (a: bigint, b: bigint) => boolean): BinaryOperator {
  return { rank: 3, apply: (a, b) => (holds(a, b) ? -1n : 0n) };
}

export const BINARY_OPERATORS: Readonly<Record<string, BinaryOperator>> = {
  "*": { rank: 6, apply: (a, b) => a * b },
  "/": { rank: 6, apply: (a, b) => a / divisor(b) },
  "%": { rank: 6, apply: (a, b) => a % divisor(b) },
  "<<": { rank: 6, apply: (a, b) => a << shiftCount(b) },
  ">>": { rank: 6, apply: (a, b) => BigInt.asUintN(64, a) >> shiftCount(b) },
  "|": { rank: 5, apply: (a, b) => a | b },
  "&": { rank: 5, apply: (a, b) => a & b },
  "^": { rank: 5, apply: (a, b) => a ^ b },
  "!": { rank: 5, apply: (a, b) => a | ~b },
  "+": { rank: 4, apply: (a, b) => a + b },
  "-": { rank: 4, apply: (a, b) => a - b },
  "==": comparison((a, b) => a === b),
  "!=": comparison((a, b) => a !== b),
  "<>": comparison((a, b) => a !== b),
  "<": comparison((a, b) => a < b),
  "<=": comparison((a, b) => a <= b),
  ">": comparison((a, b) => a > b),
  ">=": comparison((a, b) => a >= b),
  "&&": { rank: 2, apply: (a, b) => BigInt(a !== 0n && b !== 0n) },
  "||": { rank: 1, apply: (a, b) => BigInt(a !== 0n || b !== 0n) },
};

export const UNARY_OPERATORS: Readonly<Record<string, (a: bigint) => bigint>> = {
  "()": (a) => a,
  "+": (a) => a,
  "-": (a) => -a,
  "~": (a) => ~a,
  "!": (a) => BigInt(a === 0n),
};
