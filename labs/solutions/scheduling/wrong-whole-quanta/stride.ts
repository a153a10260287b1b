// Wrong: every turn is charged as a whole quantum, however little of it was used, and alarms wait their turn.

import type { Plugins, Schedulable, Scheduler, Turn } from "timps";

const QUANTUM = 10_000;

class Stride implements Scheduler {
  private readonly passes: Map<Schedulable, number> = new Map();
  private queue: Schedulable[] = [];
  private virtualTime = 0;

  add(thread: Schedulable): void {
    this.passes.set(thread, Math.max(this.passOf(thread), this.virtualTime));
    this.queue.push(thread);
  }

  next(): Turn<Schedulable> | undefined {
    const thread = this.queue.sort((one, other) => this.passOf(one) - this.passOf(other)).shift();
    if (!thread) return undefined;
    this.virtualTime = this.passOf(thread);
    this.passes.set(thread, this.virtualTime + QUANTUM / (20 - thread.nice));
    return { thread, quantum: QUANTUM };
  }

  remove(thread: Schedulable): void {
    this.queue = this.queue.filter((other) => other !== thread);
  }

  private passOf(thread: Schedulable): number {
    return this.passes.get(thread) ?? 0;
  }
}

export default { scheduler: (): Scheduler => new Stride() } satisfies Plugins;
