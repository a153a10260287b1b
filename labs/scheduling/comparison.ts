// Runs shares.s on the real kernel under the student's scheduler and the shipped ones.

import { assemble, run, SCHEDULERS, type Scheduler, type Trial } from "timps";
import { schedulerOf, sum, ticketsOf } from "./bench.ts";

const TICK = 2_000_000;
const MOST_ERROR_PERCENT = 3;
/** A short job runs for fewer instructions than this, and every worker for more. */
const SHORT = 10_000;

export function compareOnKernel(trial: Trial): void {
  const program = assemble(trial.own("starter/shares.s"));
  const nices = [-20, -4, 10].map((least) => least + trial.random(6));
  const command = `shares ${nices.join(" ")}`;
  const tickets = sum(nices.map(ticketsOf));

  function measure(name: string, scheduler: () => Scheduler): { error: number; output: string } {
    const settings = { args: nices.map(String), tick: TICK, maxInstructions: 5 * TICK, plugins: { scheduler } };
    const computer = run(program, settings);
    const { output, events } = computer;
    if (computer.status !== 0) trial.fail(`${command} exits with 0`, `${computer.outcome}: ${computer.transcript}`);
    const rounds = nices.map((nice) => Number(output.match(new RegExp(`nice ${nice}: (\\d+)`))?.[1] ?? 0));
    const errors = nices.map((nice, index) => Math.abs(rounds[index] / sum(rounds) - ticketsOf(nice) / tickets));
    const error = 100 * Math.max(...errors);
    const children = events.flatMap((event) => (event.kind === "exited" ? [event.times] : [])).slice(0, -1);
    const waits = children.filter(({ running }) => running < SHORT).map(({ waiting }) => waiting);
    const response = `a short job waits ${Math.round(sum(waits) / waits.length)} instructions`;
    const switches = `${computer.statistics().contextSwitches} context switches`;
    trial.note(`${name}: worst share off by ${error.toFixed(1)}% of the hart; ${response}; ${switches}`);
    return { error, output };
  }

  for (const [name, scheduler] of Object.entries(SCHEDULERS)) measure(name, scheduler);
  const { error, output } = measure("yours", schedulerOf(trial));
  if (error <= MOST_ERROR_PERCENT) return;
  const ratio = nices.map(ticketsOf).join(" : ");
  trial.fail(`${command} does rounds as ${ratio}, each share within ${MOST_ERROR_PERCENT}% of the hart`, output);
}
