// What the hart counts, and the timer that is driven by its cycles.

/** A 64-bit register that software sees as two halves. */
export function half(value: bigint, upper: boolean): number {
  return Number(BigInt.asIntN(32, upper ? value >> 32n : value));
}

export function withHalf(value: bigint, upper: boolean, bits: number): bigint {
  const shift = upper ? 32n : 0n;
  return (value & ~(0xffff_ffffn << shift)) | (BigInt(bits >>> 0) << shift);
}

const NEVER = 0xffff_ffff_ffff_ffffn;

export class Counters {
  /** Instructions that ran to their end. */
  retired = 0;
  /** An `ecall` traps, so it never retires, but it has done its work all the same. */
  calls = 0;
  /** Instructions that were abandoned. */
  faults = 0;

  /** What `mcycle`, `minstret` and `mtime` are ahead of the true counts by, since software may set them. */
  readonly offsets: Record<"cycle" | "instret" | "time", bigint> = { cycle: 0n, instret: 0n, time: 0n };
  /** The timer interrupts are pending from these times on. */
  readonly compare: Record<"machine" | "supervisor", bigint> = { machine: NEVER, supervisor: NEVER };

  /** What the virtual clock and the instruction limit count. */
  get instructions(): number {
    return this.retired + this.calls;
  }

  get cycles(): number {
    return this.instructions + this.faults;
  }

  get(counter: keyof Counters["offsets"]): bigint {
    return BigInt.asUintN(64, BigInt(counter === "instret" ? this.retired : this.cycles) + this.offsets[counter]);
  }

  set(counter: keyof Counters["offsets"], value: bigint): void {
    this.offsets[counter] += value - this.get(counter);
  }

  /** Zero or less once that timer's interrupt is pending. */
  cyclesUntil(timer: keyof Counters["compare"]): number {
    // Every trap asks, and BigInt arithmetic is slow. It is needed only once software has set the time.
    const compare = timer === "machine" ? this.compare.machine : this.compare.supervisor;
    if (this.offsets.time !== 0n) return Number(compare - this.get("time"));
    return compare === NEVER ? Number.POSITIVE_INFINITY : Number(compare) - this.cycles;
  }
}
