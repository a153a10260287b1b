// The host's side of the wall clock: which moment it is now, less the time for which the user has stopped the world.

import { SECOND } from "../../kernel/temporal/calendar.ts";
import { type ClockSettings, MOMENTS_PER_TICK } from "../../machine/clock.ts";

export class WallClock {
  readonly momentsPerMillisecond: number;
  private readonly bootTime = performance.now();
  /** What holding the clock has taken from it, and advancing it has added. */
  private offset = 0;
  private heldAt?: number;

  constructor(private readonly settings: ClockSettings & { readonly kind: "wall" }) {
    this.momentsPerMillisecond = MOMENTS_PER_TICK / (settings.tickMilliseconds ?? SECOND);
  }

  get moment(): number {
    return this.heldAt ?? this.hostMoment + this.offset;
  }

  hold(isHeld: boolean): void {
    if (isHeld === (this.heldAt !== undefined)) return;
    const { moment } = this;
    this.heldAt = isHeld ? moment : undefined;
    this.setTo(moment);
  }

  setTo(moment: number): void {
    this.offset = moment - this.hostMoment;
    if (this.heldAt !== undefined) this.heldAt = moment;
  }

  private get hostMoment(): number {
    const { start, epoch } = this.settings;
    const elapsed = (performance.now() - this.bootTime) * this.momentsPerMillisecond;
    // The calendar also counts the part of a tick that had gone at boot, and any time that the host spends asleep.
    const dated = epoch === undefined ? 0 : (Date.now() - epoch) * this.momentsPerMillisecond;
    return Math.floor(Math.max(start * MOMENTS_PER_TICK + elapsed, dated));
  }
}
