// A stride scheduler. As it stands it is round robin: the places marked TODO are yours.

import type { Plugins, Readiness, Schedulable, Scheduler, Turn } from "timps";

const QUANTUM = 10_000;

class Stride implements Scheduler {
  private readonly ready: Set<Schedulable> = new Set();
  // TODO: keep each thread's pass, and how many of its instructions it has been charged for.

  add(thread: Schedulable, _reason: Readiness): void {
    // TODO: charge the thread, and place it fairly if it is new or has slept.
    this.ready.add(thread);
  }

  next(): Turn<Schedulable> | undefined {
    // TODO: alarms first, and then the lowest pass.
    const [thread] = this.ready;
    if (!thread) return undefined;
    this.ready.delete(thread);
    return { thread, quantum: QUANTUM };
  }

  remove(_thread: Schedulable): void {
    // TODO: the thread has ended. Forget it, wherever it is.
  }
}

export default { scheduler: (): Scheduler => new Stride() } satisfies Plugins;
