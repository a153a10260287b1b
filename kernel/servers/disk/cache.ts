// The block cache: the most recently used blocks, as they are on the disk.

import type { BlockStore } from "../../../machine/devices/disk.ts";

export const CACHE_BLOCKS = 256;

export class BlockCache {
  /** A Map keeps the order of insertion, so the least recently used block comes first. */
  private readonly blocks: Map<number, Uint8Array> = new Map();

  constructor(private readonly store: BlockStore) {}

  /** The array is the cache's own: do not change it. */
  read(block: number): Uint8Array {
    return this.keep(block, this.take(block));
  }

  /** Hands a block over to be changed. */
  take(block: number): Uint8Array {
    const bytes = this.blocks.get(block) ?? this.store.read(block);
    this.blocks.delete(block);
    return bytes;
  }

  write(block: number, bytes: Uint8Array): void {
    this.store.write(block, bytes);
    this.blocks.delete(block);
    this.keep(block, bytes);
  }

  private keep(block: number, bytes: Uint8Array): Uint8Array {
    if (this.blocks.size === CACHE_BLOCKS) {
      const [oldest] = this.blocks.keys();
      this.blocks.delete(oldest);
    }
    this.blocks.set(block, bytes);
    return bytes;
  }
}
