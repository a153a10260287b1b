// The fetch unit. Like a real one, it keeps hold of the page that it is in: nothing that the MMU's answer depends on
// changes within a run, unless an instruction changes the TLB. Each fetch still counts as a look-up and a check.

import { FETCH } from "./access.ts";
import { type Bus, RAM_BASE } from "./bus.ts";
import type { LoadStoreUnit } from "./load-store-unit.ts";
import { PAGE_SIZE } from "./sv32.ts";

export class FetchUnit {
  private readonly ram: DataView;
  /** The page's virtual address, signed, and where it lies within RAM. */
  private address = 0;
  private start = 0;
  /** A fetch of four bytes from an offset below this stays within the page. It is 0 while there is none. */
  private limit = 0;
  /** Those since the page was entered. They are added to the counts when it is left. */
  private fetches = 0;
  private isTranslated = false;
  private isTimed = false;

  constructor(
    private readonly mmu: LoadStoreUnit,
    bus: Bus,
  ) {
    this.ram = bus.view;
  }

  /** The low two bits of an instruction say whether it has a second half. */
  fetch(pc: number): number {
    const offset = (pc - this.address) | 0;
    if (offset < 0 || offset >= this.limit) return this.enter(pc >>> 0);
    this.fetches++;
    const word = this.ram.getInt32(this.start + offset, true);
    return (word & 3) === 3 ? word : word & 0xffff;
  }

  leave(): void {
    if (this.isTranslated) this.mmu.instructionTlb.hits += this.fetches;
    if (this.isTimed) this.mmu.accessChecks += this.fetches;
    this.fetches = this.limit = 0;
  }

  private enter(pc: number): number {
    this.leave();
    const word = this.mmu.fetch(pc);
    const found = this.mmu.preview(pc, FETCH);
    if (found) {
      this.address = pc & -PAGE_SIZE;
      this.start = (found.frame - RAM_BASE) | 0;
      this.limit = PAGE_SIZE - 3;
      this.isTranslated = this.mmu.isTranslating(FETCH);
      this.isTimed = found.tc;
    }
    return word;
  }
}
