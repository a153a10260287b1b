// String tables: names laid end to end, each closed by a zero byte and known by its offset.

import { ByteWriter } from "./bytes.ts";

export class StringTableWriter {
  /** Offset 0 is always the empty name. */
  private readonly table = new ByteWriter().byte(0);

  add(name: string): number {
    const offset = this.table.length;
    this.table.string(name);
    return offset;
  }

  finish(): Uint8Array {
    return this.table.finish();
  }
}

/** Linkers let names share their tails, but a forged table could make one long name the tail of a million. */
const MOST_READS_OF_A_BYTE = 16;

export class StringTableReader {
  private readonly table: Uint8Array;
  private readonly known = new Map<number, string>();
  private readonly decoder = new TextDecoder();
  private bytesAllowed: number;

  constructor(table: Uint8Array = new Uint8Array()) {
    this.table = table.subarray(0, table.lastIndexOf(0) + 1);
    this.bytesAllowed = table.length * MOST_READS_OF_A_BYTE;
  }

  at(offset: number): string | undefined {
    if (!this.known.has(offset) && offset < this.table.length && this.bytesAllowed > 0) {
      const name = this.table.subarray(offset, this.table.indexOf(0, offset));
      this.bytesAllowed -= name.length;
      this.known.set(offset, this.decoder.decode(name));
    }
    return this.known.get(offset);
  }
}
