// The fetch unit. Like a real one, it keeps hold of the page that it is in: nothing that the MMU's answer depends on
// changes within a run, unless an instruction changes the TLB. Each fetch still counts as a look-up and a check.

import { sizeOf } from "../isa/encoding.ts";
import { FETCH } from "./access.ts";
import { type Bus, RAM_BASE } from "./bus.ts";
import type { Mmu } from "./mmu.ts";
import { PAGE_BITS, PAGE_SIZE } from "./sv32.ts";

const NO_PAGE = -1;

export class FetchUnit {
  private page = NO_PAGE;
  /** Where the page lies within RAM. */
  private start = 0;
  /** What each fetch adds to the counts. */
  private hits = 0;
  private checks = 0;

  constructor(
    private readonly mmu: Mmu,
    private readonly bus: Bus,
  ) {}

  fetch(pc: number): number {
    const offset = pc & (PAGE_SIZE - 1);
    if (pc >>> PAGE_BITS !== this.page || offset > PAGE_SIZE - 4) return this.enter(pc >>> 0);
    this.mmu.instructionTlb.hits += this.hits;
    this.mmu.accessChecks += this.checks;
    const word = this.bus.view.getInt32(this.start + offset, true);
    return sizeOf(word) === 4 ? word : word & 0xffff;
  }

  leave(): void {
    this.page = NO_PAGE;
  }

  private enter(pc: number): number {
    this.leave();
    const word = this.mmu.fetch(pc);
    const found = this.mmu.preview(pc, FETCH);
    if (found) {
      this.page = pc >>> PAGE_BITS;
      this.start = (found.frame - RAM_BASE) | 0;
      this.hits = Number(this.mmu.isTranslating(FETCH));
      this.checks = Number(found.tc);
    }
    return word;
  }
}
