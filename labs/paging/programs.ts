// Runs the starter's programs in the smallest memory, and counts their page faults under each policy.

import { assemble, REPLACEMENTS, type Replacement, start, type Trial } from "timps";

const MEMORY = 128 * 1024;
const MOST_INSTRUCTIONS = 2_000_000;
/** A policy that thrashes is stopped at this many times the clock's faults. */
const PATIENCE = 3;

export function policyOf(trial: Trial): () => Replacement {
  return trial.plugins("aging.ts").replacement ?? trial.fail("aging.ts exports { replacement }", "it has none");
}

export function expectFaults(trial: Trial, name: string, percentOfClock: number): void {
  const include = (file: string): string | undefined =>
    file === "table.inc" ? trial.own(`starter/${file}`) : undefined;
  const program = assemble(trial.own(`starter/${name}`), { include });
  const seed = String(1 + trial.random(30_000));

  function faultsUnder(replacement: () => Replacement): number {
    const settings = { args: [seed], memory: MEMORY, maxInstructions: MOST_INSTRUCTIONS, plugins: { replacement } };
    const computer = start(program, settings).runUntil();
    if (computer.status !== 0) trial.fail(`${name} exits with 0`, `${computer.outcome}: ${computer.transcript}`);
    return computer.statistics().pageFaults;
  }

  const [fifo, clock] = [REPLACEMENTS.fifo, REPLACEMENTS.clock].map(faultsUnder);
  const most = Math.floor((clock * percentOfClock) / 100);
  const goal = `at most ${most} faults for ${name} ${seed}, which is ${percentOfClock}% of the clock's ${clock}`;
  const policy = policyOf(trial)();
  let evictions = 0;
  const yours = faultsUnder(() => ({
    add: (page) => policy.add(page),
    remove: (page) => policy.remove(page),
    victim: () => (++evictions > PATIENCE * clock ? trial.fail(goal, `over ${PATIENCE * clock}`) : policy.victim()),
  }));
  trial.note(`faults: FIFO ${fifo}, clock ${clock}, yours ${yours} (${Math.round((100 * yours) / clock)}% of clock)`);
  if (yours > most) trial.fail(goal, `there were ${yours}`);
}
