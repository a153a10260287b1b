// 32-bit arithmetic where RISC-V and JavaScript differ. Division never traps: by zero it gives all ones.

export function unsigned(value: number): number {
  return value >>> 0;
}

/** The upper half of a 64-bit product. `b` is multiplied in 16-bit parts, so that every step is exact in a double. */
export function multiplyHigh(a: number, b: number): number {
  const low = b & 0xffff;
  const high = (b - low) / 0x1_0000;
  return Math.floor((a * high + Math.floor((a * low) / 0x1_0000)) / 0x1_0000);
}

export function divide(a: number, b: number): number {
  return b === 0 ? -1 : (a / b) | 0;
}

export function divideUnsigned(a: number, b: number): number {
  return divide(unsigned(a), unsigned(b));
}

export function remainder(a: number, b: number): number {
  return b === 0 ? a : a % b;
}

export function remainderUnsigned(a: number, b: number): number {
  return remainder(unsigned(a), unsigned(b));
}
