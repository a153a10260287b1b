// From the nth block of a file to a block of the disk. Each of an inode's pointers is the root of a tree:
//
//   pointers 0-11   depth 0   -> data                                   blocks 0 to 11
//   pointer 12      depth 1   -> 1024 pointers -> data                  blocks 12 to 1035
//   pointer 13      depth 2   -> 1024 pointers -> 1024 pointers -> data  blocks from 1036
//
// A pointer of 0, at any level, is a hole: it takes no room and reads as zeros. Callers save the inode.

import { BLOCK_SIZE } from "../../../machine/devices/disk.ts";
import type { Bitmap } from "./bitmap.ts";
import { DIRECT_BLOCKS, type Inode } from "./inodes.ts";
import type { Journal } from "./journal.ts";
import { setWord, WORD_SIZE, wordAt } from "./layout.ts";

export const FAN_OUT = BLOCK_SIZE / WORD_SIZE;

/** How deep the tree under an inode's pointer is, and which block of the file it begins with. */
export function treeAt(pointer: number): { depth: number; first: number } {
  if (pointer < DIRECT_BLOCKS) return { depth: 0, first: pointer };
  if (pointer === DIRECT_BLOCKS) return { depth: 1, first: DIRECT_BLOCKS };
  return { depth: 2, first: DIRECT_BLOCKS + FAN_OUT };
}

/** Which pointer to follow in the inode, and then in each block of pointers. */
function pathTo(index: number): number[] {
  if (index < DIRECT_BLOCKS) return [index];
  if (index < DIRECT_BLOCKS + FAN_OUT) return [DIRECT_BLOCKS, index - DIRECT_BLOCKS];
  const rest = index - DIRECT_BLOCKS - FAN_OUT;
  return [DIRECT_BLOCKS + 1, Math.floor(rest / FAN_OUT), rest % FAN_OUT];
}

export class BlockMap {
  constructor(
    private readonly journal: Journal,
    private readonly bitmap: Bitmap,
  ) {}

  /** 0 for a hole. */
  find(inode: Inode, index: number): number {
    const path = pathTo(index);
    return this.follow(inode, path)[path.length - 1] ?? 0;
  }

  /** Fills a hole with a new block, and with the blocks of pointers that lead to it: all of them or none. */
  findOrAllocate(inode: Inode, index: number): number {
    const path = pathTo(index);
    const blocks = this.follow(inode, path);
    this.bitmap.require(path.length - blocks.length);
    for (let level = blocks.length; level < path.length; level++) {
      blocks.push(this.bitmap.allocate());
      if (level === 0) inode.pointers[path[0]] = blocks[0];
      else setWord(this.journal.change(blocks[level - 1]), path[level], blocks[level]);
    }
    return blocks[path.length - 1];
  }

  /** However much is freed, only the bitmap and the two blocks of pointers along the cut are written. */
  freeFrom(inode: Inode, index: number): void {
    for (const [pointer, block] of inode.pointers.entries()) {
      const { depth, first } = treeAt(pointer);
      if (block !== 0 && this.prune(block, depth, index - first)) inode.pointers[pointer] = 0;
    }
  }

  /** The blocks along a path, as far as they exist. */
  private follow(inode: Inode, path: number[]): number[] {
    const blocks: number[] = [];
    for (let block = inode.pointers[path[0]]; block !== 0; ) {
      if (blocks.push(block) === path.length) break;
      block = wordAt(this.journal.read(block), path[blocks.length]);
    }
    return blocks;
  }

  /** Frees what a tree holds after its first `keep` blocks of data. Says whether the whole tree went. */
  private prune(block: number, depth: number, keep: number): boolean {
    if (keep >= FAN_OUT ** depth) return false;
    const gone: number[] = [];
    let remaining = 0;
    if (depth > 0) {
      const pointers = this.journal.read(block);
      for (let slot = 0; slot < FAN_OUT; slot++) {
        const child = wordAt(pointers, slot);
        if (child === 0) continue;
        if (this.prune(child, depth - 1, keep - slot * FAN_OUT ** (depth - 1))) gone.push(slot);
        else remaining++;
      }
    }
    if (remaining === 0) this.bitmap.free(block);
    else for (const slot of gone) setWord(this.journal.change(block), slot, 0);
    return remaining === 0;
  }
}
