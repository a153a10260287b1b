// The vector of read_scattered: the kernel's own copy, which no later write by the call can change.

import { CallError, type Caller } from "timps";

const MOST_ENTRIES = 16;
const ENTRY_SIZE = 8;

export interface Entry {
  readonly address: number;
  readonly length: number;
}

export function copyInVector(caller: Caller, vector: number, count: number): Entry[] {
  if (count > MOST_ENTRIES) throw new CallError("EINVAL");
  const words = new DataView(Uint8Array.from(caller.copyIn(vector, count * ENTRY_SIZE)).buffer);
  return Array.from({ length: count }, (_, index) => ({
    address: words.getUint32(index * ENTRY_SIZE, true),
    length: words.getUint32(index * ENTRY_SIZE + 4, true),
  }));
}
