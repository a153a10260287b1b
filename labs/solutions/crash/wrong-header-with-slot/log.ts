// Wrong: the header may arrive before the slot that it names.

import { BLOCK_SIZE, type BlockStore } from "timps";

/** The first block after the data. */
const HEADER = 16;
const FIRST_SLOT = HEADER + 1;

export class UndoLog {
  private saved: number[] = [];

  constructor(private readonly disk: BlockStore) {}

  recover(): void {
    const header = this.disk.read(HEADER);
    this.saved = [...header.subarray(1, 1 + header[0])];
    for (const [slot, home] of this.saved.entries()) this.disk.write(home, this.disk.read(FIRST_SLOT + slot));
    this.commit();
  }

  write(block: number, bytes: Uint8Array): void {
    if (!this.saved.includes(block)) this.save(block);
    this.disk.write(block, bytes);
  }

  commit(): void {
    if (this.saved.length === 0) return;
    this.disk.flush(); // The log is needed until all the data has arrived.
    this.saved = [];
    this.writeHeader();
  }

  private save(block: number): void {
    this.disk.write(FIRST_SLOT + this.saved.length, this.disk.read(block));
    this.saved.push(block);
    this.writeHeader();
  }

  private writeHeader(): void {
    const header = new Uint8Array(BLOCK_SIZE);
    header.set([this.saved.length, ...this.saved]);
    this.disk.write(HEADER, header);
    this.disk.flush(); // What follows overwrites a saved block, or reuses a slot.
  }
}
