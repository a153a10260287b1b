// The checker's first half: every block belongs to one inode or to none, and the bitmap says which.

import { BLOCK_SIZE } from "../../../machine/devices/disk.ts";
import { FAN_OUT, treeAt } from "./block-map.ts";
import type { Inode } from "./inodes.ts";
import type { Journal } from "./journal.ts";
import { blocksFor, wordAt } from "./layout.ts";

export class BlockCensus {
  /** The bitmap as it ought to be. */
  private readonly claimed: Uint8Array;

  constructor(
    private readonly journal: Journal,
    private readonly report: (problem: string) => void,
  ) {
    this.claimed = new Uint8Array(journal.layout.bitmapBlocks * BLOCK_SIZE);
  }

  /** Returns the inode's blocks of data, in order. No block is entered twice, so damage cannot make the walk endless. */
  claimAll(inode: Inode): number[] {
    const data: number[] = [];
    const walk = (block: number, depth: number, first: number): void => {
      if (block === 0 || !this.claim(inode, block, first)) return;
      if (depth === 0) data.push(block);
      else {
        const pointers = this.journal.read(block);
        const span = FAN_OUT ** (depth - 1);
        for (let slot = 0; slot < FAN_OUT; slot++) walk(wordAt(pointers, slot), depth - 1, first + slot * span);
      }
    };
    for (const [pointer, block] of inode.pointers.entries()) {
      const { depth, first } = treeAt(pointer);
      walk(block, depth, first);
    }
    return data;
  }

  compareWithBitmap(): void {
    const { bitmapStart, bitmapBlocks, dataStart } = this.journal.layout;
    for (let index = 0; index < bitmapBlocks; index++) {
      const stored = this.journal.read(bitmapStart + index);
      for (let at = 0; at < BLOCK_SIZE; at++) {
        const byte = index * BLOCK_SIZE + at;
        const wrong = stored[at] ^ this.claimed[byte];
        for (let bit = 0; wrong >> bit !== 0; bit++) {
          if (!(wrong & (1 << bit))) continue;
          const fault = stored[at] & (1 << bit) ? "marked in use, but no inode has it" : "in use, but marked free";
          this.report(`block ${dataStart + 8 * byte + bit} is ${fault}`);
        }
      }
    }
  }

  private claim({ number, size }: Inode, block: number, index: number): boolean {
    const { dataStart, blocks } = this.journal.layout;
    const bit = block - dataStart;
    let fault: string;
    if (block < dataStart || block >= blocks) fault = "is not a data block";
    else if (this.claimed[bit >> 3] & (1 << (bit % 8))) fault = "is already in use";
    else if (index >= blocksFor(size)) fault = "lies past its end";
    else {
      this.claimed[bit >> 3] |= 1 << (bit % 8);
      return true;
    }
    this.report(`inode ${number} has block ${block}, which ${fault}`);
    return false;
  }
}
