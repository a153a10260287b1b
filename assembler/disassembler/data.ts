// Bytes that are not instructions, as directives: runs of zeros, text, and words or single bytes for the rest.

import { hexadecimal, numberIn } from "./numbers.ts";

/** One line of a disassembly, before its labels and its comment are added. */
export interface Item {
  readonly address: number;
  readonly text: string;
  readonly comment?: string;
}

const SHORTEST_ZEROS = 8;
const SHORTEST_TEXT = 4;
const LONGEST_TEXT = 48;
const WORD_SIZE = 4;
const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\t": "\\t", '"': '\\"', "\\": "\\\\" };

function lengthOfRun(bytes: Uint8Array, belongs: (byte: number) => boolean): number {
  const end = bytes.findIndex((byte) => !belongs(byte));
  return end < 0 ? bytes.length : end;
}

function isText(byte: number): boolean {
  return (byte >= 0x20 && byte < 0x7f) || String.fromCharCode(byte) in ESCAPES;
}

/** The directive for the start of `bytes`, and how many of them it stands for. */
function firstDirective(bytes: Uint8Array, address: number): [text: string, size: number] {
  const zeros = lengthOfRun(bytes, (byte) => byte === 0);
  if (zeros >= SHORTEST_ZEROS) return [`.zero ${zeros}`, zeros];
  const length = lengthOfRun(bytes.subarray(0, LONGEST_TEXT), isText);
  if (length >= SHORTEST_TEXT) {
    const text = String.fromCharCode(...bytes.subarray(0, length)).replace(/[\n\t"\\]/g, (found) => ESCAPES[found]);
    return bytes[length] === 0 ? [`.string "${text}"`, length + 1] : [`.ascii "${text}"`, length];
  }
  const some = bytes.subarray(0, WORD_SIZE - (address % WORD_SIZE));
  if (some.length === WORD_SIZE) return [`.word 0x${hexadecimal(numberIn(some), 8)}`, WORD_SIZE];
  return [`.byte ${Array.from(some, (byte) => `0x${hexadecimal(byte, 2)}`).join(", ")}`, some.length];
}

export function* dataItems(bytes: Uint8Array, start: number): Generator<Item> {
  for (let offset = 0; offset < bytes.length; ) {
    const [text, size] = firstDirective(bytes.subarray(offset), start + offset);
    yield { address: start + offset, text };
    offset += size;
  }
}
