// Which thread runs next, and for how long: a policy that plugs in.

/** What a scheduler knows of a thread. The same object stands for the thread all its life. */
export interface Schedulable {
  readonly id: number;
}

/** Why a thread is ready. After an `alarm` it has slept until a tick, and should run as that tick begins. */
export type Readiness = "new" | "preempted" | "yielded" | "woken" | "alarm";

export interface Turn<T> {
  readonly thread: T;
  /** The timer preempts it after this many instructions. */
  readonly quantum: number;
}

export interface Scheduler<T extends Schedulable = Schedulable> {
  add(thread: T, reason: Readiness): void;
  /** Takes a ready thread out of the queue to run it. */
  next(): Turn<T> | undefined;
  /** The thread has ended, whether it was in the queue or not. */
  remove(thread: T): void;
}

const QUANTUM = 100_000;

/** First come, first served, a quantum each. A `Set` keeps the order in which things were added. */
export class RoundRobin<T extends Schedulable> implements Scheduler<T> {
  private readonly queue: Set<T> = new Set();
  private readonly alarmed: Set<T> = new Set();

  add(thread: T, reason: Readiness): void {
    (reason === "alarm" ? this.alarmed : this.queue).add(thread);
  }

  next(): Turn<T> | undefined {
    const [thread] = this.alarmed.size > 0 ? this.alarmed : this.queue;
    if (!thread) return undefined;
    this.remove(thread);
    return { thread, quantum: QUANTUM };
  }

  remove(thread: T): void {
    this.alarmed.delete(thread);
    this.queue.delete(thread);
  }
}
