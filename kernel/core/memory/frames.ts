// Handing out RAM. It has two parts, so that programs cannot crowd out the page tables that they need to run:
//
//   RAM_BASE  | frames, for programs' pages | page tables |

import type { Bus } from "../../../machine/memory/bus.ts";
import { PAGE_SIZE } from "../../../machine/memory/sv32.ts";
import { layoutOf } from "../../../machine/memory/temporal-fields.ts";
import type { Division } from "../../temporal/schemes.ts";

export const TABLE_COUNT = 2048;

export function tableSize({ setting }: Division): number {
  return layoutOf(setting).length * PAGE_SIZE;
}

/** Thrown when a page or a page table is needed and none can be had. */
export class OutOfMemory {
  constructor(readonly of: "pages" | "page tables") {}
}

/** Equal blocks of RAM. */
export class Pool {
  private readonly returned: number[] = [];
  /** The blocks from this one on have never been used. */
  private untouched = 0;

  constructor(
    private readonly bus: Bus,
    private readonly base: number,
    private readonly blockSize: number,
    readonly capacity: number,
  ) {}

  get used(): number {
    return this.untouched - this.returned.length;
  }

  /** The addresses of the blocks that have ever been used. */
  get extent(): [start: number, end: number] {
    return [this.base, this.base + this.untouched * this.blockSize];
  }

  /** The address of a block of zeros, if one is free. */
  allocate(): number | undefined {
    if (this.used === this.capacity) return undefined;
    return this.returned.pop() ?? this.base + this.untouched++ * this.blockSize;
  }

  /** The block is wiped at once: what it held must not reach its next owner. */
  free(address: number): void {
    this.bus.clear(address, this.blockSize);
    this.returned.push(address);
  }
}
