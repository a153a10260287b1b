// Wrong: the header holds only the number of a list of saved blocks. The lists are in memory, which a cut erases.

import { BLOCK_SIZE, type BlockStore } from "timps";

/** The first block after the data. */
const HEADER = 16;
const FIRST_SLOT = HEADER + 1;

const lists: number[][] = [[]];

export class UndoLog {
  private saved: number[] = [];

  constructor(private readonly disk: BlockStore) {}

  recover(): void {
    const header = this.disk.read(HEADER);
    this.saved = [...(lists[new DataView(header.buffer).getUint32(0)] ?? [])];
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
    this.disk.flush(); // The header must never name a slot that has not arrived.
    this.saved.push(block);
    this.writeHeader();
  }

  private writeHeader(): void {
    const header = new Uint8Array(BLOCK_SIZE);
    new DataView(header.buffer).setUint32(0, lists.push([...this.saved]) - 1);
    this.disk.write(HEADER, header);
    this.disk.flush(); // What follows overwrites a saved block, or reuses a slot.
  }
}
