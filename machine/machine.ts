// The whole machine: one hart, its memory and the reference clock.

import { type ClockSettings, ReferenceClock } from "./clock.ts";
import { Hart } from "./hart.ts";
import { Bus } from "./memory/bus.ts";

/** Longer runs are split, which keeps the interpreter's count a small integer. */
const LONGEST_RUN = 1 << 28;

export class Machine {
  readonly bus: Bus;
  readonly clock: ReferenceClock;
  readonly hart: Hart;

  constructor(ramSize: number, clock: ClockSettings) {
    this.bus = new Bus(ramSize);
    this.clock = new ReferenceClock(clock);
    this.hart = new Hart(this.bus, this.clock);
  }

  /**
   * Takes an interrupt if one is due. Otherwise runs up to `budget` instructions, but never past a trap, a timer or
   * the end of a tick: so the clock stands still while the hart runs, and yet every instruction sees the right tick.
   */
  advance(budget: number = LONGEST_RUN): void {
    const { hart, clock } = this;
    const interrupt = hart.csrs.dueInterrupt();
    if (interrupt !== undefined) {
      hart.trap(interrupt, 0);
      return;
    }
    const before = hart.counters.instructions;
    hart.run(Math.min(budget, LONGEST_RUN, clock.instructionsUntil(), this.cyclesUntilTimer()) | 0);
    clock.count(hart.counters.instructions - before);
  }

  private cyclesUntilTimer(): number {
    const { counters } = this.hart;
    const waits = [counters.cyclesUntil("machine"), counters.cyclesUntil("supervisor")];
    return Math.min(...waits.filter((cycles) => cycles > 0));
  }
}
