// The life of a process: it is forked, executes a program, ends, and is reaped.

import { Register } from "../../machine/isa/registers.ts";
import { STACK_BOTTOM, STACK_TOP } from "../abi/addresses.ts";
import { CallError } from "../abi/errors.ts";
import { signalName } from "../abi/signals.ts";
import type { OpenFile, Program } from "../server.ts";
import { FOREVER } from "../temporal/interval.ts";
import { ALL_MODES, Mode } from "../temporal/modes.ts";
import { accessOf } from "../temporal/monitor.ts";
import { Descriptors } from "./descriptors.ts";
import type { Kernel } from "./kernel.ts";
import { AddressSpace } from "./memory/address-space.ts";
import { MemoryObject } from "./memory/objects.ts";
import { UserMemory } from "./memory/user-memory.ts";
import { type Fate, Process, Thread } from "./process.ts";

export const MAX_PROCESSES = 128;
export const INIT_PID = 1;
/** What a shell adds to a signal's number to make a status of it. */
const KILLED_STATUS = 128;

/** The first process. It has nothing to run until it executes a program. */
export function createFirstProcess(kernel: Kernel, pid: number, subject: string, directory: OpenFile): Thread {
  kernel.lastId = pid;
  const space = new AddressSpace(kernel.memory, kernel.objects);
  kernel.first = new Process(pid, subject, space, new Descriptors(kernel.openFiles), directory);
  return admit(kernel, kernel.first);
}

/** A copy of the calling thread in a copy of its process. */
export function fork(kernel: Kernel, thread: Thread): Thread {
  if (kernel.processes.size >= MAX_PROCESSES) throw new CallError("EAGAIN");
  const parent = thread.process;
  const space = parent.space.fork();
  const child = new Process(++kernel.lastId, parent.subject, space, parent.descriptors.fork(), parent.directory);
  child.parent = parent;
  child.group = parent.group;
  child.program = parent.program;
  parent.children.add(child);

  const copy = admit(kernel, child);
  copy.registers.set(thread.registers);
  copy.pc = thread.pc;
  copy.call = thread.call;
  return copy;
}

function admit(kernel: Kernel, newcomer: Process): Thread {
  kernel.openFiles.hold(newcomer.directory);
  kernel.processes.set(newcomer.pid, newcomer);
  const thread = new Thread(newcomer.pid, newcomer);
  kernel.dispatcher.makeReady(thread, "new");
  return thread;
}

/** The new address space is whole before the old one goes, so a failure leaves the caller as it was. */
export function execute(kernel: Kernel, thread: Thread, program: Program): void {
  const owner = thread.process;
  const space = loadProgram(kernel, owner, program);
  owner.space.destroy();
  owner.space = space;
  owner.program = program;
  owner.descriptors.closeAll((descriptor) => descriptor.closeOnExec);

  thread.call = undefined;
  thread.registers.fill(0);
  thread.registers[Register.sp] = STACK_TOP - program.stack.length;
  thread.pc = program.entry;
  kernel.emit({ kind: "started", program: owner.name, subject: owner.subject }, owner.pid);
}

function loadProgram(kernel: Kernel, owner: Process, { file, segments, stack }: Program): AddressSpace {
  const grant = kernel.monitor.authorize(owner.subject, file.object, Mode.x);
  const space = new AddressSpace(kernel.memory, kernel.objects);
  try {
    const mapping = { name: file.object.name, object: new MemoryObject(file), shared: false, allowed: ALL_MODES };
    for (const segment of segments) space.map({ ...segment, mapping, offset: segment.start, grant });
    const end = segments[segments.length - 1].end;
    space.heap = { start: end, end };
    space.map({
      start: STACK_BOTTOM,
      end: STACK_TOP,
      modes: Mode.r | Mode.w,
      mapping: { name: "[stack]", shared: false, allowed: ALL_MODES },
      offset: 0,
    });
    new UserMemory(kernel.machine, space).write(STACK_TOP - stack.length, stack);
  } catch (thrown) {
    space.destroy();
    throw thrown;
  }
  if (grant.expires !== FOREVER) {
    kernel.emit({ kind: "mapped", ...accessOf(grant), address: segments[0].start, ex: grant.expires }, owner.pid);
  }
  return space;
}

/** Gives back all that the process holds. Only its fate remains, for its parent to collect. */
export function endProcess(kernel: Kernel, ending: Process, fate: Fate): void {
  ending.fate = fate;
  for (const thread of ending.threads) {
    thread.call = undefined;
    kernel.dispatcher.end(thread);
  }
  ending.threads.clear();
  ending.space.destroy();
  ending.descriptors.closeAll();
  kernel.openFiles.release(ending.directory);
  kernel.emit(
    fate.kind === "exited"
      ? { kind: "exited", program: ending.name, status: fate.status }
      : { kind: "killed", program: ending.name, signal: signalName(fate.signal) },
    ending.pid,
  );

  if (ending === kernel.first) {
    kernel.ending = { kind: "exited", status: fate.kind === "exited" ? fate.status : KILLED_STATUS + fate.signal };
  }
  // Orphans go to init. Under `timps run` there is none, and nobody waits for them.
  const init = ending.pid === INIT_PID ? undefined : kernel.processes.get(INIT_PID);
  for (const orphan of ending.children) {
    orphan.parent = init;
    init?.children.add(orphan);
    if (orphan.fate) announceEnd(kernel, orphan);
  }
  ending.children.clear();
  announceEnd(kernel, ending);
}

function announceEnd(kernel: Kernel, zombie: Process): void {
  if (zombie.parent) kernel.dispatcher.wake(zombie.parent.children);
  else reap(kernel, zombie);
}

export function reap(kernel: Kernel, zombie: Process): void {
  zombie.parent?.children.delete(zombie);
  kernel.processes.delete(zombie.pid);
}
