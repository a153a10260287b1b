// The course of a system call: from the registers to its handler, and its result back.

import { Register } from "../../machine/isa/registers.ts";
import { CallError, Errno } from "../abi/errors.ts";
import { Suspension } from "./dispatcher.ts";
import type { Kernel } from "./kernel.ts";
import { OutOfMemory } from "./memory/frames.ts";
import type { PendingCall, Thread } from "./process.ts";

const ECALL_SIZE = 4;
const ARGUMENT_COUNT = 6;

export function beginCall(kernel: Kernel, thread: Thread): void {
  const args: number[] = [];
  for (let index = 0; index < ARGUMENT_COUNT; index++) args.push(thread.registers[Register.a0 + index] >>> 0);
  thread.call = { number: thread.registers[Register.a7], args, moved: 0, collected: [] };
  kernel.counts.systemCalls++;
  continueCall(kernel, thread, thread.call);
}

/** Handles a call from the top, whether it is new or has been waiting. */
export function continueCall(kernel: Kernel, thread: Thread, call: PendingCall): void {
  try {
    const handler = kernel.calls.get(call.number);
    if (!handler) {
      kernel.emit({ kind: "unknown-call", number: call.number });
      throw new CallError("ENOSYS");
    }
    finishCall(thread, handler(kernel, thread, call.args));
  } catch (thrown) {
    if (thrown instanceof Suspension) kernel.dispatcher.suspend(thread, thrown);
    else if (thrown instanceof CallError) finishCall(thread, call.moved || -Errno[thrown.name]);
    else if (thrown instanceof OutOfMemory) finishCall(thread, call.moved || -Errno.ENOMEM);
    else throw thrown;
  }
}

/** A handler that has given the thread new registers, as `execve` does, has dropped the call, and nothing is left to do. */
export function finishCall(thread: Thread, result: number | undefined): void {
  if (!thread.call) return;
  thread.call = undefined;
  thread.pc = (thread.pc + ECALL_SIZE) >>> 0;
  if (result !== undefined) thread.registers[Register.a0] = result;
}
