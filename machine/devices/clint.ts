// The core-local interruptor: M-mode's timer and software interrupt, where QEMU's `virt` board has them.

import { half, withHalf } from "../counters.ts";
import type { Hart } from "../hart.ts";
import type { Device } from "../memory/bus.ts";
import { Interrupt } from "../trap.ts";

const Offset = { msip: 0, mtimecmp: 0x4000, mtime: 0xbff8 } as const;
const SOFTWARE_INTERRUPT = 1 << Interrupt.machineSoftware;

export class Clint implements Device {
  readonly base = 0x0200_0000;
  readonly size = 0x1_0000;

  constructor(private readonly hart: Hart) {}

  read(offset: number): number {
    const { counters, csrs } = this.hart;
    const upper = (offset & 4) !== 0;
    if (offset === Offset.msip) return csrs.raisedInterrupts & SOFTWARE_INTERRUPT ? 1 : 0;
    if ((offset & ~4) === Offset.mtimecmp) return half(counters.compare.machine, upper);
    if ((offset & ~4) === Offset.mtime) return half(counters.get("time"), upper);
    return 0;
  }

  write(offset: number, _size: number, value: number): void {
    const { counters, csrs } = this.hart;
    const upper = (offset & 4) !== 0;
    if (offset === Offset.msip) {
      csrs.raisedInterrupts = (csrs.raisedInterrupts & ~SOFTWARE_INTERRUPT) | (value & 1 ? SOFTWARE_INTERRUPT : 0);
    } else if ((offset & ~4) === Offset.mtimecmp) {
      counters.compare.machine = withHalf(counters.compare.machine, upper, value);
    } else if ((offset & ~4) === Offset.mtime) {
      counters.set("time", withHalf(counters.get("time"), upper, value));
    }
    this.hart.pause();
  }
}
