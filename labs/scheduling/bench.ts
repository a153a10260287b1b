// A stand-in for the dispatcher: it drives a scheduler with made-up threads, and holds their shares against the ideal.

import type { Readiness, Scheduler, Trial } from "timps";

export const QUANTUM = 10_000;
const TURNS = 1500;

export class Job {
  executed = 0;
  /** How much of a turn it uses, and why it is ready again afterwards. */
  burst = QUANTUM;
  returns: Readiness = "preempted";

  constructor(
    readonly id: number,
    public nice: number,
  ) {}
}

export function ticketsOf(nice: number): number {
  return 20 - nice;
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

export function schedulerOf(trial: Trial): () => Scheduler {
  return trial.plugins("stride.ts").scheduler ?? trial.fail("stride.ts exports { scheduler }", "it has no scheduler");
}

export class Bench {
  private readonly scheduler: Scheduler;
  private readonly ready: Set<Job> = new Set();
  private lastId = 0;

  constructor(private readonly trial: Trial) {
    this.scheduler = schedulerOf(trial)();
  }

  spawn(nice: number): Job {
    return this.add(new Job(++this.lastId, nice), "new");
  }

  /** Three threads whose tickets differ widely, the richest first. */
  crowd(): Job[] {
    return [-20, -4, 12].map((least) => this.spawn(least + this.trial.random(8)));
  }

  add(job: Job, reason: Readiness): Job {
    this.ready.add(job);
    this.scheduler.add(job, reason);
    return job;
  }

  end(job: Job): void {
    this.ready.delete(job);
    this.scheduler.remove(job);
  }

  /** Runs one turn, and leaves its thread out of the queue. */
  turn(): Job {
    const turn = this.scheduler.next();
    const job = [...this.ready].find((one) => one === turn?.thread);
    if (!turn || !job) {
      const ids = [...this.ready].map(({ id }) => id).join(", ");
      const given = turn?.thread ? `thread ${turn.thread.id}, which has ended, sleeps or is a copy` : "no thread";
      return this.trial.fail(`next() gives one of the ready threads: ${ids}`, `it gave ${given}`);
    }
    this.trial.expect("the quantum", turn.quantum, QUANTUM);
    this.ready.delete(job);
    job.executed += job.burst;
    return job;
  }

  /** Runs until `job` has had a turn, after which it sleeps. */
  putToSleep(job: Job): void {
    for (let count = 0; count < TURNS; count++) {
      const other = this.turn();
      if (other === job) return;
      this.add(other, other.returns);
    }
    this.trial.fail(`thread ${job.id} gets a turn`, `it got none of ${TURNS}`);
  }

  expectIdle(): void {
    this.trial.expect("what next() gives when no thread is ready", this.scheduler.next(), undefined);
  }

  /** After every turn, each ready thread must be near its share of all that has run since this began. */
  expectShares(when: string): void {
    const jobs = [...this.ready];
    const before = jobs.map(({ executed }) => executed);
    const tickets = sum(jobs.map(({ nice }) => ticketsOf(nice)));
    const slack = (jobs.length + 2) * QUANTUM;
    for (let count = 0, total = 0; count < TURNS; count++) {
      const job = this.turn();
      total += job.burst;
      this.add(job, job.returns);
      for (const [index, { id, nice, executed }] of jobs.entries()) {
        const [got, due] = [executed - before[index], Math.round((total * ticketsOf(nice)) / tickets)];
        if (Math.abs(got - due) <= slack) continue;
        const who = `thread ${id}, with ${ticketsOf(nice)} of ${tickets} tickets`;
        this.trial.fail(
          `${when}, ${who}, gets ${due} of the next ${total} instructions, give or take ${slack}`,
          `it got ${got}`,
        );
      }
    }
  }
}
