// Signals, and the faults that turn into them.

import { Signal } from "../abi/signals.ts";
import type { Fault } from "./fault.ts";
import type { Kernel } from "./kernel.ts";
import { endProcess } from "./lifecycle.ts";
import type { Process, Thread } from "./process.ts";

const SIGNAL_OF: Readonly<Record<Exclude<Fault["kind"], "aborted">, number>> = {
  expired: Signal.SIGSEGV,
  unmapped: Signal.SIGSEGV,
  forbidden: Signal.SIGSEGV,
  "past the end": Signal.SIGBUS,
  misaligned: Signal.SIGBUS,
  illegal: Signal.SIGILL,
  breakpoint: Signal.SIGTRAP,
  "out of memory": Signal.SIGKILL,
};

export function raiseFault(kernel: Kernel, thread: Thread, fault: Fault): void {
  killForFault(kernel, thread.process, fault, thread);
}

export function killForFault(kernel: Kernel, victim: Process, fault: Fault, thread?: Thread): void {
  kernel.observer.fault(thread ?? [...victim.threads][0], fault);
  endProcess(
    kernel,
    victim,
    fault.kind === "aborted" ? { kind: "exited", status: 1 } : { kind: "killed", signal: SIGNAL_OF[fault.kind] },
  );
}

export function signalGroup(kernel: Kernel, group: number, signal: number): boolean {
  const members = [...kernel.processes.values()].filter((member) => member.group === group && !member.fate);
  for (const member of members) endProcess(kernel, member, { kind: "killed", signal });
  return members.length > 0;
}
