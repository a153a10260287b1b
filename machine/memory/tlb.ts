// The translation lookaside buffer: a small, fully associative cache of leaf entries.
// The oldest entry makes way for a new one, so a hit has nothing to record.

import { ENTRIES_PER_TABLE } from "./sv32.ts";
import type { TemporalFields } from "./temporal-fields.ts";

export interface TlbEntry extends TemporalFields {
  /** The virtual page number. A megapage is cached a page at a time. */
  readonly page: number;
  /** The physical address of the page. */
  readonly frame: number;
  /** The same in pages, which always fits a small integer. */
  readonly frameNumber: number;
  /** Where the leaf lies in RAM. */
  readonly leaf: number;
  readonly megapage: boolean;
  /** The leaf's rights, with its A and D bits. */
  flags: number;
}

export class Tlb {
  hits = 0;
  misses = 0;
  /** Hears of each page that leaves or changes, or of all at once. */
  onChange?: (page?: number) => void;
  private slots: (TlbEntry | undefined)[] = [];
  private nextSlot = 0;
  private holdsMegapage = false;
  /** Hardware compares every entry's page at once. Here an index does that; a slot that it names may be stale. */
  private readonly slotOfPage = new Uint16Array(ENTRIES_PER_TABLE * ENTRIES_PER_TABLE);

  constructor(readonly capacity: number) {}

  /** A look that is not counted. */
  peek(page: number): TlbEntry | undefined {
    const entry = this.slots[this.slotOfPage[page]];
    return entry !== undefined && entry.page === page ? entry : undefined;
  }

  lookUp(page: number): TlbEntry | undefined {
    const entry = this.peek(page);
    if (entry === undefined) this.misses++;
    else this.hits++;
    return entry;
  }

  insert(entry: TlbEntry): void {
    const oldest = this.slots[this.nextSlot];
    if (oldest) this.onChange?.(oldest.page);
    this.slots[this.nextSlot] = entry;
    this.slotOfPage[entry.page] = this.nextSlot;
    this.nextSlot = (this.nextSlot + 1) % this.capacity;
    this.holdsMegapage ||= entry.megapage;
  }

  /** Oldest first. */
  entries(): Readonly<TlbEntry>[] {
    const inOrder = [...this.slots.slice(this.nextSlot), ...this.slots.slice(0, this.nextSlot)];
    return inOrder.filter((entry) => entry !== undefined);
  }

  /** The entries that came from the leaf that maps `page`: one at most, unless it is a megapage. */
  private entriesFor(page: number): TlbEntry[] {
    const candidates = this.holdsMegapage ? this.slots : [this.peek(page)];
    return candidates.filter(
      (entry): entry is TlbEntry =>
        entry?.page === page || (entry?.megapage === true && entry.page >> 10 === page >> 10),
    );
  }

  invalidate(page: number): void {
    for (const entry of this.entriesFor(page)) {
      this.slots[this.slotOfPage[entry.page]] = undefined;
      this.onChange?.(entry.page);
    }
  }

  update(page: number, fields: TemporalFields): void {
    for (const entry of this.entriesFor(page)) this.onChange?.(Object.assign(entry, fields).page);
  }

  flush(): void {
    this.slots = [];
    this.nextSlot = 0;
    this.holdsMegapage = false;
    this.onChange?.();
  }
}
