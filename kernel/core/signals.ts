// Signals: sending one, and what then becomes of it. A fault turns into a signal too.
//
//   sent --> ignored?  dropped
//            blocked?  pending, until a thread unblocks it
//            caught?   pending, until a thread is about to return to its program, and enters the handler instead
//            else      the default: end the process, or stop it

import { bitOf, Handling, IGNORED_BY_DEFAULT, Signal, SignalCode, type SignalInfo, STOPPING } from "../abi/signals.ts";
import { type Fault, signalFor } from "./fault.ts";
import type { Kernel } from "./kernel.ts";
import { endProcess, groupOf, INIT_PID, tellParent } from "./lifecycle.ts";
import type { Process, Thread } from "./process.ts";
import { enterHandler } from "./signal-frame.ts";

export type Disposition = "ignore" | "catch" | "stop" | "end";

export function dispositionOf({ actions, pid }: Process, signal: number): Disposition {
  const handler = actions.get(signal)?.handler ?? Handling.default;
  if (handler !== Handling.default) return handler === Handling.ignore ? "ignore" : "catch";
  if (IGNORED_BY_DEFAULT.includes(signal) || pid === INIT_PID) return "ignore";
  return STOPPING.includes(signal) ? "stop" : "end";
}

export function sendSignal(kernel: Kernel, target: Process, info: SignalInfo): void {
  if (target.fate) return;
  const { signal } = info;
  if (signal === Signal.SIGCONT) resume(kernel, target);
  const taker = [...target.threads].find((thread) => !(thread.blockedSignals & bitOf(signal)));
  const isHeldBack = !taker || (target.isStopped && signal !== Signal.SIGKILL);
  if (!isHeldBack && dispositionOf(target, signal) !== "catch") actByDefault(kernel, target, signal);
  else if (!target.pendingSignals.has(signal)) {
    target.pendingSignals.set(signal, info);
    if (!isHeldBack) kernel.dispatcher.rouse(taker);
  }
}

/** Whether the group had any process that is alive. */
export function signalGroup(kernel: Kernel, group: number, signal: number): boolean {
  const members = groupOf(kernel, group).filter((member) => !member.fate);
  for (const member of members) sendSignal(kernel, member, { signal, code: SignalCode.kernel });
  return members.length > 0;
}

/** The lowest signal that is pending, and that the thread does not block. */
export function dueSignal({ process: { pendingSignals }, blockedSignals }: Thread): SignalInfo | undefined {
  if (pendingSignals.size === 0) return undefined;
  const due = [...pendingSignals.values()].filter(({ signal }) => !(blockedSignals & bitOf(signal)));
  return due.sort((a, b) => a.signal - b.signal)[0];
}

export function deliverSignal(kernel: Kernel, thread: Thread, info: SignalInfo): void {
  const owner = thread.process;
  owner.pendingSignals.delete(info.signal);
  if (dispositionOf(owner, info.signal) !== "catch") actByDefault(kernel, owner, info.signal);
  else if (!enterHandler(kernel, thread, info)) killForFault(kernel, owner, { kind: "bad signal frame" }, thread);
}

/** The instruction cannot go on, so a fault is never left pending or ignored: it is caught now, or it is the end. */
export function raiseFault(kernel: Kernel, thread: Thread, fault: Fault): void {
  const info = signalFor(fault, thread.pc);
  kernel.probe?.faulted(thread, info);
  const isCaught =
    dispositionOf(thread.process, info.signal) === "catch" && !(thread.blockedSignals & bitOf(info.signal));
  if (!isCaught || !enterHandler(kernel, thread, info)) killForFault(kernel, thread.process, fault, thread);
}

export function killForFault(kernel: Kernel, victim: Process, fault: Fault, thread?: Thread): void {
  kernel.observer.fault(thread ?? [...victim.threads][0], fault);
  const { signal } = signalFor(fault, 0);
  endProcess(kernel, victim, fault.kind === "aborted" ? { kind: "exited", status: 1 } : { kind: "killed", signal });
}

function actByDefault(kernel: Kernel, target: Process, signal: number): void {
  const disposition = dispositionOf(target, signal);
  if (disposition === "end") endProcess(kernel, target, { kind: "killed", signal });
  if (disposition !== "stop") return;
  target.isStopped = true;
  tellParent(kernel, target, SignalCode.childStopped, signal);
}

function resume(kernel: Kernel, target: Process): void {
  for (const signal of STOPPING) target.pendingSignals.delete(signal);
  if (!target.isStopped) return;
  target.isStopped = false;
  for (const thread of target.threads) kernel.dispatcher.rouse(thread);
  tellParent(kernel, target, SignalCode.childContinued, Signal.SIGCONT);
}
