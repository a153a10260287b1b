// Each instruction that can be translated, as a JavaScript expression. `a` and `b` are the texts of its two operands.
// Only the host's own words and the guest's numbers go into these, so no guest can choose the text of any code.

type Template = (a: string, b: string) => string;

// biome-ignore format: one row an instruction
const ON_REGISTERS: Readonly<Record<string, Template>> = {
  add:    (a, b) => `(${a} + ${b}) | 0`,
  sub:    (a, b) => `(${a} - ${b}) | 0`,
  sll:    (a, b) => `${a} << ${b}`,
  srl:    (a, b) => `(${a} >>> ${b}) | 0`,
  sra:    (a, b) => `${a} >> ${b}`,
  xor:    (a, b) => `${a} ^ ${b}`,
  or:     (a, b) => `${a} | ${b}`,
  and:    (a, b) => `${a} & ${b}`,
  slt:    (a, b) => `(${a} < ${b}) | 0`,
  sltu:   (a, b) => `(${a} >>> 0 < ${b} >>> 0) | 0`,
  mul:    (a, b) => `imul(${a}, ${b})`,
  mulhu:  (a, b) => `highWord(${a}, ${b})`,
  mulhsu: (a, b) => `(highWord(${a}, ${b}) - ((${a} >> 31) & ${b})) | 0`,
  mulh:   (a, b) => `(highWord(${a}, ${b}) - ((${a} >> 31) & ${b}) - ((${b} >> 31) & ${a})) | 0`,
  div:    (a, b) => `${b} === 0 ? -1 : (${a} / ${b}) | 0`,
  divu:   (a, b) => `${b} === 0 ? -1 : ((${a} >>> 0) / (${b} >>> 0)) | 0`,
  rem:    (a, b) => `${b} === 0 ? ${a} : (${a} % ${b}) | 0`,
  remu:   (a, b) => `${b} === 0 ? ${a} : ((${a} >>> 0) % (${b} >>> 0)) | 0`,
};

const { add, sll, srl, sra, xor, or, and, slt, sltu } = ON_REGISTERS;

export const OPERATIONS: Readonly<Record<string, Template>> = {
  ...ON_REGISTERS,
  ...{ addi: add, slli: sll, srli: srl, srai: sra, xori: xor, ori: or, andi: and, slti: slt, sltiu: sltu },
};

// biome-ignore format: one row an instruction
export const CONDITIONS: Readonly<Record<string, Template>> = {
  beq:  (a, b) => `${a} === ${b}`,
  bne:  (a, b) => `${a} !== ${b}`,
  blt:  (a, b) => `${a} < ${b}`,
  bge:  (a, b) => `${a} >= ${b}`,
  bltu: (a, b) => `${a} >>> 0 < ${b} >>> 0`,
  bgeu: (a, b) => `${a} >>> 0 >= ${b} >>> 0`,
};

/** The view of RAM that a load or a store goes through, and the logarithm of its size. */
// biome-ignore format: the loads, then the stores
export const ACCESSES: Readonly<Record<string, readonly [view: string, shift: number]>> = {
  lb: ["int8", 0], lbu: ["uint8", 0], lh: ["int16", 1], lhu: ["uint16", 1], lw: ["int32", 2],
  sb: ["int8", 0], sh: ["int16", 1], sw: ["int32", 2],
};

/** The rest, such as `ecall`, atomics and CSRs, are left to the interpreter. */
export const TRANSLATED: ReadonlySet<string> = new Set([
  ...[OPERATIONS, CONDITIONS, ACCESSES].flatMap(Object.keys),
  ...["lui", "auipc", "jal", "jalr"],
]);

/** The upper half of an unsigned 64-bit product, from four 16-bit products. */
export function highWord(a: number, b: number): number {
  const middle = (Math.imul(a >>> 16, b & 0xffff) + (Math.imul(a & 0xffff, b & 0xffff) >>> 16)) | 0;
  const carry = ((Math.imul(a & 0xffff, b >>> 16) + (middle & 0xffff)) | 0) >>> 16;
  return (Math.imul(a >>> 16, b >>> 16) + (middle >>> 16) + carry) | 0;
}
