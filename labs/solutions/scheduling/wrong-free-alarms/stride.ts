// Wrong: a thread that comes back for an alarm is not charged for its last turn.

import type { Plugins, Readiness, Schedulable, Scheduler, Turn } from "timps";

const QUANTUM = 10_000;
const TICKETS_AT_NICE_0 = 20;

interface Account {
  pass: number;
  /** The thread's count of instructions when it was last charged. */
  charged: number;
}

class Stride implements Scheduler {
  private readonly accounts: Map<Schedulable, Account> = new Map();
  private readonly ready: Map<Schedulable, Account> = new Map();
  private readonly alarmed: Set<Schedulable> = new Set();
  /** The pass of the last thread that won on merit. An alarm jumps the queue, so its pass says nothing of the others'. */
  private virtualTime = 0;

  add(thread: Schedulable, reason: Readiness): void {
    const account = this.accounts.get(thread) ?? { pass: 0, charged: thread.executed };
    this.accounts.set(thread, account);
    if (reason !== "alarm") account.pass += (thread.executed - account.charged) / (TICKETS_AT_NICE_0 - thread.nice);
    account.charged = thread.executed;
    // A debt survives a sleep, and credit does not.
    account.pass = Math.max(account.pass, this.virtualTime);
    if (reason === "alarm") this.alarmed.add(thread);
    else this.ready.set(thread, account);
  }

  next(): Turn<Schedulable> | undefined {
    const [alarm] = this.alarmed;
    if (this.alarmed.delete(alarm)) return { thread: alarm, quantum: QUANTUM };
    if (this.ready.size === 0) return undefined;
    const [thread, { pass }] = [...this.ready].reduce((best, other) => (other[1].pass < best[1].pass ? other : best));
    this.ready.delete(thread);
    this.virtualTime = pass;
    return { thread, quantum: QUANTUM };
  }

  remove(thread: Schedulable): void {
    for (const place of [this.accounts, this.ready, this.alarmed]) place.delete(thread);
  }
}

export default { scheduler: (): Scheduler => new Stride() } satisfies Plugins;
