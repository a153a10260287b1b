// The block device: numbered blocks, each read or written whole.

export const BLOCK_SIZE = 4096;

/** What holds a disk's blocks: memory, or an image file on the host. A write of one block is atomic. */
export interface BlockStore {
  readonly blockCount: number;
  /** The caller may keep and change the array. */
  read(block: number): Uint8Array;
  write(block: number, bytes: Uint8Array): void;
  /** Returns once every earlier write would survive a power cut. Until then, writes may arrive in any order. */
  flush(): void;
}

/** Takes room only for the blocks that have been written. */
export class MemoryStore implements BlockStore {
  readonly blocks: Map<number, Uint8Array> = new Map();

  constructor(readonly blockCount: number) {}

  read(block: number): Uint8Array {
    return this.blocks.get(block)?.slice() ?? new Uint8Array(BLOCK_SIZE);
  }

  write(block: number, bytes: Uint8Array): void {
    this.blocks.set(block, bytes.slice());
  }

  flush(): void {}
}
