// Wrong: the pass is worked out from a thread's whole life, so newcomers and sleepers take the hart until they catch up.

import type { Plugins, Schedulable, Scheduler, Turn } from "timps";

const QUANTUM = 10_000;

class Stride implements Scheduler {
  private readonly passes: Map<Schedulable, number> = new Map();
  private queue: Schedulable[] = [];

  add(thread: Schedulable): void {
    this.passes.set(thread, thread.executed / (20 - thread.nice));
    this.queue.push(thread);
  }

  next(): Turn<Schedulable> | undefined {
    this.queue.sort((one, other) => this.passOf(one) - this.passOf(other));
    const thread = this.queue.shift();
    return thread && { thread, quantum: QUANTUM };
  }

  remove(thread: Schedulable): void {
    this.queue = this.queue.filter((other) => other !== thread);
  }

  private passOf(thread: Schedulable): number {
    return this.passes.get(thread) ?? 0;
  }
}

export default { scheduler: (): Scheduler => new Stride() } satisfies Plugins;
