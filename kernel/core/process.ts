// A process owns things: an address space, descriptors, a subject. Its threads are what run.

import type { Arguments, OpenFile, Program, Progress } from "../server.ts";
import type { Descriptors } from "./descriptors.ts";
import type { AddressSpace } from "./memory/address-space.ts";
import type { Context } from "./processor.ts";

export type Fate =
  { readonly kind: "exited"; readonly status: number } | { readonly kind: "killed"; readonly signal: number };

export class Process {
  readonly threads: Set<Thread> = new Set();
  readonly children: Set<Process> = new Set();
  parent?: Process;
  /** The process group, which is what the terminal interrupts. */
  group: number;
  program?: Program;
  /** Set when it ends. It is then a zombie, until its parent has waited for it. */
  fate?: Fate;

  constructor(
    readonly pid: number,
    public subject: string,
    public space: AddressSpace,
    readonly descriptors: Descriptors,
    public directory: OpenFile,
  ) {
    this.group = pid;
  }

  get name(): string {
    return this.program?.file.object.name ?? "";
  }
}

export type ThreadState =
  | { readonly kind: "ready" }
  | { readonly kind: "running" }
  /** Until the channel is woken, or the clock reaches the moment `until`. */
  | { readonly kind: "waiting"; readonly channel?: object; readonly until?: number }
  | { readonly kind: "ended" };

/** A system call that has begun and has no result yet. */
export interface PendingCall extends Progress {
  readonly number: number;
  readonly args: Arguments;
}

export class Thread implements Context {
  readonly registers: Int32Array = new Int32Array(32);
  pc = 0;
  lastInstruction = 0;
  state: ThreadState = { kind: "ready" };
  call?: PendingCall;

  constructor(
    readonly id: number,
    readonly process: Process,
  ) {
    process.threads.add(this);
  }
}
