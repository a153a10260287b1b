import fc from "fast-check";
import { expect, test } from "vitest";
import { Rig, word } from "../support/rig.ts";

const unsigned = (value: bigint) => BigInt.asUintN(32, value);

// The specification's definitions, in numbers that cannot overflow.
const DEFINITIONS: Record<string, (a: bigint, b: bigint) => bigint> = {
  mul: (a, b) => a * b,
  mulh: (a, b) => (a * b) >> 32n,
  mulhsu: (a, b) => (a * unsigned(b)) >> 32n,
  mulhu: (a, b) => (unsigned(a) * unsigned(b)) >> 32n,
  div: (a, b) => (b === 0n ? -1n : a / b),
  divu: (a, b) => (b === 0n ? -1n : unsigned(a) / unsigned(b)),
  rem: (a, b) => (b === 0n ? a : a % b),
  remu: (a, b) => (b === 0n ? a : unsigned(a) % unsigned(b)),
};

test.each(Object.keys(DEFINITIONS))("%s agrees with exact arithmetic", (name) => {
  const rig = new Rig();
  const operand = fc.oneof(fc.integer(), fc.constantFrom(0, 1, -1, -(2 ** 31), 2 ** 31 - 1));
  fc.assert(
    fc.property(operand, operand, (a0, a1) => {
      rig.user(word(name, { rd: 10, rs1: 10, rs2: 11 }), { a0, a1 });
      expect(rig.hart.x[10]).toBe(Number(BigInt.asIntN(32, DEFINITIONS[name](BigInt(a0), BigInt(a1)))));
    }),
    { seed: 2, numRuns: 500 },
  );
});
