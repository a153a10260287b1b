// The allocator of data blocks. Bit n of the bitmap, counting from the low bit of its first byte, is set while the
// nth data block is in use.

import { CallError } from "../../abi/errors.ts";
import type { Journal } from "./journal.ts";
import { BITS_PER_BLOCK } from "./layout.ts";

const FULL_BYTE = 0xff;

export class Bitmap {
  readonly capacity: number;
  used = 0;
  /** No bit below this one is clear. */
  private searchFrom = 0;

  constructor(private readonly journal: Journal) {
    const { blocks, dataStart, bitmapStart, bitmapBlocks } = journal.layout;
    this.capacity = blocks - dataStart;
    for (let index = 0; index < bitmapBlocks; index++) {
      for (let byte of journal.read(bitmapStart + index)) for (; byte !== 0; byte &= byte - 1) this.used++;
    }
  }

  /** A step asks before it changes anything, so that it never has to be undone. */
  require(blocks: number): void {
    if (this.used + blocks > this.capacity) throw new CallError("ENOSPC");
  }

  /** The lowest free block, filled with zeros: what it held before is nobody's to see. */
  allocate(): number {
    this.require(1);
    let bit = this.searchFrom;
    for (let byte = this.byteWith(bit); byte & (1 << (bit % 8)); byte = this.byteWith(bit)) {
      bit += byte === FULL_BYTE ? 8 - (bit % 8) : 1;
    }
    this.flip(bit);
    this.used++;
    this.searchFrom = bit + 1;
    const block = this.journal.layout.dataStart + bit;
    this.journal.clear(block);
    return block;
  }

  free(block: number): void {
    const bit = block - this.journal.layout.dataStart;
    this.flip(bit);
    this.used--;
    this.searchFrom = Math.min(this.searchFrom, bit);
  }

  private byteWith(bit: number): number {
    return this.journal.read(this.blockWith(bit))[(bit % BITS_PER_BLOCK) >> 3];
  }

  private flip(bit: number): void {
    this.journal.change(this.blockWith(bit))[(bit % BITS_PER_BLOCK) >> 3] ^= 1 << (bit % 8);
  }

  private blockWith(bit: number): number {
    return this.journal.layout.bitmapStart + Math.floor(bit / BITS_PER_BLOCK);
  }
}
