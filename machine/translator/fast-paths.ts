// The pages that translated code may load from and store to without asking the MMU. A page is here only while the MMU
// would say yes to it and change nothing: it is in the TLB, has the right and its A and D bits, and is in time.
// The clock stands still during a run, so dropping the timed pages at each tick is all that the temporal check costs.
//
//   table[2 * page]       what to add to a virtual address to get its offset in RAM
//   table[2 * page + 1]   | time checks (16) | TLB hits (16) |   what one access counts for; 0 if there is no fast path

import { Status } from "../csrs.ts";
import type { Hart } from "../hart.ts";
import { LOAD, STORE } from "../memory/access.ts";
import { type Bus, RAM_BASE } from "../memory/bus.ts";
import { PAGE_BITS } from "../memory/sv32.ts";

export const CHECK_SHIFT = 16;
const PAGES = 2 ** (32 - PAGE_BITS);
const RIGHTS_IN_STATUS = Status.userMemory | Status.executableReadable;

export class FastPaths {
  readonly loads: Int32Array = new Int32Array(2 * PAGES);
  readonly stores: Int32Array = new Int32Array(2 * PAGES);
  /** Whether a page of code or data that is in use has its time checked. */
  holdsTimed = false;
  private readonly filled = new Set<number>();
  /** What the answers were given for. */
  private readonly context = new Float64Array(8);
  private tick = 0;

  constructor(
    private readonly hart: Hart,
    private readonly bus: Bus,
  ) {}

  /** Whether something has changed that the MMU's answers depend on, apart from the TLBs. */
  isStale(): boolean {
    const { csrs, mmu, clock } = this.hart;
    const { privilege, dataPrivilege, status, paging, scheme, tiac } = csrs;
    const now = [
      privilege,
      dataPrivilege,
      status & RIGHTS_IN_STATUS,
      +paging,
      scheme,
      tiac.ptMinus,
      tiac.ptPlus,
      mmu.pmp.changes,
    ];
    let isStale = this.holdsTimed && clock.now !== this.tick;
    for (let index = 0; index < now.length; index++) {
      isStale ||= this.context[index] !== now[index];
      this.context[index] = now[index];
    }
    this.tick = clock.now;
    return isStale;
  }

  fill(address: number): void {
    const page = address >>> PAGE_BITS;
    for (const access of [LOAD, STORE]) {
      const found = this.hart.mmu.preview(address, access);
      // A store to translated code must go by the bus, which then has that code thrown away.
      if (!found || (access === STORE && this.bus.isWatched(found.frame))) continue;
      const table = access === LOAD ? this.loads : this.stores;
      table[2 * page] = found.frame - RAM_BASE - (page << PAGE_BITS);
      table[2 * page + 1] = 1 + (Number(found.tc) << CHECK_SHIFT);
      this.holdsTimed ||= found.tc;
      this.filled.add(page);
    }
  }

  forget(page: number): void {
    if (this.filled.delete(page)) this.loads[2 * page + 1] = this.stores[2 * page + 1] = 0;
  }

  forgetAll(): void {
    if (this.filled.size > 0) for (const page of this.filled) this.forget(page);
    this.holdsTimed = false;
  }
}
