// A scheduler that runs any ready thread for a few instructions, so that rare interleavings become common.

import type { Plugins, Schedulable, Scheduler, Turn } from "timps";

const SEED = 1;
const LONGEST_QUANTUM = 12;

export class Hostile implements Scheduler {
  private ready: Schedulable[] = [];

  constructor(private state: number) {}

  add(thread: Schedulable): void {
    this.ready.push(thread);
  }

  next(): Turn<Schedulable> | undefined {
    const [thread] = this.ready.splice(this.random(this.ready.length), 1);
    return thread && { thread, quantum: 1 + this.random(LONGEST_QUANTUM) };
  }

  remove(thread: Schedulable): void {
    this.ready = this.ready.filter((other) => other !== thread);
  }

  /** A linear congruential generator, of which the high bits are used. */
  private random(bound: number): number {
    this.state = (Math.imul(this.state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * bound);
  }
}

export default { scheduler: (): Scheduler => new Hostile(SEED) } satisfies Plugins;
