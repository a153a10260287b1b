// Moves threads between their states, and keeps the queues that go with each.
//
//             dispatch             wait
//     ready ------------> running ------> waiting
//       ^ ^    preempt       |               |
//       | +------------------+               |
//       +------------------------------------+
//                  wake, or the clock

import { MOMENTS_PER_TICK } from "../../machine/clock.ts";
import type { Thread } from "./process.ts";
import type { Readiness, Scheduler } from "./scheduler.ts";

/** Thrown to put the calling thread to sleep. Its system call is handled again when it wakes. */
export class Suspension {
  constructor(
    readonly channel?: object,
    readonly until?: number,
  ) {}
}

/** Thrown by a long call that has done a part of its work: a wait for nothing, which lets the others have a turn. */
export const INTERMISSION: Suspension = new Suspension();

export class Dispatcher {
  running?: Thread;
  /** What is left of the running thread's quantum. */
  quantum = 0;
  contextSwitches = 0;
  private previous?: Thread;
  private readonly waiters: Map<object, Set<Thread>> = new Map();
  /** The threads that wait with a deadline, the soonest first. */
  private sleepers: { readonly thread: Thread; readonly until: number }[] = [];

  constructor(private readonly scheduler: Scheduler<Thread>) {}

  get firstDeadline(): number | undefined {
    return this.sleepers[0]?.until;
  }

  /** The thread that should be on the hart now, if any can be. */
  dispatch(moment: number): Thread | undefined {
    while (this.sleepers.length > 0 && this.sleepers[0].until <= moment) {
      const { thread, until } = this.sleepers[0];
      const isAlarm = until % MOMENTS_PER_TICK === 0;
      if (isAlarm && this.running) this.makeReady(this.running, "preempted");
      this.makeReady(thread, isAlarm ? "alarm" : "woken");
    }
    if (this.running && this.quantum <= 0) this.makeReady(this.running, "preempted");
    if (this.running) return this.running;

    const turn = this.scheduler.next();
    if (!turn) return undefined;
    if (turn.thread !== this.previous) this.contextSwitches++;
    this.running = this.previous = turn.thread;
    this.quantum = turn.quantum;
    turn.thread.state = { kind: "running" };
    return turn.thread;
  }

  makeReady(thread: Thread, reason: Readiness): void {
    this.leaveState(thread);
    thread.state = { kind: "ready" };
    this.scheduler.add(thread, reason);
  }

  suspend(thread: Thread, { channel, until }: Suspension): void {
    if (!channel && until === undefined) {
      this.makeReady(thread, "preempted");
      return;
    }
    this.leaveState(thread);
    thread.state = { kind: "waiting", channel, until };
    if (channel) this.waiters.set(channel, (this.waiters.get(channel) ?? new Set<Thread>()).add(thread));
    if (until === undefined) return;
    this.sleepers.splice(this.sleepers.findLastIndex((sleeper) => sleeper.until <= until) + 1, 0, { thread, until });
  }

  wake(channel: object): void {
    for (const thread of this.waiters.get(channel) ?? []) this.makeReady(thread, "woken");
  }

  isAwaited(channel: object): boolean {
    return this.waiters.has(channel);
  }

  end(thread: Thread): void {
    this.leaveState(thread);
    thread.state = { kind: "ended" };
    this.scheduler.remove(thread);
  }

  private leaveState(thread: Thread): void {
    const { state } = thread;
    if (state.kind === "running") this.running = undefined;
    if (state.kind !== "waiting") return;
    if (state.until !== undefined) this.sleepers = this.sleepers.filter((sleeper) => sleeper.thread !== thread);
    const waiters = state.channel && this.waiters.get(state.channel);
    waiters?.delete(thread);
    if (state.channel && waiters?.size === 0) this.waiters.delete(state.channel);
  }
}
