// Measures a step back and a return to the grant, after runs of several lengths.

import { cpus } from "node:os";
import { Debugged } from "../test/support/debugging.ts";

const STEPS = 20;
const TARGET_SECONDS = 0.5;
const POLICY = `
[objects."/book"]
interval = [0, 10]
text = "text"
[[grants]]
subject = "root"
object = "/book"
modes = "r"
to = "within"
ts = "any"
so = "any"
`;

/** Copies from a timed page all over a megabyte, until the page expires. */
const PROGRAM = `
main:   la a0, path; li a1, 0; call open
        mv a4, a0; li a0, 0; li a1, 1; li a2, 1; li a3, 1; li a5, 0; call mmap2
        la s0, array; li s1, 0xfffff
1:      lbu t0, 0(a0); add t1, t1, t0; and t1, t1, s1; add t2, s0, t1; sb t1, 0(t2)
        j 1b
path:   .string "/book"
        .bss
array:  .space 0x100000`;

function secondsFor(work: () => string, expected: string): number {
  const start = performance.now();
  const reason = work();
  if (reason !== expected) throw new Error(`the debugger stopped for "${reason}", not for "${expected}"`);
  return (performance.now() - start) / 1000;
}

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}`);
for (const instructions of [1e5, 1e7, 1e9]) {
  const clock = { kind: "virtual", start: 0, instructionsPerTick: instructions / 10 } as const;
  const guest = new Debugged(PROGRAM, { clock, policy: POLICY, memory: 64 * 1024 * 1024 });
  guest.debug.catches.expiries = true;
  const run = secondsFor(() => guest.after((debug) => debug.resume()), "fault");
  const steps = Array.from({ length: STEPS }, () => secondsFor(() => guest.after((debug) => debug.stepBack()), "step"));
  const grant = secondsFor(() => guest.after((debug) => debug.backToGrant()), "grant");
  const slowest = Math.max(...steps);
  const figures = `slowest of ${STEPS} steps back ${slowest.toFixed(3)} s (${(slowest / run).toFixed(2)} of the run), back to the grant ${grant.toFixed(3)} s`;
  console.log(
    `${instructions} instructions in ${run.toFixed(2)} s: ${figures}; target ${slowest < TARGET_SECONDS ? "met" : "missed"}`,
  );
}
