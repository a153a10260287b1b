// Swap: a disk of its own for the pages that RAM has no room for and no file can take back. It lasts for one boot.

import { MemoryStore } from "../../../machine/devices/disk.ts";
import { OutOfMemory } from "./frames.ts";

export class Swap {
  reads = 0;
  writes = 0;
  private readonly disk: MemoryStore;
  private readonly returned: number[] = [];
  /** The slots from this one on have never been used. */
  private untouched = 0;

  constructor(readonly capacity: number) {
    this.disk = new MemoryStore(capacity);
  }

  get used(): number {
    return this.untouched - this.returned.length;
  }

  /** Gives the slot that now holds the page. */
  store(page: Uint8Array): number {
    if (this.used === this.capacity) throw new OutOfMemory("pages");
    const slot = this.returned.pop() ?? this.untouched++;
    this.disk.write(slot, page);
    this.writes++;
    return slot;
  }

  read(slot: number): Uint8Array {
    return this.disk.read(slot);
  }

  free(slot: number): void {
    this.disk.blocks.delete(slot);
    this.returned.push(slot);
  }
}
