// Addresses and bytes, as the listing and the disassembler show them.

export function hexadecimal(value: number, digits = 1): string {
  return value.toString(16).padStart(digits, "0");
}

export function spacedBytes(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => hexadecimal(byte, 2)).join(" ");
}

/** Little-endian and unsigned. */
export function numberIn(bytes: Uint8Array): number {
  return bytes.reduceRight((value, byte) => value * 256 + byte, 0);
}
