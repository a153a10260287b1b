// The multilevel feedback queue: it learns which threads are short or interactive, and lets them go first.
//
//   level 0   25,000 instructions   new threads start here
//   level 1  100,000                a thread sinks when it has used its level's allotment, in one turn or in many
//   level 2  400,000                every so often all rise to the top again, so that none starves

import type { Readiness, Schedulable, Scheduler, Turn } from "./scheduler.ts";

const ALLOTMENTS: readonly number[] = [25_000, 100_000, 400_000];
const LOWEST = ALLOTMENTS.length - 1;
const BOOST_PERIOD = 10_000_000;

interface Standing {
  level: number;
  /** Of the level's allotment. */
  used: number;
  /** The thread's count of instructions when it was last charged. */
  charged: number;
}

export class MultilevelFeedback implements Scheduler {
  private readonly queues: Set<Schedulable>[] = ALLOTMENTS.map(() => new Set());
  /** Threads that have slept until this tick go before all others, whatever their level. */
  private readonly alarmed: Set<Schedulable> = new Set();
  private readonly standings: Map<Schedulable, Standing> = new Map();
  private sinceBoost = 0;

  add(thread: Schedulable, reason: Readiness): void {
    const standing = this.standingOf(thread);
    const spent = thread.executed - standing.charged;
    standing.charged = thread.executed;
    standing.used += spent;
    this.sinceBoost += spent;
    // Yielding leaves the level too, or a thread that yields in a loop would keep out the one that it waits for.
    if (standing.used >= ALLOTMENTS[standing.level] || reason === "yielded") {
      standing.level = Math.min(standing.level + 1, LOWEST);
      standing.used = 0;
    }
    (reason === "alarm" ? this.alarmed : this.queues[standing.level]).add(thread);
  }

  next(): Turn<Schedulable> | undefined {
    if (this.sinceBoost >= BOOST_PERIOD) this.boost();
    const queue = this.alarmed.size > 0 ? this.alarmed : this.queues.find(({ size }) => size > 0);
    if (!queue) return undefined;
    const [thread] = queue;
    queue.delete(thread);
    const { level, used } = this.standingOf(thread);
    return { thread, quantum: ALLOTMENTS[level] - used };
  }

  remove(thread: Schedulable): void {
    for (const queue of [this.alarmed, ...this.queues]) queue.delete(thread);
    this.standings.delete(thread);
  }

  preempts(running: Schedulable): boolean {
    const { level } = this.standingOf(running);
    return this.queues.some(({ size }, other) => size > 0 && other < level);
  }

  private standingOf(thread: Schedulable): Standing {
    const standing = this.standings.get(thread) ?? { level: 0, used: 0, charged: thread.executed };
    this.standings.set(thread, standing);
    return standing;
  }

  private boost(): void {
    this.sinceBoost = 0;
    for (const standing of this.standings.values()) Object.assign(standing, { level: 0, used: 0 });
    for (const queue of this.queues.slice(1)) {
      for (const thread of queue) this.queues[0].add(thread);
      queue.clear();
    }
  }
}
