// Lab 3's checks: a stride scheduler, first against made-up threads and then in the kernel.

import type { Lab, Trial } from "timps";
import { Bench, type Job, QUANTUM, sum, ticketsOf } from "./bench.ts";
import { compareOnKernel } from "./comparison.ts";

function proportions(trial: Trial): void {
  const bench = new Bench(trial);
  const [rich, , poor] = bench.crowd();
  bench.expectShares("from the start");
  bench.putToSleep(rich);
  // Its last turn was one instruction long, so it does not matter at which niceness that is charged.
  rich.executed -= rich.burst - 1;
  rich.nice = poor.nice;
  bench.add(rich, "preempted");
  bench.expectShares(`after thread ${rich.id} has changed its niceness`);
}

function partQuanta(trial: Trial): void {
  const bench = new Bench(trial);
  const [first, second] = bench.crowd();
  Object.assign(first, { burst: 1000 + trial.random(2000), returns: "yielded" });
  second.burst = 3000 + trial.random(2000);
  bench.expectShares(`when threads 1 and 2 use only ${first.burst} and ${second.burst} instructions a turn`);
}

function newcomers(trial: Trial): void {
  const bench = new Bench(trial);
  bench.crowd();
  bench.expectShares("from the start");
  for (const nice of [-20 + trial.random(5), 15 + trial.random(5)]) {
    bench.expectShares(`after thread ${bench.spawn(nice).id} arrives late`);
  }
}

function sleepers(trial: Trial): void {
  const bench = new Bench(trial);
  const [rich, , poor] = bench.crowd();
  bench.putToSleep(rich);
  bench.expectShares(`while thread ${rich.id} sleeps`);
  bench.add(rich, "woken");
  bench.expectShares(`after thread ${rich.id} wakes from a long sleep`);
  bench.putToSleep(rich);
  bench.expectShares(`while thread ${rich.id} sleeps again`);
  bench.add(rich, "alarm");
  bench.expectShares(`after an alarm ends thread ${rich.id}'s long sleep`);
  poor.returns = "woken";
  bench.expectShares(`when thread ${poor.id} sleeps for an instant after each turn`);
}

/** The poorest of a crowd has `count` turns in a row, each for an alarm, and then sleeps. */
function afterAlarms(trial: Trial, count: number): { bench: Bench; poor: Job; others: Job[] } {
  const bench = new Bench(trial);
  const [rich, middling, poor] = bench.crowd();
  bench.putToSleep(poor);
  for (let alarm = 0; alarm < count; alarm++) {
    bench.add(poor, "alarm");
    trial.expect(`the thread that runs after an alarm for thread ${poor.id}`, bench.turn().id, poor.id);
  }
  return { bench, poor, others: [rich, middling] };
}

function alarmsAreCharged(trial: Trial, count: number): void {
  const { bench, poor, others } = afterAlarms(trial, count);
  bench.add(poor, "preempted");
  const owed = Math.floor((count * sum(others.map(({ nice }) => ticketsOf(nice)))) / ticketsOf(poor.nice));
  for (let turn = 0; turn < owed / 2; turn++) {
    if (bench.add(bench.turn(), "preempted") !== poor) continue;
    trial.fail(`after ${count} turns for alarms, thread ${poor.id} waits about ${owed} turns`, `it waited ${turn}`);
  }
}

function alarms(trial: Trial): void {
  const count = 20 + trial.random(10);
  alarmsAreCharged(trial, count);
  const { bench, poor } = afterAlarms(trial, count);
  const late = bench.spawn(-20);
  bench.expectShares(`after ${count} alarms for thread ${poor.id}, which now sleeps, and thread ${late.id}'s arrival`);
}

function exits(trial: Trial): void {
  const bench = new Bench(trial);
  const jobs = [...bench.crowd(), ...bench.crowd()];
  const [queued, alarmed, ...rest] = jobs.splice(trial.random(jobs.length)).concat(jobs);
  bench.end(queued);
  bench.putToSleep(alarmed);
  bench.end(bench.add(alarmed, "alarm"));
  for (const _ of rest) bench.end(bench.turn());
  bench.expectIdle();
  bench.crowd();
  bench.expectShares("after all the earlier threads have ended");
}

export default {
  checks: [
    {
      name: "shares follow tickets",
      points: 20,
      hint: `Run the lowest pass, for ${QUANTUM} instructions. Read thread.nice at each charge, for it can change.`,
      run: proportions,
    },
    {
      name: "a part-used quantum costs what was used",
      points: 15,
      hint: "Charge in add(), for the growth of thread.executed since the last charge.",
      run: partQuanta,
    },
    {
      name: "a newcomer neither starves nor monopolises",
      points: 15,
      hint: "A pass of 0 is far behind the others, and the highest pass is far ahead. Start at the virtual time.",
      run: newcomers,
    },
    {
      name: "a sleeper saves no credit and sheds no debt",
      points: 15,
      hint: "Woken or alarmed, charge it for its last turn. Then raise its pass to the virtual time, but never lower it.",
      run: sleepers,
    },
    {
      name: "an alarm runs first",
      points: 10,
      hint: "Keep alarms in a queue of their own. Charge them as usual, but do not let them move the virtual time.",
      run: alarms,
    },
    {
      name: "an ended thread is forgotten",
      points: 10,
      hint: "remove() may name a thread in either queue, or in neither.",
      run: exits,
    },
    {
      name: "real processes get their shares",
      points: 15,
      hint: "Try it: timps run --tick 2000000 --plugin stride.ts shares.s -20 0 10",
      run: compareOnKernel,
    },
  ],
} satisfies Lab;
