// Pages: the 4 KiB pieces of programs' memory, and the frames of RAM that hold them.

import { type Bus, RAM_BASE } from "../../../machine/memory/bus.ts";
import { PAGE_SIZE } from "../../abi/addresses.ts";
import type { Processor } from "../processor.ts";
import type { AddressSpace } from "./address-space.ts";
import { OutOfMemory, Pool, TABLE_COUNT, TABLE_SIZE } from "./frames.ts";
import { PageTable } from "./page-table.ts";

export class Page {
  /** How many address spaces or memory objects keep it. After a fork several share it, until one of them writes. */
  holders = 1;
  /** It may differ from the file that it came from. */
  dirty = false;
  /** The addresses at which page tables map it now. */
  readonly uses: Map<AddressSpace, Set<number>> = new Map();

  constructor(readonly frame: number) {}

  unmapEverywhere(): void {
    for (const [space, addresses] of this.uses) for (const address of addresses) space.unmapPage(address);
  }
}

export function ramSizeFor(memory: number): number {
  return memory + TABLE_COUNT * TABLE_SIZE;
}

export class PhysicalMemory {
  readonly frames: Pool;
  readonly tables: Pool;

  constructor(
    private readonly bus: Bus,
    private readonly processor: Processor,
  ) {
    const memory = bus.ramSize - ramSizeFor(0);
    this.frames = new Pool(bus, RAM_BASE, PAGE_SIZE, memory / PAGE_SIZE);
    this.tables = new Pool(bus, RAM_BASE + memory, TABLE_SIZE, TABLE_COUNT);
  }

  newPageTable(): PageTable {
    return new PageTable(this.bus, this.tables, this.processor);
  }

  /** A page that begins with `bytes`, and is zeros after them. */
  newPage(bytes?: Uint8Array): Page {
    const frame = this.frames.allocate();
    if (frame === undefined) throw new OutOfMemory("pages");
    if (bytes) this.bus.writeBytes(frame, bytes);
    return new Page(frame);
  }

  contents(page: Page): Uint8Array {
    return this.bus.readBytes(page.frame, PAGE_SIZE);
  }

  release(page: Page): void {
    if (--page.holders > 0) return;
    page.unmapEverywhere();
    this.frames.free(page.frame);
  }
}
