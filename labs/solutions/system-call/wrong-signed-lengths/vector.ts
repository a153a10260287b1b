// Wrong: `<<` gives a signed result, so a huge length is negative and slips under the limit.

import { CallError, type Caller } from "timps";

export function copyInVector(caller: Caller, vector: number, count: number): { address: number; length: number }[] {
  if (count > 16) throw new CallError("EINVAL");
  const bytes = caller.copyIn(vector, count * 8);
  const word = (at: number): number => bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
  return Array.from({ length: count }, (_, index) => ({ address: word(index * 8) >>> 0, length: word(index * 8 + 4) }));
}
