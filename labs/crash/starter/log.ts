// Transactions on raw blocks. As it stands, it is right only for as long as the power stays on.

import type { BlockStore } from "timps";

export class UndoLog {
  constructor(private readonly disk: BlockStore) {}

  /** Called once at each boot, before anything else. */
  recover(): void {
    // YOUR CODE: undo the transaction that the power cut interrupted, if there was one.
  }

  /** The first write after a boot or a commit begins a transaction. */
  write(block: number, bytes: Uint8Array): void {
    // YOUR CODE: first make sure that this write can be undone.
    this.disk.write(block, bytes);
  }

  commit(): void {
    // YOUR CODE: make the transaction last.
  }
}
