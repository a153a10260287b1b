// A running system and the loop that drives it: run a slice, feed it input, pass on its output, move its clock.

import { setImmediate as nextTurn } from "node:timers/promises";
import type { Ending } from "../../kernel/host.ts";
import type { System } from "../../kernel/system.ts";
import { SECOND } from "../../kernel/temporal/calendar.ts";
import { MOMENTS_PER_TICK } from "../../machine/clock.ts";
import { Alarm } from "./alarm.ts";
import type { Line } from "./line.ts";

/** All that reaches a system from outside once it has booted. The same stimuli at the same points give the same run. */
export type Stimulus =
  | { readonly kind: "input"; readonly bytes: Uint8Array }
  | { readonly kind: "end-of-input" }
  | { readonly kind: "interrupt" }
  | { readonly kind: "clock"; readonly moment: number };

/** What a session drives: a booted system, or the bare board. */
export type Guest = Pick<
  System,
  "clock" | "wantsInput" | "run" | "type" | "endInput" | "interrupt" | "statistics" | "timedMappings"
> &
  Partial<Pick<System, "prepare" | "sync">>;

export type Outcome =
  | Ending
  | { readonly kind: "deadlock" }
  | { readonly kind: "quit" }
  /** Whoever was reading the output has gone, as `head` does. */
  | { readonly kind: "output-closed" }
  | { readonly kind: "host-failure"; readonly message: string };

/** Instructions. It does not depend on the host's speed, so that input is fed at the same points in every run. */
const SLICE = 50_000;
/** For how many milliseconds slices follow one another before keys, signals and output get a turn. */
const TURN = 8;
const LARGEST_BACKLOG = 64 * 1024;
/** For how many milliseconds other threads and the clock are held, so that input from a pipe can arrive first. */
const GRACE = 200;
/** An input may act on time alone, so even a guest with no sleeper is looked at after this many milliseconds. */
const LONGEST_WAIT = 1000;

export class Session {
  private readonly alarm = new Alarm();
  private readonly bootTime = performance.now();
  private turnTime = this.bootTime;
  /** A program that has had its grace does not hold the others up again until it has been given something. */
  private hasWaited = false;
  private outcome?: Outcome;

  constructor(
    readonly system: Guest,
    private readonly line: Line,
  ) {}

  /** The time now. On the wall clock that is ahead of the system's clock, which moves only between slices. */
  get moment(): number {
    const { settings, moment } = this.system.clock;
    if (settings.kind === "virtual") return moment;
    const elapsed = Math.floor((performance.now() - this.bootTime) * this.momentsPerMillisecond);
    // The calendar also counts the part of a tick that had gone at boot, and any time that the host spends asleep.
    const dated = settings.epoch === undefined ? 0 : (Date.now() - settings.epoch) * this.momentsPerMillisecond;
    return Math.max(settings.start * MOMENTS_PER_TICK + elapsed, Math.floor(dated));
  }

  private get momentsPerMillisecond(): number {
    const { settings } = this.system.clock;
    return MOMENTS_PER_TICK / ((settings.kind === "wall" ? settings.tickMilliseconds : undefined) ?? SECOND);
  }

  send(stimulus: Stimulus): void {
    if (stimulus.kind === "input") this.system.type(stimulus.bytes);
    else if (stimulus.kind === "end-of-input") this.system.endInput();
    else if (stimulus.kind === "interrupt") this.system.interrupt();
    else this.system.clock.advanceTo(stimulus.moment);
    this.wake();
  }

  /** Ends a wait, because there is something new to look at. */
  wake(): void {
    this.alarm.ring();
  }

  stop(outcome: Outcome): void {
    this.outcome = outcome;
    this.wake();
  }

  async run(): Promise<Outcome> {
    while (!this.outcome) await this.runSlice();
    await this.flush();
    return this.outcome;
  }

  private async runSlice(): Promise<void> {
    if (this.system.clock.settings.kind === "wall") this.send({ kind: "clock", moment: this.moment });
    const state = this.system.run(SLICE);
    if (state.kind !== "running" && state.kind !== "idle") this.outcome ??= state;
    if (this.outcome) return;

    // Nothing is fed until this is over, so the run does not depend on how long it takes.
    const preparation = this.system.prepare?.();
    if (preparation) await Promise.all([this.flush(), preparation]);

    this.alarm.reset();
    const mayBeReady = await this.feed(state.kind === "idle");
    if (state.kind === "idle" && !mayBeReady) await this.idle(state.until);
    if (performance.now() - this.turnTime > TURN || this.line.output.backlog > LARGEST_BACKLOG) {
      await this.flush();
      await nextTurn();
      this.turnTime = performance.now();
    }
  }

  /** Gives whether a thread may have become ready. */
  private async feed(isIdle: boolean): Promise<boolean> {
    let result = this.line.input.feed?.(this, isIdle);
    if (result === "expected" && !this.hasWaited) {
      this.hasWaited = true;
      await this.wait(GRACE);
      result = this.line.input.feed?.(this, isIdle);
      // An interrupt may have ended the wait.
      if (result !== "sent") return this.alarm.hasRung;
    }
    if (result === "sent") this.hasWaited = false;
    return result === "sent";
  }

  /** Every thread waits, and the first sleeper wakes at the moment `until`. */
  private async idle(until: number | undefined): Promise<void> {
    const { clock } = this.system;
    if (until === undefined && !this.line.input.canWake(this)) this.stop({ kind: "deadlock" });
    else if (clock.settings.kind === "wall") {
      const nextTick = (clock.now + 1) * MOMENTS_PER_TICK;
      const milliseconds = (Math.min(until ?? nextTick, nextTick) - this.moment) / this.momentsPerMillisecond;
      await this.wait(Math.min(milliseconds, LONGEST_WAIT));
    } else if (until === undefined) await this.wait(LONGEST_WAIT);
    else this.send({ kind: "clock", moment: until });
  }

  /** The output goes first: it may be the prompt that the other side waits for. */
  private async wait(milliseconds: number): Promise<void> {
    await Promise.all([this.flush(), this.alarm.sleep(milliseconds)]);
  }

  private async flush(): Promise<void> {
    if (this.line.output.backlog > 0) await this.line.output.flush(this);
  }
}
